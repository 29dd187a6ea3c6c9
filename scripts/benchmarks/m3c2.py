"""py4dgeo's M3C2 as a peer: how well it finds objects, and how well our distances agree with it."""

from __future__ import annotations

import argparse
import itertools
import logging
from pathlib import Path
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from benchmarks import harness

SCENES = ("village", "town", "forest")
MAX_DISTANCE = 30.0  # metres: as tall as what the surveys remove
CYLINDERS = (1.5, 3.0)  # radii in point spacings; normals take twice the radius
THRESHOLDS = (0.2, 0.3, 0.5, 1.0, 2.0)  # metres
PLANAR = 0.05  # metres: the most that points of planar ground scatter along the normal
LEVEL = 0.9  # the least upward part of the ground's normal
AGREEMENT_POINTS = 20_000


def spacing(*epochs: np.ndarray) -> float:
    """The sparsest epoch's point spacing in plan."""
    reach = max(np.median(cKDTree(p[:, :2]).query(p[::50, :2], k=17)[0][:, -1]) for p in epochs)
    return float(reach * np.sqrt(np.pi / 16))


def library() -> Any:
    """py4dgeo, imported only where it is used, and without the py4dgeo.log that it would write here."""
    import py4dgeo

    logging.getLogger("py4dgeo").handlers = [logging.NullHandler()]
    return py4dgeo


def m3c2(core: np.ndarray, own: np.ndarray, other: np.ndarray, radius: float, **options: Any) -> dict[str, np.ndarray]:
    """Other minus own at the core points, the level of detection, the larger scatter, and the normals."""
    py4dgeo = library()
    run = py4dgeo.M3C2(
        epochs=(py4dgeo.Epoch(own), py4dgeo.Epoch(other)),
        corepoints=np.ascontiguousarray(core),
        normal_radii=(2 * radius,),
        cyl_radius=radius,
        max_distance=MAX_DISTANCE,
        **options,
    )
    distance, errors = run.run()
    scatter = np.maximum(errors["spread1"], errors["spread2"])
    return {"distance": distance, "lod": errors["lodetection"], "scatter": scatter, "normal": run.directions()}


def best_detection(survey: Any, motion: np.ndarray) -> dict[str, float]:
    """The figures of surveys.py once this motion is undone, at the settings that are best in hindsight.

    A point is flagged where the other epoch lies below it by more than a threshold. The settings tried are
    the cylinder's radius, the threshold, and whether the distance must also exceed its level of detection.
    Cylinders are upright, which finds trees and roofs far better than local normals do.
    """
    moved, tried = survey.before + motion, []
    step = spacing(moved, survey.after)
    for cylinder in CYLINDERS:
        found = [
            m3c2(own, own, other, cylinder * step, corepoint_normals=np.array([[0.0, 0.0, 1.0]]))
            for own, other in ((moved, survey.after), (survey.after, moved))
        ]
        for threshold, significant in itertools.product(THRESHOLDS, (0, 1)):
            flags = [-f["distance"] > np.fmax(threshold, significant * f["lod"]) for f in found]
            tried.append(harness.tool("surveys").figures(survey, motion, *flags))
    return max(tried, key=lambda figures: (figures["iou"], -figures["false_alarms"]))


def agreement(survey: Any, distance: np.ndarray, lod: np.ndarray) -> dict[str, float]:
    """On a sample of the first epoch's planar ground: how far our distances are from M3C2's."""
    chosen = np.random.default_rng(0).permutation(len(survey.before))[:AGREEMENT_POINTS]
    radius = 2 * spacing(survey.before, survey.after)
    peer = m3c2(survey.before[chosen], survey.before, survey.after, radius)
    planar = (peer["scatter"] < PLANAR) & (peer["normal"][:, 2] > LEVEL) & np.isfinite(peer["lod"])
    gap = np.abs(distance[chosen] - peer["distance"])[planar]
    within = gap <= lod[chosen][planar]  # A point that we left without a distance disagrees.
    return {"points": int(planar.sum()), "within_lod": float(within.mean()), "median_gap": float(np.nanmedian(gap))}


def compare(scene: str, kind: str, seed: int, folder: Path) -> list[object]:
    surveys = harness.tool("surveys")
    survey = surveys.plant(scene, kind, seed)
    surveys.save(survey, folder)
    out = folder / "out"
    harness.aot(*harness.change(folder, out))
    ours = surveys.read_output(out / "before", len(survey.before))
    agreed = agreement(survey, ours["distance"], ours["lod"])
    ious = surveys.score(folder, out)["iou"], best_detection(survey, survey.motion)["iou"]
    return [f"{scene} {kind}", *ious, agreed["points"], 100 * agreed["within_lod"], 1000 * agreed["median_gap"]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="SCENE/KIND", default=[f"{scene}/shift" for scene in SCENES])
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    rows = []
    for case in args.cases:
        scene, kind = case.split("/")
        with harness.scratch() as folder:
            rows.append(compare(scene, kind, args.seed, folder))
    header = [
        "Survey",
        "Our IoU",
        "M3C2's IoU, given the true motion",
        "Planar points",
        "Within our lod (%)",
        "Median gap (mm)",
    ]
    harness.table("Detection and distances beside M3C2", header, rows)


if __name__ == "__main__":
    main()
