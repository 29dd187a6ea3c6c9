"""Registration with default flags, beside Open3D's FPFH, RANSAC and ICP, and py4dgeo's stable-area ICP.

The cases are the TUM pairs, planted surveys that are badly aligned or mostly creeping, and epochs with no one right
alignment. An error is the RMS, over the first epoch's points, of the reported survey-wide motion less the true one.
"""

from __future__ import annotations

import argparse
import dataclasses
import json
import re
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any
from unittest import mock

import numpy as np

from benchmarks import harness, kept_peers, registration_peers
from benchmarks.harness import Check, at_least, at_most

SCENES = ("village", "town", "forest")
KINDS = ("turned", "datum", "loose", "scaled", "creep")
PARTS = ("tum", "misfits", "mismatches")
MOVED = 1
PROBE_STEP = 50


@dataclasses.dataclass(frozen=True)
class Case:
    """`probes` are places of the first epoch, and `images` where the second has them: None if it is another site."""

    name: str
    before: Path
    after: Path
    probes: np.ndarray
    images: np.ndarray | None

    def error(self, matrix: Any) -> float:
        if self.images is None:
            return float("inf")
        rows = np.reshape(matrix, (4, 4))[:3]
        return float(np.sqrt(((self.probes @ rows[:, :3].T + rows[:, 3] - self.images) ** 2).sum(1).mean()))


@dataclasses.dataclass(frozen=True)
class Result:
    case: Case
    out: Path
    converged: bool
    model: str
    error: float
    uncertainty: float
    seconds: float

    @staticmethod
    def read(case: Case, out: Path) -> Result:
        summary = json.loads((out / "summary.json").read_text())
        fit = summary["registration"]
        stated = float(np.hypot(fit["horizontal_uncertainty"], fit["vertical_uncertainty"]))
        done, seconds = summary["status"] == "done", summary["timings"]["Registering"]
        return Result(case, out, done, fit["model"] if done else "exit 3", case.error(fit["matrix"]), stated, seconds)


def tum_cases(epochs: list[int]) -> Iterator[Case]:
    series = harness.tool("series")
    probes, truth = series.first_epoch()[::PROBE_STEP], series.truth()
    for epoch in epochs:
        rows = truth[epoch]["matrix"][:3]
        files = series.FOLDER / "01.laz", series.FOLDER / f"{epoch:02}.laz"
        yield Case(f"tum-{epoch:02}", *files, probes, probes @ rows[:, :3].T + rows[:, 3])


def saved(name: str, survey: Any, motion: np.ndarray | None, work: Path) -> Case:
    harness.tool("surveys").save(survey, work / name)
    probes = (survey.before + survey.origin)[::PROBE_STEP]
    images = None if motion is None else probes + motion[::PROBE_STEP]
    return Case(name, work / name / "before", work / name / "after", probes, images)


def misfit_cases(scene: str, seed: int, work: Path, keep: Path) -> Iterator[Case]:
    """All kinds start from one planted survey, which is slow to make."""
    misfits, surveys = harness.tool("misfits"), harness.tool("surveys")
    base = kept_peers.planted(scene, "shift", seed, keep)
    with mock.patch.object(surveys, "plant", return_value=base):
        for kind in KINDS:
            survey, stable = misfits.plant(scene, kind, seed)
            case = saved(f"{scene}-{kind}-{seed}", survey, (base if kind == "creep" else survey).motion, work)
            np.save(work / case.name / "stable.npy", stable)
            yield case


def mismatch_cases(seed: int, work: Path, keep: Path) -> Iterator[Case]:
    village, town = (kept_peers.planted(scene, "still", 0, keep) for scene in ("village", "town"))
    laid_over = town.after - town.after.mean(0) + village.before.mean(0)
    unrelated = dataclasses.replace(village, after=laid_over, after_labels=town.after_labels)
    yield saved(f"village-over-town-{seed}", unrelated, None, work)

    random, count = np.random.default_rng(seed), 40_000
    first, second = (np.c_[random.uniform(0, 100, (count, 2)), random.normal(0, 0.02, count)] for _ in range(2))
    motion, labels = np.tile(random.uniform(-3, 3, 3), (count, 1)), np.zeros(count, np.uint8)
    planes = harness.tool("surveys").Survey(first, second + motion, labels, labels, motion, town.origin, town.epsg)
    yield saved(f"bare-planes-{seed}", planes, motion, work)


def run(cases: list[Case], work: Path) -> list[Result]:
    outs = [work / case.name / "out" for case in cases]
    harness.many(
        ("change", "--before", case.before, "--after", case.after, "--out", out)
        for case, out in zip(cases, outs, strict=True)
    )
    return [Result.read(case, out) for case, out in zip(cases, outs, strict=True)]


def tum_checks(results: list[Result]) -> list[Check]:
    return [
        at_most("TUM: median error (mm)", 1000 * median(one.error for one in results), 0.5),
        at_most("TUM: largest error at exit 0 (mm)", 1000 * max(one.error * one.converged for one in results), 5),
        at_most("TUM: pairs that exit with 3", sum(not one.converged for one in results), 2),
    ]


def misfit_checks(results: list[Result]) -> list[Check]:
    surveys = harness.tool("surveys")
    errors: dict[str, list[float]] = {}
    still, margin, creeping = [], [], []
    for one in results:
        folder, (scene, kind, _) = one.out.parent, one.case.name.split("-")
        stable = np.load(folder / "stable.npy")
        moved = surveys.read_output(one.out / "before", len(stable))["change"] == MOVED
        if kind == "creep":
            margin.append(100 * moved[stable].mean())
            creeping.append(100 * moved[~stable].mean())
        else:
            errors.setdefault(scene, []).append(100 * surveys.score(folder, one.out)["rms_error"])
            still.append(100 * moved.mean())
    return [
        *(
            at_most(f"{scene}: error of each point's motion (cm), worst", max(found), 3 if scene == "village" else 8)
            for scene, found in errors.items()
        ),
        at_most("Points moved (%), worst", max(still), 5),
        at_most("creep: stable margin moved (%), worst", max(margin), 5),
        at_least("creep: the rest moved (%), worst", min(creeping), 90),
    ]


def mismatch_checks(results: list[Result]) -> list[Check]:
    wrong = sum(one.converged and one.error > one.uncertainty for one in results)
    return [at_most("Confident wrong answers on epochs that cannot be aligned", wrong, 0)]


def coverage_checks(results: list[Result]) -> list[Check]:
    ratios = [one.uncertainty / one.error for one in results if one.converged]
    return [
        at_least("Errors within the stated uncertainty (%)", 100 * float(np.mean(np.array(ratios) >= 1)), 90),
        at_most("Stated uncertainty over the error, median", median(ratios), 5),
    ]


def peer_cells(case: Case, keep: Path) -> Iterator[float | str]:
    for peer in registration_peers.PEERS:
        found = registration_peers.kept(peer, case.before, case.after, keep / f"{peer}-{case.name}.json")
        yield 1000 * case.error(found["matrix"]) if found["matrix"] else "gave up"
        yield found["seconds"]


def our_tables(results: list[Result]) -> None:
    tum = {int(one.case.name[4:]): 1000 * one.error for one in results if one.case.name.startswith("tum-")}
    if tum:
        truth = harness.tool("series").truth()
        errors = {"`change`": list(tum.values()), "Piecewise-ICP": [truth[epoch]["pair"] for epoch in tum]}
        rows = [[name, median(each), max(each)] for name, each in errors.items()]
        harness.table("", [f"TUM, {len(tum)} pairs: error (mm)", "Median", "Largest"], rows)
        harness.headline("tum", f"median {rows[0][1]:.2f} mm off, largest {rows[0][2]:.1f}, in {len(tum)} pairs")
    misfits: dict[str, dict[str, Result]] = {}
    for one in sorted(results, key=lambda one: one.error):  # so the worst seed stays
        scene, kind = one.case.name.split("-")[:2]
        if kind in KINDS:
            misfits.setdefault(scene, {})[kind] = one
    if misfits:
        cells = [
            [scene, *(f"{1000 * own[kind].error:.0f} ± {1000 * own[kind].uncertainty:.0f}" for kind in KINDS)]
            for scene, own in sorted(misfits.items())
        ]
        harness.table("", ["Error ± stated (mm)", *KINDS], cells)


def peers_table(cases: list[Case], keep: Path) -> None:
    """On three pairs of TUM, and on the village."""
    shown = [case for case in cases if re.match(f"tum-(02|13|20)|village-({'|'.join(KINDS)})", case.name)]
    errors = zip(*(list(peer_cells(case, keep))[::2] for case in shown), strict=True)
    rows = [[peer, *own] for peer, own in zip(registration_peers.PEERS, errors, strict=False)]
    harness.table("", ["Error (mm)", *(re.sub(r"(?<=[a-z]{4})-\d+$", "", case.name) for case in shown)], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="which cases")
    parser.add_argument("--epochs", type=int, nargs="+", default=list(range(2, 21)), help="of TUM")
    parser.add_argument("--scenes", nargs="+", choices=SCENES, default=SCENES, help="which to plant")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1], help="of the planted misfits")
    kept_peers.add_options(parser)
    args = parser.parse_args()
    with harness.scratch() as work:
        cases = {
            "tum": tum_cases(args.epochs),
            "misfits": (
                case
                for scene in args.scenes
                for seed in args.seeds
                for case in misfit_cases(scene, seed, work, args.keep)
            ),
            "mismatches": (case for seed in args.seeds for case in mismatch_cases(seed, work, args.keep)),
        }
        chosen = [(part, case) for part in args.only for case in cases[part]]
        results = run([case for _, case in chosen], work)
        checks: list[Check] = []
        for part, check in zip(PARTS, (tum_checks, misfit_checks, mismatch_checks), strict=True):
            own = [one for one, (its, _) in zip(results, chosen, strict=True) if its == part]
            checks += check(own) if own else []
        our_tables(results)
        harness.targets("Targets", checks + coverage_checks(results))
        peers = () if args.no_peers else registration_peers.PEERS
        header = ["Case", "Model", "Error (mm)", "Stated (mm)", "Seconds"]
        header += [name for peer in peers for name in (f"{peer}'s error (mm)", "Seconds")]
        rows = (
            [one.case.name, one.model, 1000 * one.error, 1000 * one.uncertainty, one.seconds]
            + (list(peer_cells(one.case, args.keep)) if peers else [])
            for one in results
        )
        harness.details("Registration", header, rows)
        if peers:
            with harness.part("peers"):
                peers_table([one.case for one in results], args.keep)


if __name__ == "__main__":
    main()
