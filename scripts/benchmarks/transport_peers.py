"""Transport problems as files, and the peers' map estimators. As a module, it fits one and applies it, file to file."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree
from scipy.special import softmax

from benchmarks import harness

Map = Callable[[np.ndarray], np.ndarray]
Draw = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]
ROWS_AT_ONCE = 100_000
ROWS_PER_FILE = 250_000
# The entropic strengths of the shared scorer, as shares of the mean cost.
STRENGTHS = (0.1, 0.03, 0.01, 0.005)
os.environ["POT_BACKEND_DISABLE_JAX"] = "1"  # or POT spends seconds on importing what it does not use


def pot(source: np.ndarray, target: np.ndarray, strength: float) -> Map:
    fitted: Map = harness.tool("problems").pot_maps(source, target)[f"entropic {strength}"]()
    return fitted


def ott(source: np.ndarray, target: np.ndarray, strength: float) -> Map:
    """OTT-JAX's entropic map, iterating on the stored kernel, which is its fastest mode on a CPU."""
    import jax

    jax.config.update("jax_enable_x64", True)
    from ott.geometry import geometry, pointcloud
    from ott.problems.linear import linear_problem
    from ott.solvers.linear import sinkhorn

    cloud = pointcloud.PointCloud(source, target)
    epsilon = strength * float(cloud.cost_matrix.mean())
    stored = geometry.Geometry(kernel_matrix=jax.numpy.exp(-cloud.cost_matrix / epsilon), epsilon=epsilon)
    solved = jax.jit(sinkhorn.Sinkhorn(lse_mode=False, max_iterations=5000))(linear_problem.LinearProblem(stored))
    problem = linear_problem.LinearProblem(pointcloud.PointCloud(source, target, epsilon=epsilon))
    potentials = solved.set(ot_prob=problem).to_dual_potentials()
    return lambda points: np.asarray(potentials.transport(points))


def pot_partial(source: np.ndarray, target: np.ndarray, strays: float) -> Map:
    """POT's exact partial plan, told the share. A point moves as the nearest matched one does."""
    import ot

    plan = ot.partial.partial_wasserstein(
        ot.unif(len(source)), ot.unif(len(target)), ot.dist(source, target), m=1 - strays, numItermax=10**8
    )
    sent = plan.sum(1)
    matched = sent > 0.5 / len(source)
    moves = plan[matched] @ target / sent[matched, None] - source[matched]
    tree = cKDTree(source[matched])
    return lambda points: points + moves[tree.query(points)[1]]


def pot_unbalanced(source: np.ndarray, target: np.ndarray, strength: float, relaxation: float) -> Map:
    """POT's unbalanced entropic map. Both settings are shares of the median cost, which strays hardly change."""
    import ot

    cost = ot.dist(source, target)
    epsilon, price = np.array([strength, relaxation]) * np.median(cost)
    masses = ot.unif(len(source)), ot.unif(len(target))
    _, log = ot.unbalanced.sinkhorn_unbalanced(*masses, cost, epsilon, price, stopThr=1e-4, log=True)
    return lambda points: softmax(log["logv"].ravel() - ot.dist(points, target) / epsilon, 1) @ target


PEERS = {"POT": pot, "OTT-JAX": ott}


def draw(name: str, n: int, seed: int, strays: float = 0) -> Draw:
    """Source, target, probe points and their optimal images. The strays are each sample's first rows."""
    tool = harness.tool("problems" if name in harness.tool("problems").PROBLEMS else "samples")
    source, target, probe, truth = tool.draw(name, n, seed)
    if strays:
        source, target = harness.tool("samples").with_strays(source, target, strays, seed)
    return source, target, probe, truth


def write_table(path: Path, points: np.ndarray, names: str = "") -> None:
    """The text of problems.py's own writer, several times as fast."""
    row = ",".join(["%.10g"] * points.shape[1]) + "\n"
    with path.open("w") as out:
        out.write((names or ",".join(f"x{k}" for k in range(points.shape[1]))) + "\n")
        for start in range(0, len(points), ROWS_AT_ONCE):
            part = points[start : start + ROWS_AT_ONCE]
            out.write(row * len(part) % tuple(part.ravel().tolist()))


def read_table(path: Path, prefix: str) -> np.ndarray:
    """The columns whose names start so."""
    with path.open() as text:
        chosen = [k for k, name in enumerate(text.readline().split(",")) if name.startswith(prefix)]
        return np.loadtxt(text, delimiter=",", usecols=chosen, ndmin=2)


def write_parquet(folder: Path, source: np.ndarray, target: np.ndarray) -> list[object]:
    """Writes two samples, and returns the flags that name them."""
    for side, points in (("source", source), ("target", target)):
        (folder / side).mkdir(parents=True)
        for start in range(0, len(points), ROWS_PER_FILE):
            table = pd.DataFrame(points[start : start + ROWS_PER_FILE]).add_prefix("x")
            table.to_parquet(folder / side / f"{start:09}.parquet", index=False, compression=None, use_dictionary=False)
    return ["--source", folder / "source", "--target", folder / "target"]


def write_problem(folder: Path, name: str, n: int, seed: int, strays: float = 0) -> None:
    """The samples and the probe points as tables, and the true images."""
    folder.mkdir(parents=True, exist_ok=True)
    *tables, truth = draw(name, n, seed, strays)
    for part, points in zip(("source", "target", "probe"), tables, strict=True):
        write_table(folder / f"{part}.csv", points)
    np.save(folder / "truth.npy", truth)


def our_commands(folder: Path, *flags: object) -> list[list[object]]:
    """`fit` and `apply` on a problem's files, which give ours.csv."""
    model = folder / "model"
    return [
        ["fit", "--source", folder / "source.csv", "--target", folder / "target.csv", "--model", model, *flags],
        ["apply", "--model", model, "--input", folder / "probe.csv", "--output", folder / "ours.csv"],
    ]


def score(folder: Path, mapped: str, prefix: str = "mapped_x") -> float:
    """The L2-UVP of a file of mapped probe points."""
    return uvp(read_table(folder / mapped, prefix), np.load(folder / "truth.npy"))


def uvp(mapped: np.ndarray, truth: np.ndarray) -> float:
    """Infinite where an estimator has broken down."""
    return float(np.nan_to_num(harness.tool("problems").uvp(mapped, truth), nan=np.inf, posinf=np.inf))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=PEERS)
    parser.add_argument("strength", type=float, choices=STRENGTHS)
    parser.add_argument("folder", type=Path, help="holds source.csv, target.csv and probe.csv; gets peer.csv")
    args = parser.parse_args()
    problems = harness.tool("problems")
    source, target, probe = (problems.read(args.folder / f"{part}.csv") for part in ("source", "target", "probe"))
    problems.write(args.folder / "peer.csv", PEERS[args.peer](source, target, args.strength)(probe))


if __name__ == "__main__":
    main()
