"""`fit` on large and on wide samples in a 4 GB heap: its time and its error, beside an earlier release's.

Each fit is a whole process, from files to the saved model. `lidar` is read from LAZ tiles, and the rest from CSV.
"""

from __future__ import annotations

import argparse
import functools
import json
import os
import sys
from pathlib import Path
from typing import NamedTuple

import laspy
import numpy as np

from benchmarks import harness, kept_peers, transport_peers

HEAP = "4g"
MILLION = 1_000_000
TILES = 16


class Case(NamedTuple):
    problem: str
    points: int
    preset: str = "default"
    on_spark: bool = False
    of_release: bool = False


class Run(NamedTuple):
    held_by: str
    seconds: float
    cpu_seconds: float
    peak_mb: float
    error: float
    converged: bool


CASES = {
    "lse3": Case("lse3", MILLION),
    "lidar": Case("lidar", MILLION),
    "lidar-10": Case("lidar", 10 * MILLION, on_spark=True),
    "paper": Case("lidar", MILLION, "paper", on_spark=True),
    "digits16": Case("digits16", 2_000),
    "digits64": Case("digits64", 100_000),
    "release-lse3": Case("lse3", MILLION, of_release=True),
    "release-digits16": Case("digits16", 2_000, of_release=True),
    "release-paper": Case("lidar", 50_000, "paper", on_spark=True, of_release=True),
}
# A case, the one that it is timed against, and the most that the ratio may be.
RATIOS = [
    ("lidar", "lse3", 3),
    ("lse3", "release-lse3", 1),
    ("lidar-10", "lidar", 10),
    ("paper", "release-paper", 1),
    ("digits16", "release-digits16", 0.2),
]
MOST_ERROR = {"lidar": 0.003, "paper": 0.26}


def write_tiles(folder: Path, points: np.ndarray) -> None:
    """Strips of equally many points, in millimetres."""
    folder.mkdir()
    for k, strip in enumerate(np.array_split(points[np.argsort(points[:, 0])], TILES)):
        tile = laspy.create(point_format=1, file_version="1.2")
        tile.header.scales = np.full(3, 0.001)
        tile.x, tile.y, tile.z = strip.T
        tile.write(folder / f"tile_{k:02d}.laz")


def write_inputs(case: Case, seed: int, folder: Path) -> None:
    """The samples, the probe points, their true images and the error of POT's linear map."""
    source, target, probe, truth = transport_peers.draw(case.problem, case.points, seed)
    for name, points in (("source", source), ("target", target)):
        if case.problem == "lidar":
            write_tiles(folder / name, points)
        else:
            (folder / name).mkdir()
            transport_peers.write_table(folder / name / "points.csv", points)
    transport_peers.write_table(folder / "probe.csv", probe, "x,y,z" if case.problem == "lidar" else "")
    np.save(folder / "truth.npy", truth)
    linear = harness.tool("problems").pot_maps(source, target)["linear"]()
    (folder / "linear.txt").write_text(str(transport_peers.uvp(linear(probe), truth)))


def inputs(case: Case, args: argparse.Namespace) -> Path:
    path = args.keep / f"fit-{case.problem}-{case.points}-{args.seed}"
    return kept_peers.folder(path, functools.partial(write_inputs, case, args.seed))


def run(case: Case, args: argparse.Namespace) -> Run:
    folder = inputs(case, args)
    launcher = args.release if case.of_release else harness.ROOT / "scripts" / "aot"
    options = os.environ.get("AOT_JAVA_OPTS", "") + " -Dspark.adaptiveot.maxDriverPoints=0" * case.on_spark
    with harness.scratch() as out:
        samples = ["--source", folder / "source", "--target", folder / "target"]
        command = [launcher, "fit", *samples, "--model", out / "model", "--preset", case.preset]
        fit = harness.measure(command, {"AOT_MEMORY": HEAP, "AOT_JAVA_OPTS": options})
        harness.aot("apply", "--model", out / "model", "--input", folder / "probe.csv", "--output", out / "mapped.csv")
        error = transport_peers.uvp(
            transport_peers.read_table(out / "mapped.csv", "mapped_"), np.load(folder / "truth.npy")
        )
        summary = json.loads((out / "model" / "summary.json").read_text())
    place = "Spark" if summary["kernel"]["executors"] else "driver"
    result = Run(place, fit.seconds, fit.cpu_seconds, fit.peak_mb, error, summary["converged"])
    print(case, result, file=sys.stderr)
    return result


def checks(runs: dict[str, Run], args: argparse.Namespace) -> list[harness.Check]:
    found = [
        harness.at_most(f"Time of {name} over {other}", runs[name].seconds / runs[other].seconds, most)
        for name, other, most in RATIOS
        if name in runs and other in runs
    ]
    found += [
        harness.at_most(f"L2-UVP of {name}", runs[name].error, most)
        for name, most in MOST_ERROR.items()
        if name in runs
    ]
    if "digits64" in runs:
        linear = float((inputs(CASES["digits64"], args) / "linear.txt").read_text())
        found.append(harness.at_most("Error of digits64 over POT's linear map's", runs["digits64"].error / linear, 0.5))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--release", type=Path, help="the launcher of an earlier release, for the cases that need one")
    parser.add_argument("--seed", type=int, default=0, help="of the problems")
    parser.add_argument("--keep", type=Path, default=harness.ROOT / "target" / "peers", help="the folder for inputs")
    parser.add_argument("--inputs-only", action="store_true", help="make the inputs, and time nothing")
    args = parser.parse_args()
    cases = {name: CASES[name] for name in args.cases if args.release or not CASES[name].of_release}
    for case in cases.values():
        inputs(case, args)
    if args.inputs_only:
        return
    runs = {name: run(case, args) for name, case in cases.items()}
    header = ["Case", "Points a side", "Held by", "Seconds", "Core-seconds", "Peak MB", "L2-UVP (%)", "Converged"]
    harness.table(
        f"fit in a heap of {HEAP}", header, ([name, cases[name].points, *each] for name, each in runs.items())
    )
    harness.targets("Targets", checks(runs, args))


if __name__ == "__main__":
    main()
