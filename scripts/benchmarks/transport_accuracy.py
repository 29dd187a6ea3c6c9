"""The default solver's error on problems whose optimal map is known, beside POT's and OTT-JAX's."""

from __future__ import annotations

import argparse
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from benchmarks import harness, kept_peers, transport_peers

SMALL, LARGE, PAIRED = 2_000, 100_000, 500
GOALS = {"power": 0.02, "mix3": 0.015, "annulus": 0.04, "two": 0.06, "lse3": 0.06, "lse8": 0.6}
# Each moves both samples by an offset after scaling them by a factor.
UNITS = {"moved by 1e6": (1.0, 1e6), "scaled by 1e-6": (1e-6, 0.0), "scaled by 1e6": (1e6, 0.0)}
FLOOR_SEEDS = 150
STRAYS = 0.1
# The strengths and relaxations at which POT's unbalanced solver is tried.
UNBALANCED = ((0.03, 0.3), (0.03, 1), (0.01, 0.3), (0.01, 1))

Folders = dict[str, list[Path]]


def fit_and_apply(folders: list[Path], *flags: object) -> None:
    """Runs `fit` and `apply` in each folder, all in one JVM."""
    if folders:
        harness.many(command for folder in folders for command in transport_peers.our_commands(folder, *flags))


def fitted(scratch: Path, names: list[str], n: int, seeds: list[int], strays: float | None = None) -> Folders:
    """Each problem's folders, by seed. With a share of strays, which may be 0, the fits are partial."""
    folders = {(name, seed): scratch / f"{name}-{n}-{seed}-{strays}" for name in names for seed in seeds}
    fresh = {case: folder for case, folder in folders.items() if not (folder / "ours.csv").exists()}
    for (name, seed), folder in fresh.items():
        transport_peers.write_problem(folder, name, n, seed, strays or 0)
    fit_and_apply(list(fresh.values()), *([] if strays is None else ["--partial"]))
    return {name: [folders[name, seed] for seed in seeds] for name in names}


def error(folders: list[Path]) -> float:
    return harness.geometric_mean(transport_peers.score(folder, "ours.csv") for folder in folders)


def chosen(names: Iterable[str], args: argparse.Namespace) -> list[str]:
    return [name for name in names if not args.problems or name in args.problems]


def gaussian_sources(args: argparse.Namespace) -> list[str]:
    return chosen(harness.tool("problems").PROBLEMS, args)


def real_sources(args: argparse.Namespace) -> list[str]:
    return chosen(harness.tool("samples").SOURCES, args)


def pot_errors(name: str, seed: int, keep: Path) -> dict[str, float]:
    """The error of each of POT's estimators."""

    def errors() -> dict[str, float]:
        source, target, probe, truth = transport_peers.draw(name, SMALL, seed)
        estimators = harness.tool("problems").pot_maps(source, target)
        return {label: transport_peers.uvp(fit()(probe), truth) for label, fit in estimators.items()}

    return kept_peers.kept(keep / f"pot-{name}-{seed}.json", errors)


def ott_error(name: str, seed: int, keep: Path) -> float:
    """OTT-JAX at POT's best entropic strength."""

    def errors() -> dict[str, float]:
        source, target, probe, truth = transport_peers.draw(name, SMALL, seed)
        strength = min(transport_peers.STRENGTHS, key=lambda s: pot_errors(name, seed, keep)[f"entropic {s}"])
        return {"entropic": transport_peers.uvp(transport_peers.ott(source, target, strength)(probe), truth)}

    return float(kept_peers.kept(keep / f"ott-{name}-{seed}.json", errors)["entropic"])


def stray_errors(name: str, seed: int, keep: Path) -> list[float]:
    """POT's partial solver, and its unbalanced one at its best settings in hindsight."""

    def errors() -> dict[str, float]:
        source, target, probe, truth = transport_peers.draw(name, SMALL, seed, STRAYS)
        maps = {"partial": transport_peers.pot_partial(source, target, STRAYS)}
        maps |= {str(pair): transport_peers.pot_unbalanced(source, target, *pair) for pair in UNBALANCED}
        return {label: transport_peers.uvp(fit(probe), truth) for label, fit in maps.items()}

    found = kept_peers.kept(keep / f"pot-strays-{name}-{seed}.json", errors)
    return [found.pop("partial"), min(found.values())]


def beside_pot(scratch: Path, names: list[str], args: argparse.Namespace) -> dict[str, list[float]]:
    """Our error, that of POT's best estimator in hindsight on each seed, and their ratio."""
    rows = {}
    for name, folders in fitted(scratch, names, SMALL, args.seeds).items():
        pot = harness.geometric_mean(min(pot_errors(name, seed, args.keep).values()) for seed in args.seeds)
        rows[name] = [error(folders), pot, error(folders) / pot]
    return rows


def table_with_mean(title: str, header: list[str], rows: dict[str, list[float]]) -> list[float]:
    means = [harness.geometric_mean(column) for column in zip(*rows.values(), strict=True)]
    harness.table(
        title, ["Problem", *header], [*([name, *row] for name, row in rows.items()), ["geometric mean", *means]]
    )
    return means


def small(scratch: Path, args: argparse.Namespace) -> None:
    rows = beside_pot(scratch, gaussian_sources(args), args)
    for name, row in rows.items():
        row.append(harness.geometric_mean(ott_error(name, seed, args.keep) for seed in args.seeds))
    table_with_mean(f"L2-UVP (%), n = {SMALL:,}", ["Ours", "POT's best", "Ours / POT", "OTT-JAX"], rows)


def real(scratch: Path, args: argparse.Namespace) -> None:
    rows = beside_pot(scratch, real_sources(args), args)
    means = table_with_mean(f"L2-UVP (%) on real sources, n = {SMALL:,}", ["Ours", "POT's best", "Ours / POT"], rows)
    worst = max(row[2] for row in rows.values())
    harness.targets(
        "Beside POT", [harness.at_most("Geometric mean", means[2], 0.45), harness.at_most("Worst problem", worst, 1)]
    )


def partial(scratch: Path, args: argparse.Namespace) -> None:
    """`--partial` with and without strays, beside the plain fit of the clean problem."""
    names = real_sources(args)
    plain, clean, spoiled = (fitted(scratch, names, SMALL, args.seeds, strays) for strays in (None, 0, STRAYS))
    harness.many(
        [
            "apply",
            "--model",
            folder / "model",
            "--input",
            folder / "source.csv",
            "--output",
            folder / "kept.csv",
            "--overwrite",
        ]
        for folders in spoiled.values()
        for folder in folders
    )
    rows, found, spared = {}, [], []
    for name in names:
        peers = zip(*(stray_errors(name, seed, args.keep) for seed in args.seeds), strict=True)
        rows[name] = [error(plain[name]), error(clean[name]), error(spoiled[name]), *map(harness.geometric_mean, peers)]
        for folder in spoiled[name]:
            strays, rest = np.split(transport_peers.read_table(folder / "kept.csv", "kept"), [round(STRAYS * SMALL)])
            found.append(float((strays < 0.5).mean()))
            spared.append(float((rest > 0.5).mean()))
    header = ["Clean", "Clean, partial", "Strays, partial", "POT partial", "POT unbalanced"]
    table_with_mean(f"L2-UVP (%) with a share of {STRAYS} of strays", header, rows)
    checks = [
        harness.at_most("Error with strays over clean", max(row[2] / row[0] for row in rows.values()), 2),
        harness.at_most("Partial over plain, when clean", max(row[1] / row[0] for row in rows.values()), 1.2),
        harness.at_least("Strays with kept below a half", min(found), 0.9),
        harness.at_least("Others with kept above a half", min(spared), 0.95),
    ]
    harness.targets("Partial maps, on the worst problem", checks)


def large(scratch: Path, args: argparse.Namespace) -> None:
    rows = [
        [name, error(folders), GOALS[name], ", ".join(f"{error([folder]):.2g}" for folder in folders)]
        for name, folders in fitted(scratch, gaussian_sources(args), LARGE, args.seeds).items()
    ]
    harness.table(f"L2-UVP (%), n = {LARGE:,}", ["Problem", "Ours", "Goal", "By seed"], rows)


def floor(_: Path, args: argparse.Namespace) -> None:
    """What the exact optimal map between the two samples scores on a line, where sorting gives it."""
    problems = harness.tool("problems")
    rows = []
    for name in ("power", "mix3"):
        errors = []
        for seed in range(max(FLOOR_SEEDS, max(args.seeds) + 1)):
            source, target, probe, truth = problems.draw(name, LARGE, seed)
            errors.append(problems.uvp(np.interp(probe, np.sort(source[:, 0]), np.sort(target[:, 0])), truth))
        these = harness.geometric_mean(errors[seed] for seed in args.seeds)
        rows.append([name, these, harness.geometric_mean(errors), *map(float, np.quantile(errors, [0.1, 0.9]))])
    header = ["Problem", "These seeds", f"{len(errors)} seeds", "10th percentile", "90th percentile"]
    harness.table(f"L2-UVP (%) of sorting both samples, n = {LARGE:,}", header, rows)


def write_exactly(folder: Path, source: np.ndarray, target: np.ndarray, probe: np.ndarray) -> None:
    """Seventeen digits, where the scorer's ten would round off data that lie far from zero."""
    folder.mkdir()
    for part, points in (("source", source), ("target", target), ("probe", probe)):
        header = ",".join(f"x{k}" for k in range(points.shape[1]))
        np.savetxt(folder / f"{part}.csv", points, fmt="%.17g", delimiter=",", header=header, comments="")


def mapped(folder: Path) -> np.ndarray:
    points: np.ndarray = harness.tool("problems").read(folder / "ours.csv", "mapped_x")
    return points


def paired(scratch: Path, args: argparse.Namespace) -> None:
    """The paper's test, whose target is the source's own image."""
    optimal = harness.tool("problems").power(None)[1]
    grid = np.linspace(-10, 10, 20_001)[:, None]
    points = {}
    for seed in args.seeds:
        source, fresh = np.split(np.random.default_rng(seed).normal(size=(PAIRED + 5000, 1)), [PAIRED])
        points[scratch / f"paired-{seed}"] = np.r_[source, fresh, grid]
        write_exactly(scratch / f"paired-{seed}", source, optimal(source), np.r_[source, fresh, grid])
    fit_and_apply(list(points))
    monotone = all((np.diff(mapped(folder)[-len(grid) :, 0]) > 0).all() for folder in points)
    rows = []
    for label, part in (("the fitted points", slice(PAIRED)), ("5,000 fresh points", slice(PAIRED, -len(grid)))):
        errors = [np.abs(mapped(folder) - optimal(probe))[part] for folder, probe in points.items()]
        squares, largest = ((each**2).mean() for each in errors), (each.max() for each in errors)
        rows.append([label, harness.geometric_mean(squares), harness.geometric_mean(largest), monotone])
    harness.table(f"The paper's test, n = {PAIRED}", ["Scored on", "Mean squared error", "L∞", "Monotone"], rows)


def units(scratch: Path, args: argparse.Namespace) -> None:
    problems = harness.tool("problems")
    frames = {"as drawn": (1.0, 0.0), **UNITS}
    draws = {name: problems.draw(name, SMALL, args.seeds[0]) for name in gaussian_sources(args)}
    folders = {(name, label): scratch / f"{name} {label}" for name in draws for label in frames}
    for (name, label), folder in folders.items():
        factor, offset = frames[label]
        write_exactly(folder, *(points * factor + offset for points in draws[name][:3]))
    fit_and_apply(list(folders.values()))

    def score(name: str, label: str) -> float:
        factor, offset = frames[label]
        return float(problems.uvp((mapped(folders[name, label]) - offset) / factor, draws[name][3]))

    rows = [[name, *(100 * abs(score(name, label) / score(name, "as drawn") - 1) for label in UNITS)] for name in draws]
    harness.table("Change of the score (%) in other units", ["Problem", *UNITS], rows)


def main() -> None:
    parts = {part.__name__: part for part in (real, partial, small, large, floor, paired, units)}
    names = [*harness.tool("problems").PROBLEMS, *harness.tool("samples").SOURCES]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--problems", nargs="+", choices=names, help="default: all")
    parser.add_argument("--seeds", nargs="+", type=int, default=[0, 1, 2])
    parser.add_argument(
        "--keep", type=Path, default=harness.ROOT / "target" / "peers", help="the folder for the peers' figures"
    )
    args = parser.parse_args()
    with harness.scratch() as scratch:
        for part in args.parts:
            with harness.part(part):
                parts[part](scratch, args)


if __name__ == "__main__":
    main()
