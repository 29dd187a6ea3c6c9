"""The accuracy of `change` with default flags: planted surveys beside ICP and M3C2, then real pairs."""

from __future__ import annotations

import argparse
import dataclasses
import json
from collections.abc import Mapping
from pathlib import Path
from statistics import fmean
from typing import Any

import laspy
import numpy as np

from benchmarks import harness, kept_peers
from benchmarks.harness import Check, at_least, at_most

SCENES = ("village", "town", "forest")
KINDS = ("still", "shift", "slide", "quake")
PAIRS = harness.SHARED / "data" / "pairs"
MOVED, REMOVED, APPEARED = 1, 2, 3
GROUND = 2
HELHEIM_FLOW = (4.69, -1.03, -0.13)
TORONTO_RISE = 0.02

Figures = dict[str, float]


@dataclasses.dataclass(frozen=True)
class Case:
    scene: str
    kind: str
    seed: int
    thinned: bool = False

    @property
    def name(self) -> str:
        return f"{self.scene}-{self.kind}-{self.seed}{'-thinned' if self.thinned else ''}"

    def folder(self, keep: Path) -> Path:
        return kept_peers.folder(keep / self.name, lambda folder: self.save(folder, keep))

    def save(self, folder: Path, store: Path) -> None:
        if self.kind == "runout":
            misfits = harness.tool("misfits")
            misfits.save(*misfits.plant(self.scene, self.kind, self.seed), folder)
            return
        survey = kept_peers.planted(self.scene, self.kind, self.seed, store)
        if self.thinned:
            kept = np.random.default_rng(self.seed).random(len(survey.after)) < 1 / 8
            survey = dataclasses.replace(survey, after=survey.after[kept], after_labels=survey.after_labels[kept])
        harness.tool("surveys").save(survey, folder)


def real_pairs(work: Path) -> dict[str, tuple[Path, Path]]:
    """Each pair's epochs, with a copy of Toronto whose classes are erased."""
    for epoch in ("before", "after"):
        tile = laspy.read(PAIRS / "toronto" / f"{epoch}.laz")
        tile.classification = np.zeros(len(tile.points), np.uint8)
        tile.write(work / f"{epoch}.las")
    endings = {"helheim": "txt", "autzen-bmx": "las", "toronto": "laz"}
    pairs = {name: (PAIRS / name / f"before.{end}", PAIRS / name / f"after.{end}") for name, end in endings.items()}
    return {**pairs, "toronto-erased": (work / "before.las", work / "after.las")}


def run_change(pairs: Mapping[str, tuple[Path, Path]], work: Path) -> None:
    """Writes each pair's result to `work/name/out`, all in one JVM."""
    commands = (
        ("change", "--before", before, "--after", after, "--out", work / name / "out")
        for name, (before, after) in pairs.items()
    )
    harness.many(commands)


def column(folder: Path, name: str) -> Any:
    tiles = sorted(folder.glob("*.la[sz]"))
    return np.concatenate([harness.tool("surveys").read_dimensions(tile)[name] for tile in tiles])


def score(folder: Path, out: Path) -> Figures:
    change, distance, lod = (
        np.concatenate([column(out / epoch, name) for epoch in ("before", "after")])
        for name in ("change", "distance", "lod")
    )
    return {
        **harness.tool("surveys").score(folder, out),
        "moved": float((change == MOVED).mean()),
        "flagged": float(np.isin(change, (REMOVED, APPEARED)).mean()),
        "above_lod": float((np.abs(distance) > lod).mean()),
    }


def slab_error(folder: Path, out: Path) -> float:
    """The median error of the motion on a runout's slab."""
    surveys, truth = harness.tool("surveys"), np.load(folder / "truth.npz")
    found = surveys.read_output(out / "before", len(truth["stable"]))
    errors = np.linalg.norm(np.column_stack([found[name] for name in ("dx", "dy", "dz")]) - truth["motion"], axis=1)
    return float(np.median(errors[~truth["stable"] & (truth["before_labels"] == surveys.SAME)]))


def icp_checks(found: Mapping[Case, Figures], icp: Mapping[Case, float]) -> list[Check]:
    ratios = {case: found[case]["rms_error"] / error for case, error in icp.items()}
    moving = [ratio for case, ratio in ratios.items() if case.kind not in kept_peers.RIGID]
    rigid = [ratio for case, ratio in ratios.items() if case.kind in kept_peers.RIGID]
    return [
        at_most("slide, quake: error over the best ICP's, geometric mean", harness.geometric_mean(moving), 0.35),
        at_most("slide, quake: the same, worst case", max(moving), 0.8),
        at_most("still, shift: error over ICP's in 25 m windows, worst case", max(rigid), 1),
    ]


def planted_checks(found: Mapping[Case, Figures]) -> list[Check]:
    changed = [figures for case, figures in found.items() if case.kind != "still" and not case.thinned]
    still = [figures for case, figures in found.items() if case.kind == "still"]
    thinned = [figures for case, figures in found.items() if case.thinned]
    return [
        at_least("Detection IoU, mean", fmean(f["iou"] for f in changed), 0.92),
        at_most("still: removed or appeared (%), worst scene", 100 * max(f["flagged"] for f in still), 0.3),
        at_most("still: moved (%), worst scene", 100 * max(f["moved"] for f in still), 5),
        at_most("still: distance above lod (%), worst scene", 100 * max(f["above_lod"] for f in still), 5),
        at_most("village slide, an eighth of the points: error (m)", max(f["rms_error"] for f in thinned), 0.1),
        at_least("village slide, an eighth of the points: IoU", min(f["iou"] for f in thinned), 0.7),
    ]


def real_checks(work: Path) -> list[Check]:
    offset = json.loads((work / "helheim" / "out" / "summary.json").read_text())["offset"]
    mound = float(np.nanmax(column(work / "autzen-bmx" / "out" / "after", "distance")))
    ground = np.asarray(laspy.read(PAIRS / "toronto" / "before.laz").classification) == GROUND

    def rise_error(name: str) -> float:
        return abs(float(np.median(column(work / name / "out" / "before", "dz")[ground])) - TORONTO_RISE)

    return [
        at_most("Helheim: error of the offset (m)", float(np.linalg.norm(np.subtract(offset, HELHEIM_FLOW))), 0.2),
        ("Autzen BMX: largest distance (m)", mound, "1.5 to 1.8", 1.5 <= mound <= 1.8),
        at_most("Toronto: error of the ground's median dz (m)", rise_error("toronto"), 0.05),
        at_most("Toronto, classes erased: the same (m)", rise_error("toronto-erased"), 0.1),
    ]


def our_figures(cases: list[Case], found: Mapping[Case, Figures]) -> tuple[float, float | str]:
    """The error in centimetres and the IoU of one scene and kind, averaged over the seeds."""
    iou = "" if cases[0].kind == "still" else fmean(found[case]["iou"] for case in cases)
    return 100 * fmean(found[case]["rms_error"] for case in cases), iou


def peer_figures(cases: list[Case], icp: Mapping[Case, float], keep: Path) -> tuple[float, float | str]:
    """The same for ICP and M3C2. M3C2 is slow, so it gets the first seed's slide only."""
    first = cases[0]
    iou = kept_peers.m3c2_iou(first.scene, first.kind, first.seed, keep) if first.kind == "slide" else ""
    return 100 * fmean(icp[case] for case in cases), iou


def by_scene(title: str, scenes: list[str], figures: list[tuple[float, float | str]]) -> None:
    """A row for each scene, and a column for each kind."""
    cells = (error if iou == "" else (error, iou) for error, iou in figures)
    harness.table("", [title, *KINDS], [[scene, *(next(cells) for _ in KINDS)] for scene in scenes])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--scenes", nargs="+", choices=SCENES, default=SCENES, help="which to plant")
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2], help="of the planted change")
    kept_peers.add_options(parser)
    args = parser.parse_args()
    groups = [
        [Case(scene, kind, seed) for seed in ([0] if kind == "still" else args.seeds)]  # Nothing is drawn in `still`.
        for scene in args.scenes
        for kind in KINDS
    ]
    whole = [case for group in groups for case in group]
    cases = whole + [Case("village", "slide", seed, thinned=True) for seed in args.seeds]
    runouts = [Case(scene, "runout", seed) for scene in args.scenes for seed in args.seeds]
    folders = {case: case.folder(args.keep) for case in cases + runouts}
    with harness.scratch() as work:
        planted = {case.name: (folder / "before", folder / "after") for case, folder in folders.items()}
        run_change({**planted, **real_pairs(work)}, work)
        found = {case: score(folders[case], work / case.name / "out") for case in cases}
        slab = max(slab_error(folders[case], work / case.name / "out") for case in runouts)
        real = real_checks(work)
    checks = [*planted_checks(found), at_most("runout: median error on the slab (m), worst case", slab, 0.1), *real]
    ours = [our_figures(group, found) for group in groups]
    by_scene("`change`: error (cm), IoU", args.scenes, ours)
    harness.table("", ["Real pairs", "Figure"], [check[:2] for check in real])
    if not args.no_peers:
        icp = {case: kept_peers.icp_error(case.scene, case.kind, case.seed, args.keep) for case in whole}
        checks = icp_checks(found, icp) + checks
        with harness.part("peers"):
            by_scene("ICP's error (cm), M3C2's IoU", args.scenes, [peer_figures(one, icp, args.keep) for one in groups])
    harness.targets("Targets, without those that need ICP" if args.no_peers else "Targets", checks)


if __name__ == "__main__":
    main()
