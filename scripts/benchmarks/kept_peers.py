"""Planted surveys and the peers' figures on them, kept in a folder because both take far longer than we do."""

from __future__ import annotations

import argparse
import json
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks import harness, m3c2

RIGID = ("still", "shift")
RIGID_WINDOW = 25  # metres: what ICP is held to where nothing moves locally


def add_options(parser: argparse.ArgumentParser) -> None:
    """Those of the accuracy benchmarks."""
    default = harness.ROOT / "target" / "peers"
    parser.add_argument("--keep", type=Path, default=default, help="the folder for inputs and the peers' figures")
    parser.add_argument("--no-peers", action="store_true", help="run our side alone")


def folder(path: Path, make: Callable[[Path], object]) -> Path:
    """A folder of inputs, made unless it is there. An interrupted one is never taken for whole."""
    if not path.exists():
        unfinished = path.with_name(f"{path.name}.part")
        shutil.rmtree(unfinished, ignore_errors=True)
        unfinished.mkdir(parents=True)
        make(unfinished)
        unfinished.rename(path)
    return path


def kept(path: Path, compute: Callable[[], dict[str, Any]]) -> dict[str, Any]:
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(compute()))
    return dict(json.loads(path.read_text()))


def planted(scene: str, kind: str, seed: int, keep: Path) -> Any:
    surveys, path = harness.tool("surveys"), keep / f"survey-{scene}-{kind}-{seed}.npz"
    if not path.exists():
        keep.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(".part.npz")
        np.savez(unfinished, **vars(surveys.plant(scene, kind, seed)))
        unfinished.rename(path)
    stored = np.load(path)
    return surveys.Survey(**{**stored, "epsg": int(stored["epsg"])})


def icp_error(scene: str, kind: str, seed: int, keep: Path) -> float:
    """Open3D's RMS error: in 25 m windows on rigid kinds, otherwise at the window that is best in hindsight."""

    def by_window() -> dict[str, float]:
        surveys, peers = harness.tool("surveys"), harness.tool("survey_peers")
        survey = planted(scene, kind, seed, keep)
        target = peers.cloud(survey.after)
        target.estimate_normals(peers.open3d.geometry.KDTreeSearchParamKNN(20))
        normals = np.asarray(target.normals)
        motions = {0: peers.rigid_motion(survey, normals)}
        for side in (RIGID_WINDOW,) if kind in RIGID else peers.WINDOWS:
            motions[side] = peers.windowed_motion(survey, normals, motions[0], side)
        flags = np.zeros(len(survey.before), bool), np.zeros(len(survey.after), bool)
        return {str(side): surveys.figures(survey, motion, *flags)["rms_error"] for side, motion in motions.items()}

    errors = kept(keep / f"icp-{scene}-{kind}-{0 if kind == 'still' else seed}.json", by_window)
    return errors[str(RIGID_WINDOW)] if kind in RIGID else min(errors.values())


def m3c2_iou(scene: str, kind: str, seed: int, keep: Path) -> float:
    """M3C2's detection when it is handed the true motion and its best settings in hindsight."""

    def figures() -> dict[str, float]:
        survey = planted(scene, kind, seed, keep)
        return m3c2.best_detection(survey, survey.motion)

    return kept(keep / f"m3c2-{scene}-{kind}-{seed}.json", figures)["iou"]
