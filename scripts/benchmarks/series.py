"""`series`: its registration on the TUM benchmark, its findings on a simulated hillside, and its cost.

The hillside has a lobe that creeps ever faster, a bowl that sinks steadily, and a cliff from which rocks fall on known
dates. Every epoch is sampled anew and lies a few centimetres and hundredths of a degree off.
"""

from __future__ import annotations

import argparse
import json
import shutil
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import laspy
import numpy as np
import pyarrow.parquet
from scipy.spatial.transform import Rotation

from benchmarks import harness

WIDTH, SLOPE, CLIFF, PLATEAU = 70.0, 40.0, 16.0, 6.0  # metres along the surface
INCLINES = np.radians([22.0, 78.0, 5.0])
CORNER = np.array([500_000.0, 5_200_000.0, 800.0])
NOISE = 0.01
FALLS = 6
MARGIN = 2.0  # ground this near a planted change is neither stable nor scored
TOLERANCE = 0.1
HEAP = "512m"  # for one pair and for twenty epochs alike


@dataclass(frozen=True)
class Fall:
    centre: np.ndarray
    radius: float
    depth: float
    epoch: int  # the first that shows it


class Hillside:
    """A place is u along the contours and s up the surface."""

    def __init__(self, seed: int, epochs: int, spacing: float) -> None:
        self.seed, self.spacing = seed, spacing
        random = np.random.default_rng(seed)
        self.days = np.r_[0, np.cumsum(random.integers(20, 41, epochs - 1))]
        headings, lengths = random.uniform(0, np.pi, 24), random.uniform(2.5, 12, 24)
        self.waves = 2 * np.pi * np.c_[np.cos(headings), np.sin(headings)] / lengths[:, None]
        self.phases, self.heights = random.uniform(0, 2 * np.pi, 24), 0.011 * lengths
        self.creep_onset, self.sinking_onset = random.uniform(0.2, 0.45, 2) * self.days[-1]
        self.creep, self.sinking = random.uniform(0.4, 0.8), random.uniform(0.12, 0.2)
        self.falls = [
            Fall(
                np.array([(k + random.uniform(0.35, 0.65)) * WIDTH / FALLS, SLOPE + random.uniform(5, CLIFF - 5)]),
                random.uniform(1.3, 2.4),
                random.uniform(0.7, 1.4),
                int(random.integers(1, epochs)),
            )
            for k in range(FALLS)
        ]

    def places(self, epoch: int) -> np.ndarray:
        size = np.array([WIDTH, SLOPE + CLIFF + PLATEAU])
        return np.random.default_rng([self.seed, epoch]).random((int(size.prod() / self.spacing**2), 2)) * size

    def surface(self, places: np.ndarray, depth: np.ndarray | float = 0.0) -> np.ndarray:
        along = np.linspace(0, SLOPE + CLIFF + PLATEAU, 2000)
        bends = [0, SLOPE - 2, SLOPE + 2, SLOPE + CLIFF - 2, SLOPE + CLIFF + 2]
        incline = np.interp(along, bends, INCLINES[[0, 0, 1, 1, 2]])
        y, z = (np.interp(places[:, 1], along, np.cumsum(part(incline)) * along[1]) for part in (np.cos, np.sin))
        here = np.interp(places[:, 1], along, incline)
        relief = np.sin(places @ self.waves.T + self.phases) @ self.heights - depth
        return np.c_[places[:, 0], y - relief * np.sin(here), z + relief * np.cos(here)]

    @staticmethod
    def lobe(places: np.ndarray, margin: float = 0.0) -> np.ndarray:
        """1 in the middle of the creeping lobe, and 0 from its rim on."""
        return taper(np.linalg.norm((places - [22, 19]) / [15 + margin, 14 + margin], axis=1))

    @staticmethod
    def bowl(places: np.ndarray, margin: float = 0.0) -> np.ndarray:
        return taper(np.linalg.norm(places - [55, 17], axis=1) / (9 + margin))

    def scan(self, epoch: int) -> np.ndarray:
        places, day, last = self.places(epoch), self.days[epoch], self.days[-1]
        depth = np.zeros(len(places))
        for fall in self.falls:
            inside = 1 - ((places - fall.centre) ** 2).sum(1) / fall.radius**2
            depth += fall.depth * np.sqrt(np.maximum(inside, 0)) * (epoch >= fall.epoch)
        crept = self.creep * (max(0, day - self.creep_onset) / (last - self.creep_onset)) ** 2
        sunk = self.sinking * max(0, day - self.sinking_onset) / (last - self.sinking_onset)
        points = self.surface(places, depth)
        points -= np.outer(crept * self.lobe(places), [0, np.cos(INCLINES[0]), np.sin(INCLINES[0])])
        points[:, 2] -= sunk * self.bowl(places)
        random = np.random.default_rng([self.seed, epoch, 1])
        if epoch:
            points = Rotation.from_rotvec(random.normal(0, 0.04, 3), degrees=True).apply(points)
            points += random.normal(0, 0.04, 3)
        return CORNER + points + random.normal(0, NOISE, points.shape)

    def write(self, folder: Path) -> list[Path]:
        folder.mkdir(parents=True, exist_ok=True)
        files = [folder / f"{date(2024, 1, 1) + timedelta(int(day))}.laz" for day in self.days]
        for epoch, file in enumerate(files):
            if not file.exists():
                header = laspy.LasHeader(point_format=0)
                header.offsets, header.scales = CORNER, np.full(3, 0.001)
                cloud = laspy.LasData(header)
                cloud.xyz = self.scan(epoch)
                cloud.write(file)
        return files


def taper(radius: np.ndarray) -> np.ndarray:
    inward = np.clip((1 - radius) / 0.5, 0, 1)
    return inward * inward * (3 - 2 * inward)


def rate_errors(found: np.ndarray, true: np.ndarray | float) -> list[str]:
    """The median error, and the share within the tolerance. A missing rate is a wrong one."""
    errors = np.nan_to_num(np.abs(found / true - 1), nan=1)
    return [f"{np.median(errors):.1%}", f"{(errors <= TOLERANCE).mean():.0%}"]


def covered(errors: np.ndarray, stated: np.ndarray) -> str:
    return f"{(np.abs(errors) <= stated).mean():.0%}"


def score(site: Hillside, out: Path) -> tuple[list[Any], list[Any]]:
    table = pyarrow.parquet.read_table(out / "places").sort_by("place")
    found = {name: table[name].to_numpy() for name in table.column_names}
    places, last = site.places(0), site.days[-1]
    lobe, bowl = site.lobe(places), site.bowl(places)
    creeping, sinking = lobe > 0.9, bowl > 0.9
    stable = (site.lobe(places, MARGIN) == 0) & (site.bowl(places, MARGIN) == 0)
    for fall in site.falls:
        stable &= np.linalg.norm(places - fall.centre, axis=1) > fall.radius + MARGIN
    speed = site.creep / (last - site.creep_onset) * lobe[creeping]
    sinking_speed = site.sinking / (last - site.sinking_onset) * bowl[sinking]
    rates = [
        *rate_errors(found["latest_speed"][creeping], 2 * speed),
        *rate_errors(found["speed"][creeping], speed),
        *rate_errors(found["latest_speed"][sinking], sinking_speed),
        *rate_errors(-found["latest_rate"][sinking], sinking_speed * found["nz"][sinking]),
        covered(found["latest_speed"][creeping] - 2 * speed, found["speed_uncertainty"][creeping]),
        covered(found["latest_speed"][sinking] - sinking_speed, found["speed_uncertainty"][sinking]),
        covered(
            found["latest_rate"][sinking] + sinking_speed * found["nz"][sinking], found["rate_uncertainty"][sinking]
        ),
    ]

    objects = [feature["properties"] for feature in json.loads((out / "objects.geojson").read_text())["features"]]
    objects = [one for one in objects if one["kind"] != "moved"]
    right = 0
    for fall in site.falls:
        centre = CORNER + site.surface(fall.centre[None])[0]
        near = [one for one in objects if np.linalg.norm([one[axis] for axis in "xyz"] - centre) < fall.radius + 1]
        right += {(one["from_epoch"], one["to_epoch"]) for one in near} == {(fall.epoch - 1, fall.epoch)}
        objects = [one for one in objects if one not in near]
    events = [
        f"{right} of {FALLS}",
        len(objects),
        f"{np.isfinite(found['onset'][stable]).mean():.2%}",
        float(np.nanmedian(np.abs(found["onset"][creeping] - site.creep_onset))),
        f"{(found['trend'][creeping] == 'accelerating').mean():.0%}",
        f"{(found['trend'][sinking] == 'accelerating').mean():.0%}",
    ]
    return rates, events


def planted(folder: Path, seeds: list[int], epochs: int, spacing: float) -> None:
    sites = {seed: Hillside(seed, epochs, spacing) for seed in seeds}
    harness.many(
        ["series", "--epochs", *site.write(folder / f"hillside-{seed}"), "--out", folder / f"planted-{seed}"]
        for seed, site in sites.items()
    )
    scores = {seed: score(site, folder / f"planted-{seed}") for seed, site in sites.items()}
    kinds = ("Creep, latest speed", "Creep, mean speed", "Sinking, latest speed", "Sinking, latest rate")
    header = [name for kind in kinds for name in (kind, "Within 10%")]
    header += [f"{kind}: within its ±" for kind in (kinds[0], *kinds[2:])]
    header += ["Falls dated", "Other objects", "Stable with an onset", "Onset's error, days", "Creep accelerating"]
    header += ["Sinking accelerating"]
    by_measure = list(
        zip(header, zip(*(rates + events for rates, events in scores.values()), strict=True), strict=True)
    )
    harness.details("Median errors of rates, and events", ["Measure", "By seed"], by_measure)
    shown = [row for row in by_measure if not row[0].startswith(("Within", "Creep, mean", "Sinking, latest rate"))]
    harness.table("", ["The hillside", "By draw; a speed's figure is its median error"], shown)


def tum(folder: Path) -> None:
    """Registration, and the cost of twenty epochs and of the twentieth beside that of one pair."""
    scorer, out = harness.tool("series"), folder / "tum"
    files = sorted(scorer.FOLDER.glob("*.laz"))
    flags = ["--before", files[0], "--after", files[9], "--out", folder / "pair", "--overwrite"]
    pair = harness.aot("change", *flags, heap=HEAP)
    shutil.rmtree(out, ignore_errors=True)
    whole = harness.aot("series", "--epochs", *files, "--out", out, heap=HEAP)
    ours = list(scorer.errors(out, None).values())
    published = [entry["series"] for entry in scorer.truth().values()]
    rows = [
        [name, float(np.mean(errors)), max(errors)] for name, errors in (("series", ours), ("Published", published))
    ]
    harness.table("", ["TUM: registration error (mm)", "Mean", "Largest"], rows)

    shutil.rmtree(out)
    harness.aot("series", "--epochs", *files[:-1], "--out", out, heap=HEAP)
    added = harness.aot("series", "--epochs", *files, "--out", out, heap=HEAP)
    assert json.loads((out / "summary.json").read_text())["compared"] == [files[-1].name]
    runs = {"change, one pair": pair, "series, 20 epochs": whole, "series, adding the 20th": added}
    harness.table(
        "",
        ["Cost on TUM", "Seconds", "In pairs", "CPU seconds", "In pairs", "Peak MB"],
        (
            [
                name,
                run.seconds,
                run.seconds / pair.seconds,
                run.cpu_seconds,
                run.cpu_seconds / pair.cpu_seconds,
                run.peak_mb,
            ]
            for name, run in runs.items()
        ),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["tum", "planted"])
    parser.add_argument("--seeds", type=int, nargs="+", default=[7, 8, 9])
    parser.add_argument("--epochs", type=int, default=12)
    parser.add_argument("--spacing", type=float, default=0.25, help="of the hillside's points, in metres")
    parser.add_argument("--keep", type=Path, help="a folder for the inputs and results")
    args = parser.parse_args()
    with harness.scratch() as scratch:
        if args.only != "planted":
            with harness.part("tum"):
                tum(args.keep or scratch)
        if args.only != "tum":
            with harness.part("planted"):
                planted(args.keep or scratch, args.seeds, args.epochs, args.spacing)


if __name__ == "__main__":
    main()
