"""What a call from Python costs once the JVM runs, beside py4dgeo's M3C2 in the same interpreter."""

from __future__ import annotations

import argparse
import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from benchmarks import harness, m3c2


def seconds(call: Callable[[], Any], repeats: int) -> float:
    """The median, after one call that is not counted."""
    times = []
    for _ in range(repeats + 1):
        began = time.perf_counter()
        call()
        times.append(time.perf_counter() - began)
    return float(np.median(times[1:]))


def in_java(fitted: Any, rows: np.ndarray, repeats: int) -> float:
    """The same figure for the Java library's `apply`, in a JVM that has mapped the rows as often before."""
    with harness.scratch() as folder:
        fitted.save(folder / "model")
        rows.astype(">f8").tofile(folder / "rows")
        run = harness.java("org.adaptiveot.benchmarks.MapRows", folder / "model", folder / "rows", 2 * repeats)
    return float(np.median([float(line) for line in run.output.split()[-repeats:]]))


def scan(seed: int, points: int, shed: float) -> np.ndarray:
    """Rolling ground at 8 points a square metre."""
    rng = np.random.default_rng(seed)
    x, y = rng.uniform(0, np.sqrt(points / 8), (2, points))
    z = 2 * np.sin(x / 5) + 1.5 * np.cos(y / 4) + rng.normal(0, 0.02, points)
    return np.c_[x, y, z + shed * ((abs(x - 40) < 5) & (abs(y - 30) < 4))]


def measure(points: int) -> None:
    import adaptive_ot

    warnings.simplefilter("ignore")
    rng = np.random.default_rng(0)
    source, target, many = rng.normal(size=(500, 2)), np.exp(rng.normal(size=(500, 2)) / 2), rng.normal(size=(10**6, 2))
    before, after = scan(1, points // 2, 0), scan(2, points // 2, 3)
    fitted = adaptive_ot.fit(source, target)
    radius = 3 * m3c2.spacing(before, after)
    calls = {
        "transform, one row": (lambda: fitted.transform(source[:1]), 100),
        "transform, a million rows": (lambda: fitted.transform(many), 5),
        "fit, 500 rows a side": (lambda: adaptive_ot.fit(source, target), 5),
        f"change, {points:,} points in all": (lambda: adaptive_ot.change(before, after).before, 5),
        "M3C2, at the first epoch's points": (lambda: m3c2.m3c2(before, before, after, radius), 3),
    }
    rows = [[name, seconds(call, repeats)] for name, (call, repeats) in calls.items()]
    rows.insert(2, ["The same rows and map in Java", in_java(fitted, many, 5)])
    harness.table("", ["Call", "Seconds"], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--points", type=int, default=250_000, help="of both epochs together")
    arguments = parser.parse_args()
    with TemporaryDirectory() as site:
        subprocess.run(
            [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", site, harness.ROOT], check=True
        )
        sys.path.insert(0, site)
        measure(arguments.points)
