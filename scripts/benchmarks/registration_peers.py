"""The registration of Open3D and of py4dgeo, with lengths from the point spacing as their manuals advise."""

from __future__ import annotations

import importlib
import json
import sys
import time
from pathlib import Path
from typing import Any

import laspy
import numpy as np
from scipy.spatial import cKDTree

from benchmarks import harness, kept_peers


def with_open3d(before: np.ndarray, after: np.ndarray, spacing: float) -> np.ndarray | None:
    """The pipeline of the tutorial on global registration, ending in a robust point-to-plane ICP."""
    open3d = sys.modules["open3d"]
    tools, search = open3d.pipelines.registration, open3d.geometry.KDTreeSearchParamHybrid
    open3d.utility.random.seed(0)
    voxel = 5 * spacing
    whole = [open3d.geometry.PointCloud(open3d.utility.Vector3dVector(points)) for points in (before, after)]
    thinned = [cloud.voxel_down_sample(voxel) for cloud in whole]
    for cloud in thinned:
        cloud.estimate_normals(search(2 * voxel, 30))
        cloud.orient_normals_to_align_with_direction()
    features = [tools.compute_fpfh_feature(cloud, search(5 * voxel, 100)) for cloud in thinned]
    checks = [
        tools.CorrespondenceCheckerBasedOnEdgeLength(0.9),
        tools.CorrespondenceCheckerBasedOnDistance(1.5 * voxel),
    ]
    pose = tools.registration_ransac_based_on_feature_matching(
        *thinned, *features, mutual_filter=True, max_correspondence_distance=1.5 * voxel, checkers=checks
    ).transformation
    whole[1].estimate_normals(search(voxel, 20))
    for reach in (voxel, 0.4 * voxel):
        estimate = tools.TransformationEstimationPointToPlane(tools.TukeyLoss(reach / 3))
        pose = tools.registration_icp(*whole, reach, pose, estimate).transformation
    return np.asarray(pose)


def with_py4dgeo(before: np.ndarray, after: np.ndarray, spacing: float) -> np.ndarray | None:
    """Yang and Schwieger's ICP on stable supervoxels. It needs a rough alignment, and may find no stable area."""
    py4dgeo = sys.modules["py4dgeo"]
    for detectable in (spacing, 2 * spacing):  # It finds no stable area at a level of detection that is too fine.
        epochs = [py4dgeo.Epoch(points) for points in (before, after)]
        for epoch in epochs:
            epoch.calculate_normals(radius=4 * spacing)
        try:
            found = py4dgeo.icp_with_stable_areas(*epochs, 20 * spacing, detectable, 15 * spacing, 15 * spacing)
        except py4dgeo.util.Py4DGeoError:
            continue
        return np.linalg.inv(found.affine_transformation)
    return None


PEERS = {"Open3D": with_open3d, "py4dgeo": with_py4dgeo}


def kept(peer: str, before: Path, after: Path, store: Path) -> dict[str, Any]:
    """The peer's `matrix`, which is None if it gave up, and its `seconds` without reading."""

    def in_own_process() -> dict[str, Any]:
        return dict(json.loads(harness.python("registration_peers", peer, before, after).output.splitlines()[-1]))

    return kept_peers.kept(store, in_own_process)


def read(path: Path) -> np.ndarray:
    return np.concatenate([laspy.read(file).xyz for file in (sorted(path.glob("*.las")) if path.is_dir() else [path])])


def spacing_of(points: np.ndarray) -> float:
    """The side of the square of surface that holds one point, from the distance to the twelfth neighbour."""
    distances = cKDTree(points).query(points[::100], k=13)[0][:, -1]
    return float(np.median(distances) * np.sqrt(np.pi / 12))


def main() -> None:
    before, after = read(Path(sys.argv[2])), read(Path(sys.argv[3]))
    centre, spacing = before.mean(0), max(spacing_of(before), spacing_of(after))
    importlib.import_module(sys.argv[1].lower())  # only the one, and before the clock starts
    began = time.perf_counter()
    pose = PEERS[sys.argv[1]](before - centre, after - centre, spacing)
    seconds = time.perf_counter() - began
    matrix = None
    if pose is not None and np.isfinite(pose).all():
        matrix = pose.copy()
        matrix[:3, 3] += centre - pose[:3, :3] @ centre
    print(json.dumps({"matrix": None if matrix is None else matrix.ravel().tolist(), "seconds": seconds}))


if __name__ == "__main__":
    main()
