"""How often the 95% intervals of volumes cover the truth under a known error, beside xdem's.

xdem gets what it cannot find: each event's outline, and the rest as stable ground. Its interval is that of Hugonnet
et al. (2022), from a variogram of the gridded difference with its median taken out.
"""

from __future__ import annotations

import argparse
import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.interpolate import griddata

from benchmarks import change_speed, harness

SCENES = ("white", "field", "strips")
KINDS = {"totals": ("cut", "fill"), "ground": ("ground_cut", "ground_fill"), "objects": ("pit", "heap")}
CELL = 1.0  # metres, as in our rasters
RIM = 1.0  # metres around an event that count with it

Reading = tuple[float, float]  # an error and its stated uncertainty


def xdem_readings(folder: Path) -> Iterator[Reading]:
    from xdem import spatialstats

    scenes, surveys = harness.tool("uncertainty"), harness.tool("surveys")
    scan = surveys.read_dimensions(folder / "before" / "scan.las")
    axis = np.arange(2 * CELL, scenes.SIDE - 2 * CELL, CELL)
    x, y = np.meshgrid(axis, axis)
    before, after = (griddata(points[:, :2], points[:, 2], (x, y)) for points in change_speed.read_epochs(folder))
    places = {"x": x + scan["x"].min(), "y": y + scan["y"].min()}
    events = json.loads((folder / "truth.json").read_text())["events"]
    stable = np.all([scenes.reach(event, places) > scenes.MARGIN for event in events], 0)
    change = after - before - np.nanmedian((after - before)[stable])
    _, model, _ = spatialstats.infer_spatial_correlation_from_stable(
        change, ["Gaussian", "Spherical"], stable_mask=stable, gsd=CELL, subsample=300, random_state=0
    )
    for event in events:
        inside = scenes.reach(event, places) < RIM
        area = float(inside.sum() * CELL**2)
        deviation = np.nanstd(change[stable]) / np.sqrt(spatialstats.number_effective_samples(area, model))
        yield abs(np.nansum(change[inside])) * CELL**2 - event["volume"], 1.96 * deviation * area


def coverage(readings: list[Reading]) -> tuple[float, float]:
    """The percentage covered, and the median uncertainty over the median error. An honest one is 2.9."""
    errors, stated = np.abs(readings).T
    return 100 * float(np.mean(errors <= stated)), float(np.median(stated) / np.median(errors))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--seeds", type=int, nargs="+", default=list(range(300, 320)), help="of the scenes")
    parser.add_argument("--no-peers", action="store_true", help="run our side alone")
    args = parser.parse_args()
    scenes = harness.tool("uncertainty")
    cells: dict[str, list[tuple[float, float]]] = {}
    xdem = []
    checks: list[harness.Check] = []
    with harness.scratch() as work:
        for scene in SCENES:
            folders = [work / f"{scene}-{seed}" for seed in args.seeds]
            for seed, folder in zip(args.seeds, folders, strict=True):
                scenes.make(scene, seed, folder)
            harness.many([*harness.change(folder, folder / "out"), "--align"] for folder in folders)
            found = [scenes.score(folder, folder / "out")["volumes"] for folder in folders]
            for kind, keys in KINDS.items():
                covered, ratio = coverage([(one[key]["error"], one[key]["stated"]) for one in found for key in keys])
                cells.setdefault(kind, []).append((covered, ratio))
                checks.append(harness.at_least(f"{scene}, {kind}: covered (%)", covered, 90))
                checks.append(harness.at_most(f"{scene}, {kind}: uncertainty over error", ratio, 5))
            if not args.no_peers:
                xdem.append(coverage([one for folder in folders for one in xdem_readings(folder)]))
    header = ["Covered (%), ± over error", *SCENES]
    harness.table("", header, [[kind, *own] for kind, own in cells.items()])
    harness.targets("Targets", checks)
    if xdem:
        with harness.part("peers"):
            harness.table("", header, [["xdem", *xdem]])


if __name__ == "__main__":
    main()
