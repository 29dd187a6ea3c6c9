"""`change` and `series` on other people's surveys, each held against its authors' figure or a plain difference."""

from __future__ import annotations

import argparse
import os
from pathlib import Path

from benchmarks import harness

CASES = {
    "spinning": "Spinning lidar in a street (small_gicp); no change",
    "apartment": "Two stations in a flat (libpointmatcher); no change",
    "car": "Scans from a vehicle (libpointmatcher); no change",
    "lion": "A statue from two sides (Glira); no change",
    "strips": "Two flight strips (USGS); no change",
    "regridded": "One surface gridded twice, against interpolation",
    "flood": "Sulphur Creek (Wheaton): 214 and 2,163 m³ unthresholded",
    "flood_errors": "The same with his error grids, against GCD's rule",
    "glaciers": "Mount Rainier's glaciers (USGS): −0.62 km³",
    "undeclared": "Drone grids with undeclared no-data (sandpyper)",
    "beach": "Their mean change, all and ground",
    "beach_series": "Their places that differ in seven of eight flights",
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    field, rows = harness.tool("field"), []
    cases = parser.parse_args().cases
    with harness.scratch() as work:
        product = field.Product(Path(os.environ.get("AOT_COMMAND", harness.ROOT / "scripts" / "aot")), work)
        for case in cases:
            holds, figures = getattr(field, case)(product)
            figures = figures.removeprefix("exit 0, ")
            rows.append([CASES[case], figures, "yes" if holds else harness.MISSED])
            harness.headline(case, figures if holds else f"**fails:** {figures}")
    harness.table("", ["Survey and reference", "Result", "Holds"], rows)


if __name__ == "__main__":
    main()
