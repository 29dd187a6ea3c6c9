"""`aot compare`: its false alarms, its power beside a kernel test and a classifier test, and a shift in real LiDAR."""

from __future__ import annotations

import argparse
import json
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist, squareform
from scipy.stats import mannwhitneyu
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.metrics import roc_auc_score

from benchmarks import harness, transport_peers

LEVEL, PERMUTATIONS, BAND = 0.05, 200, 0.05
Pair = tuple[np.ndarray, np.ndarray]


def ours(folder: Path, pairs: Iterable[Pair]) -> tuple[list[dict[str, Any]], float]:
    """Each pair's summary, from one JVM, and the processor time for one."""
    models, commands = [], []
    for k, pair in enumerate(pairs):
        models.append(folder / str(k) / "model")
        commands.append(["compare", *transport_peers.write_parquet(folder / str(k), *pair), "--model", models[-1]])
    seconds = harness.many(commands).cpu_seconds
    return [json.loads((model / "summary.json").read_text()) for model in models], seconds / len(models)


def mmd(source: np.ndarray, target: np.ndarray) -> float:
    """Gretton et al. (2012): a Gaussian kernel of the median width on standardised columns, with permutations."""
    both = np.r_[source, target]
    squares = pdist((both - both.mean(0)) / both.std(0), "sqeuclidean")
    kernel = squareform(np.exp(-squares / np.median(squares)))
    signs = np.r_[np.full(len(source), 1 / len(source)), np.full(len(target), -1 / len(target))]
    rng = np.random.default_rng(0)
    labels = np.array([signs, *(rng.permutation(signs) for _ in range(PERMUTATIONS))])
    statistics = ((labels @ kernel) * labels).sum(1)
    return float((statistics >= statistics[0]).mean())


def classifier(source: np.ndarray, target: np.ndarray) -> float:
    """Lopez-Paz and Oquab (2017), with boosted trees on half of the rows and a rank test on the other half."""
    labels = np.r_[np.ones(len(source[::2])), np.zeros(len(target[::2]))]
    trees = HistGradientBoostingClassifier(random_state=0).fit(np.r_[source[::2], target[::2]], labels)
    scores = (trees.decision_function(sample[1::2]) for sample in (source, target))
    return float(mannwhitneyu(*scores, alternative="greater").pvalue)


def lidar(n: int, rng: np.random.Generator, shift: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Two draws of a flight strip, the second raised in a band of x, and which of its rows lie in the band."""
    source, target = (harness.tool("samples").lidar(n, rng) for _ in range(2))
    start = rng.uniform(0.1, 0.85)
    low, high = np.quantile(source[:, 0], [start, start + BAND])
    band = (target[:, 0] >= low) & (target[:, 0] < high)
    target[band, 2] += shift
    return source, target, band


def best_auc(raised: np.ndarray, shift: float) -> float:
    """Of the true log ratio, which is zero outside the band: the share of the band's points where the target is denser.

    The densities are read from the five nearest of all the strip's points in the band.
    """
    strip = np.load(harness.tool("surveys").SCENES / "town.npz")["centimetres"].T / 100
    points = strip[(strip[:, 0] >= raised[:, 0].min()) & (strip[:, 0] <= raised[:, 0].max())]
    tree = KDTree(points)
    to_source, to_target = tree.query(points + np.array([0, 0, shift]), 5)[0], tree.query(points, 6)[0][:, 1:]
    return float((to_source.mean(1) > to_target.mean(1)).mean())


def gaussians(columns: int, change: Callable[[np.ndarray], np.ndarray]) -> Callable[[int, np.random.Generator], Pair]:
    return lambda n, rng: (rng.normal(size=(n, columns)), change(rng.normal(size=(n, columns))))


ALTERNATIVES: dict[str, Callable[[int, np.random.Generator], Pair]] = {
    "LiDAR, z up 2 m in a band of 5%": lambda n, rng: lidar(n, rng, 2)[:2],
    "One of 16 columns is 1.3 times as wide": gaussians(16, lambda y: y * np.r_[1.3, np.ones(15)]),
    "3% of the rows gather at a point, of 4 columns": gaussians(
        4, lambda y: np.where(np.arange(len(y))[:, None] % 33 == 0, 0.5 + y / 20, y)
    ),
    "All 16 means move by 0.06": gaussians(16, lambda y: y + 0.06),
}


def alarms(scratch: Path, args: argparse.Namespace) -> None:
    """Correlated, skewed columns, of which every third is rounded; the samples differ in size."""

    def pair(columns: int, seed: int) -> Pair:
        rng = np.random.default_rng([seed, columns])
        rows = np.exp(0.5 * rng.normal(size=(1000, columns)) + 0.5 * rng.normal(size=(1000, 1)))
        rows[:, 2::3] = rows[:, 2::3].round()
        return rows[:600], rows[600:]

    cases = [(columns, seed) for columns in (2, 4, 8, 16, 64) for seed in range(2 * args.trials)]
    found, _ = ours(scratch / "alarms", (pair(*case) for case in cases))
    share = float(np.mean([summary["p_value"] < LEVEL for summary in found]))
    harness.table("", ["Pairs of draws from one source", "Share with a p-value below 0.05"], [[len(cases), share]])
    harness.targets("Target", [harness.at_most("False alarms", share, 0.08)])


def power(scratch: Path, args: argparse.Namespace) -> None:
    rows = []
    for k, (name, draw) in enumerate(ALTERNATIVES.items()):
        pairs = [draw(args.n, np.random.default_rng([seed, k])) for seed in range(args.trials)]
        found, seconds = ours(scratch / f"power-{k}", pairs)
        row = [name, float(np.mean([summary["p_value"] < LEVEL for summary in found])), seconds]
        for test in (mmd, classifier):
            began = time.process_time()
            row += [float(np.mean([test(*pair) < LEVEL for pair in pairs])), (time.process_time() - began) / len(pairs)]
        rows.append(row)
    header = ["Difference", "Ours", "CPU s", "MMD", "CPU s", "Classifier", "CPU s"]
    harness.table(f"Share of {args.trials} trials found, n = {args.n:,}", header, rows)


def band(scratch: Path, args: argparse.Namespace) -> None:
    rows = []
    for n in args.sizes:
        folder = scratch / f"band-{n}"
        source, target, moved = lidar(n, np.random.default_rng(n), args.shift)
        run = harness.aot(
            "compare", *transport_peers.write_parquet(folder, source, target), "--model", folder / "m", heap="4g"
        )
        pd.DataFrame(target[:100_000]).add_prefix("x").to_csv(folder / "rows.csv", index=False)
        harness.aot("apply", "--model", folder / "m", "--input", folder / "rows.csv", "--output", folder / "scores.csv")
        summary = json.loads((folder / "m" / "summary.json").read_text())
        ratios = pd.read_csv(folder / "scores.csv")["log_ratio"]
        unsigned, signed = (float(roc_auc_score(moved[:100_000], score)) for score in (ratios.abs(), -ratios))
        seen = np.r_[source[:200_000:2], target[:200_000:2]]
        trees = HistGradientBoostingClassifier(random_state=0).fit(seen, np.arange(len(seen)) >= len(seen) / 2)
        peer = float(roc_auc_score(moved[1:200_000:2], trees.decision_function(target[1:200_000:2])))
        first = summary["columns"][0]
        best = best_auc(target[moved], args.shift)
        rows.append([n, f"{first['name']}, {first['share']:.2f}", unsigned, signed, best, peer, run.cpu_seconds])
    header = ["Rows a side", "First column, share", "By size", "By sign", "True ratio's sign", "Classifier", "CPU s"]
    harness.table(f"AUC for LiDAR whose x2 rises by {args.shift} m in a band, in a 4 GB heap", header, rows)


def main() -> None:
    parts = {part.__name__: part for part in (alarms, power, band)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--n", type=int, default=1000)
    parser.add_argument("--trials", type=int, default=20)
    parser.add_argument("--sizes", nargs="+", type=int, default=[20_000, 200_000, 10_000_000])
    parser.add_argument("--shift", type=float, default=1)
    args = parser.parse_args()
    with harness.scratch() as scratch:
        for part in args.parts:
            with harness.part(part):
                parts[part](scratch, args)


if __name__ == "__main__":
    main()
