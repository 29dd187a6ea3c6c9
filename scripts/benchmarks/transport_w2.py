"""`aot fit` on the Wasserstein-2 benchmark of Korotin et al. (2021), beside the published errors."""

from __future__ import annotations

import argparse
import json
from pathlib import Path
from typing import Any

from benchmarks import harness, transport_peers


def row(folder: Path, dimension: int, args: argparse.Namespace) -> list[Any]:
    w2, problems = harness.tool("w2"), harness.tool("problems")
    source, target, probe, truth = w2.draw(dimension, args.n, args.seed)
    samples = transport_peers.write_parquet(folder, source, target)
    del source, target
    problems.write(folder / "probe.csv", probe, with_id=True)
    model, mapped = folder / "model", folder / "mapped.csv"
    run = harness.aot("fit", *samples, "--model", model, heap="4g")
    harness.aot("apply", "--model", model, "--input", folder / "probe.csv", "--output", mapped)
    summary = json.loads((model / "summary.json").read_text())
    error = problems.uvp(problems.read(mapped, "mapped_x"), truth)
    held_by = "Spark" if summary["kernel"]["executors"] else "the driver"
    published = w2.BEST[dimension], w2.AMOS[dimension], w2.ENOT[dimension]
    return [dimension, error, *published, run.cpu_seconds, run.seconds, run.peak_mb, held_by, summary["converged"]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--columns", nargs="+", type=int, default=[2, 4, 8, 16, 32, 64])
    parser.add_argument("--n", type=int, default=300_000)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    header = ["Columns", "Ours", "Authors' best", "Amos", "ENOT", "CPU s", "Seconds", "Peak MB", "Held by", "Converged"]
    with harness.scratch() as scratch:
        rows = [row(scratch / str(dimension), dimension, args) for dimension in args.columns]
    harness.details(f"L2-UVP (%), n = {args.n:,}", header, rows)
    columns, *figures = ([name, *values] for name, values in zip(header, zip(*rows, strict=True), strict=True))
    shown = [row for row in figures if row[0] not in ("Seconds", "Peak MB", "Held by")]
    harness.table(f"L2-UVP (%), n = {args.n:,}", list(map(str, columns)), shown)
    ratio = harness.geometric_mean(row[1] / row[2] for row in rows)
    harness.headline("ratio", f"{ratio:.2f}, in {min(args.columns)} to {max(args.columns)} columns")


if __name__ == "__main__":
    main()
