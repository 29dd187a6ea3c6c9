"""Times `fit` and `apply` beside POT and OTT-JAX on the six known-map problems, whole process and file to file.

The first peer runs at ever stronger regularisation until its error rises. Every peer is quoted at the strength that was
most accurate, and that search is not counted in its time. At the default size POT takes minutes for each run. OTT-JAX
takes longer and needs 16 GB, so it runs only when it is named.
"""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import NamedTuple

from benchmarks import harness, transport_peers


class Run(NamedTuple):
    error: float
    seconds: float
    peak_mb: float


def ours(folder: Path) -> Run:
    fit, apply = (harness.aot(*command) for command in transport_peers.our_commands(folder))
    return Run(transport_peers.score(folder, "ours.csv"), fit.seconds + apply.seconds, max(fit.peak_mb, apply.peak_mb))


def theirs(peer: str, strength: float, folder: Path) -> Run:
    measured = harness.python("transport_peers", peer, strength, folder)
    run = Run(transport_peers.score(folder, "peer.csv", "x"), measured.seconds, measured.peak_mb)
    print(f"{folder.name}, {peer} at {strength}: {run.error:.3g}% in {run.seconds:.1f} s", file=sys.stderr)
    return run


def most_accurate(peer: str, folder: Path) -> tuple[float, Run]:
    runs: dict[float, Run] = {}
    for strength in sorted(transport_peers.STRENGTHS):
        runs[strength] = theirs(peer, strength, folder)
        if runs[strength].error > min(run.error for run in runs.values()):
            break
    return min(runs.items(), key=lambda item: item[1].error)


def main() -> None:
    names = list(harness.tool("problems").PROBLEMS)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--n", type=int, default=20_000, help="points a side (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--problems", nargs="+", choices=[*names, *harness.tool("samples").SOURCES], default=names)
    parser.add_argument("--peers", nargs="*", choices=transport_peers.PEERS, default=["POT"], help="default: POT")
    args = parser.parse_args()

    runs: dict[str, list[Run]] = {method: [] for method in ("ours", *args.peers)}
    with harness.scratch() as scratch:
        for name in args.problems:
            transport_peers.write_problem(scratch / name, name, args.n, args.seed)
            runs["ours"].append(ours(scratch / name))
            print(f"{name}, ours: {runs['ours'][-1].error:.3g}% in {runs['ours'][-1].seconds:.1f} s", file=sys.stderr)
            if args.peers:
                strength, best = most_accurate(args.peers[0], scratch / name)
                runs[args.peers[0]].append(best)
                for peer in args.peers[1:]:
                    runs[peer].append(theirs(peer, strength, scratch / name))
    means = {method: Run(*map(harness.geometric_mean, zip(*each, strict=True))) for method, each in runs.items()}
    rows = [[name, method, *runs[method][k]] for k, name in enumerate(args.problems) for method in runs]
    rows += [["geometric mean", method, *mean] for method, mean in means.items()]
    harness.table(f"Fit and apply, n = {args.n:,}", ["Problem", "Method", "L2-UVP (%)", "Seconds", "Peak MB"], rows)
    if args.peers:
        faster = min(args.peers, key=lambda peer: means[peer].seconds)
        speed, error = means[faster].seconds / means["ours"].seconds, means["ours"].error / means[faster].error
        print(f"\nAgainst {faster}: {speed:.1f} times as fast, with {error:.2f} of its error.")


if __name__ == "__main__":
    main()
