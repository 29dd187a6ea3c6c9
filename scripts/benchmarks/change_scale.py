"""`change` on ten times the points, on awkward tilings, on a dense patch and on a tall cliff, in a 4 GB heap.

Most surveys repeat a block of two by two mirrored villages, about a million points. The cliff is held
against `airborne`, the survey of change_speed with as many points. The driver's memory is measured in
further runs, with the executors in processes of their own.
"""

from __future__ import annotations

import argparse
import functools
import json
import math
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from benchmarks import change_speed, harness, kept_peers

HEAP = "4g"
DENSER = 100
DENSE_SHARE = 0.3  # of all points lie in the dense patch
POINTS_PER_SMALL_TILE = 2000  # five thousand tiles for ten million points
EPOCHS = ("before", "after")
CASES = ("even", "small-tiles", "one-huge-tile", "dense-patch", "large", "airborne", "cliff")
VILLAGE_MILLIONS, CLIFF_MILLIONS = 0.248, 0.7  # points in one copy, both epochs together
CLIFF_TIERS = 4
CLIFF_WIDTH, CLIFF_TOP, TALUS_TOP = 40.0, 24.0, 1.5  # metres, of one copy
CLIFF_HEADING = 30  # degrees, so that the face runs along neither axis


def blocks(survey: Any, epoch: str, count: int) -> Iterator[np.ndarray]:
    """Copies of one epoch, side by side in a square."""
    pitch, across = survey.before.max(0) + 2, math.ceil(math.sqrt(count))
    for k in range(count):
        yield getattr(survey, epoch) + pitch * [k % across, k // across, 0]


def small_tiles(points: np.ndarray) -> Iterator[np.ndarray]:
    across = max(1, round(math.sqrt(len(points) / POINTS_PER_SMALL_TILE)))
    for strip in np.array_split(points[np.argsort(points[:, 0])], across):
        yield from np.array_split(strip[np.argsort(strip[:, 1])], across)


def dense_patch(survey: Any, epoch: str, in_blocks: int) -> np.ndarray:
    """As many points as so many blocks, on a square in the middle of the first block."""
    points, size = getattr(survey, epoch), survey.before.max(0)[:2]
    half = math.sqrt(size.prod() * in_blocks / (DENSER - 1)) / 2
    copies = np.repeat(points[(np.abs(points[:, :2] - size / 2) < half).all(1)], DENSER - 1, axis=0)
    return copies + np.random.default_rng(EPOCHS.index(epoch)).normal(0, [0.1, 0.1, 0.02], copies.shape)


def tiles(survey: Any, epoch: str, layout: str, count: int) -> Iterator[np.ndarray]:
    if layout == "one-huge-tile":
        yield np.concatenate(list(blocks(survey, epoch, count)))
    elif layout == "small-tiles":
        for block in blocks(survey, epoch, count):
            yield from small_tiles(block)
    elif layout == "dense-patch":
        dense = max(1, round(DENSE_SHARE * count))
        yield from blocks(survey, epoch, count - dense)
        yield dense_patch(survey, epoch, dense)
    else:
        yield from blocks(survey, epoch, count)


def cliff_tiles(points: np.ndarray, count: int) -> Iterator[np.ndarray]:
    """Copies along the face and stacked, every other one reflected so that they join. Only the lowest has talus."""
    tiers, turn = min(CLIFF_TIERS, count), Rotation.from_euler("z", CLIFF_HEADING, degrees=True)
    wall, height = points[points[:, 2] > TALUS_TOP], CLIFF_TOP - TALUS_TOP
    for column, tier in np.ndindex(round(count / tiers), tiers):
        x, y, z = (wall if tier else points).T
        z = CLIFF_TOP + TALUS_TOP - z if tier % 2 else z
        yield turn.apply(np.c_[(-x if column % 2 else x) + column * CLIFF_WIDTH, y, z + tier * height])


def write_epoch(folder: Path, parts: Iterator[np.ndarray], origin: np.ndarray, epsg: int) -> None:
    folder.mkdir()
    for index, points in enumerate(parts):
        harness.tool("surveys").write_las(
            folder / f"tile_{index:06d}.las", points, np.arange(len(points)), origin, epsg
        )


def write(case: str, millions: float, folder: Path) -> None:
    if case == "cliff":
        sites, rng = harness.tool("sites"), np.random.default_rng(0)
        site, count = sites.cliff(rng), max(1, round(millions / CLIFF_MILLIONS))
        for index, epoch in enumerate(EPOCHS):
            parts = cliff_tiles(sites.scan(site, index, rng)["points"], count)
            write_epoch(folder / epoch, parts, sites.ORIGIN, sites.EPSG)
    else:
        surveys = harness.tool("surveys")
        survey = surveys.mirrored(surveys.plant("village", "slide", 0), 2)
        for epoch in EPOCHS:
            write_epoch(folder / epoch, tiles(survey, epoch, case, round(millions)), survey.origin, survey.epsg)


def inputs(case: str, millions: float, keep: Path) -> Path:
    if case == "airborne":
        return change_speed.village(keep, max(1, round(math.sqrt(millions / VILLAGE_MILLIONS))))
    return kept_peers.folder(keep / f"{case}-{millions:g}M", functools.partial(write, case, millions))


def driver_memory(folder: Path, work: Path) -> tuple[float, float]:
    """The driver's largest heap after a collection, in MB, and its limit."""
    import pyspark

    home, log, limit = Path(pyspark.__file__).parent, work / "gc.log", 512
    submit = [home / "bin" / "spark-submit", "--master", "local-cluster[2,1,2048]", "--executor-memory", "2g"]
    submit += ["--driver-memory", f"{limit}m", "--driver-java-options", f"-XX:+UseG1GC -Xlog:gc:file={log}"]
    submit += ["--conf", "spark.ui.enabled=false", "--conf", "spark.cleaner.periodicGC.interval=5s"]
    env = {"SPARK_HOME": str(home), "SPARK_LOCAL_IP": "127.0.0.1", "SPARK_SCALA_VERSION": "2.13"}
    jar = harness.ROOT / "target" / "adaptive-ot.jar"
    harness.measure([*submit, jar, *harness.change(folder, work / "submitted")], env)
    return max(map(float, re.findall(r"Pause Full.*->(\d+)M", log.read_text()))), limit


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--cases", nargs="+", choices=CASES, default=CASES, help="which to run, in this order")
    parser.add_argument("--millions", type=int, default=10, help="millions of points of the even and awkward cases")
    parser.add_argument("--times", type=int, default=10, help="how much larger the large case is")
    parser.add_argument("--cliff-millions", type=float, default=25, help="those of the cliff and the airborne case")
    parser.add_argument("--no-driver", action="store_true", help="skip the runs that measure the driver's memory")
    parser.add_argument("--keep", type=Path, help="a folder in which the inputs are kept for the next run")
    args = parser.parse_args()
    millions = {"large": args.times * args.millions, "airborne": args.cliff_millions, "cliff": args.cliff_millions}
    rows, drivers, rates = [], [], {}
    for case in args.cases:
        with harness.scratch() as work:
            folder = inputs(case, millions.get(case, args.millions), args.keep or work)
            run = harness.aot(*harness.change(folder, work / "out"), heap=HEAP)
            summary = json.loads((work / "out" / "summary.json").read_text())
            points, files = sum(summary["points"].values()), len(list(folder.glob("*/*.las")))
            rates[case] = points / run.seconds
            per_point = [1e6 * run.cpu_seconds / points, summary["work"]["shuffled_bytes"] / points]
            rows.append([case, points, files, run.seconds, rates[case], *per_point, run.peak_mb])
            print(f"{case}, {points:,} points: {run.seconds:.1f} s", file=sys.stderr)
            if case in ("even", "large") and not args.no_driver:
                drivers.append([points, *driver_memory(folder, work)])
    header = ["Survey", "Points", "Files", "Seconds", "Points per second", "Core-seconds per million points"]
    harness.table(f"change in a heap of {HEAP}", [*header, "Shuffled bytes per point", "Peak MB"], rows)
    if {"cliff", "airborne"} <= rates.keys():
        share = rates["cliff"] / rates["airborne"]
        harness.targets("Target", [harness.at_least("The cliff's rate over the airborne rate", share, 0.5)])
    if drivers:
        harness.table("The driver alone", ["Points", "Largest live heap (MB)", "Heap limit (MB)"], drivers)


if __name__ == "__main__":
    main()
