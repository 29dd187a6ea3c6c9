"""How cliffs and tunnels are monitored today, each method at the settings that are best in hindsight.

Objects: M3C2 on subsampled core points with normals that truly face the air, a threshold, then DBSCAN.
Motion: robust point-to-plane ICP in cubes.
"""

from __future__ import annotations

import itertools
import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.spatial import ConvexHull, cKDTree
from scipy.spatial.transform import Rotation

from benchmarks import harness, m3c2

CORE_SPACING = {"cliff": 0.12, "tunnel": 0.12, "yard": 0.3}  # metres: about two point spacings
DEEPEST = 3.0  # metres: more than any scar or boulder
CYLINDERS = (1.0, 1.5)  # radii in core spacings
NORMAL_RADII = (4, 10)  # core spacings
THRESHOLDS = (0.03, 0.05, 0.08, 0.12, 0.2, 0.3)  # metres
LINKS = (1.5, 2.5)  # DBSCAN's reach in core spacings
LEAST_CORES = (4, 8, 16, 32)  # of a cluster
AREA_NEIGHBOURS = 16
VOLUMES = ("distance times area", "convex hull")
MOST_OBJECTS = 3  # for each event: settings that report more are not worth scoring

Stages = tuple[tuple[float, float], ...]  # ICP's reach and the cutoff of Tukey's loss, in metres, coarse to fine
SITE_CUBES = (1.5, 2.0, 3.0, 5.0), (((0.3, 0.2), (0.1, 0.015)), ((0.1, 0.05), (0.06, 0.006)))
RUNOUT_CUBES = (25.0, 50.0), (((2.0, 1.0), (0.8, 0.25)), ((20.0, 20.0), (6.0, 4.0), (2.0, 1.0), (0.8, 0.25)))
CUBE_POINTS = 2000  # the most that ICP moves in one cube
LEAST_CUBE_POINTS = 50
BLENDED_CUBES = 8
BLEND = 0.5  # sides: the width of the Gaussian that blends them


@dataclass(frozen=True)
class Cores:
    """M3C2's result: where, along which direction, how far, and the area that each core point stands for."""

    points: np.ndarray
    normals: np.ndarray
    distance: np.ndarray
    area: np.ndarray

    def volumes(self, cluster: np.ndarray) -> dict[str, float]:
        """The two usual ways: distance times area, and the convex hull of both surfaces."""
        near, depth = self.points[cluster], self.distance[cluster]
        hull = ConvexHull(np.r_[near, near + depth[:, None] * self.normals[cluster]], qhull_options="QJ")
        return dict(zip(VOLUMES, (float(np.abs(depth) @ self.area[cluster]), hull.volume), strict=True))


def epochs(folder: Path, origin: np.ndarray) -> list[np.ndarray]:
    """Both epochs in metres from `origin`, in the order of their truth."""
    surveys, truth = harness.tool("surveys"), np.load(folder / "truth.npz")
    read = (surveys.read_output(folder / name, len(truth[f"{name}_labels"])) for name in ("before", "after"))
    return [np.column_stack([found[axis] for axis in "xyz"]) - origin for found in read]


def true_normals(name: str, seed: int, before: np.ndarray) -> np.ndarray:
    """The mesh's normal at each point of the first epoch, on the side of the air. Casts that epoch's rays again."""
    sites = harness.tool("sites")
    site = sites.SITES[name](np.random.default_rng([seed, list(sites.SITES).index(name)]))
    scene = sites.open3d.t.geometry.RaycastingScene()
    for body in site.bodies:
        if body.vertices[0] is not None:
            scene.add_triangles(body.vertices[0].astype(np.float32), body.triangles.astype(np.uint32))
    cast = scene.cast_rays(site.rays[0].astype(np.float32))
    hit = np.isfinite(cast["t_hit"].numpy())
    rays, normals = site.rays[0][hit], cast["primitive_normals"].numpy()[hit]
    points = rays[:, :3] + rays[:, 3:] * cast["t_hit"].numpy()[hit, None]
    turn, misfit = Rotation.align_vectors(before, points)
    if misfit > 2 * site.noise * np.sqrt(len(points)):
        raise SystemExit(f"The kept {name} is not that of seed {seed}. Delete it.")
    return turn.apply(normals * -np.sign((normals * rays[:, 3:]).sum(1))[:, None])


def core_areas(points: np.ndarray) -> np.ndarray:
    """Each point's share of the disc that holds its neighbours."""
    reach = cKDTree(points).query(points, k=[AREA_NEIGHBOURS])[0][:, 0]
    return np.pi * reach**2 / (AREA_NEIGHBOURS - 0.5)  # The last one lies on the rim.


def distances(before: np.ndarray, after: np.ndarray, air: np.ndarray, step: float) -> Iterator[tuple[str, Cores]]:
    """M3C2 at each cylinder and normal scale, and along the vertical where the site is mostly level."""
    voxels = ((before - before.min(0)) // step).astype(np.int64) @ [1 << 40, 1 << 20, 1]
    shuffled = np.random.default_rng(0).permutation(len(before))
    chosen = shuffled[np.unique(voxels[shuffled], return_index=True)[1]]
    py4dgeo, points, air = m3c2.library(), before[chosen], air[chosen]
    pair, directions = (py4dgeo.Epoch(before), py4dgeo.Epoch(after)), {}
    thinned = py4dgeo.Epoch(points)
    for radius in NORMAL_RADII:
        fit = py4dgeo.M3C2(epochs=pair, corepoints=points, normal_radii=(radius * step,), cloud_for_normals=thinned)
        normals = fit.directions()
        normals = np.where(np.linalg.norm(normals, axis=1, keepdims=True) > 0.5, normals, air)
        directions[f"normals over {radius * step:g} m"] = normals * np.where((normals * air).sum(1) < 0, -1, 1)[:, None]
    areas = dict.fromkeys(directions, core_areas(points))
    if np.median(air[:, 2]) > m3c2.LEVEL:
        directions["upright"] = np.tile([0.0, 0.0, 1.0], (len(points), 1))
        areas["upright"] = core_areas(points[:, :2])
    for (label, normals), cylinder in itertools.product(directions.items(), CYLINDERS):
        options = {"corepoint_normals": normals, "cyl_radius": cylinder * step, "max_distance": DEEPEST}
        distance, _ = py4dgeo.M3C2(epochs=pair, corepoints=points, **options).run()
        yield f"{label}, cylinder radius {cylinder * step:g} m", Cores(points, normals, distance, areas[label])


def clusters(cores: Cores, kinds: set[str], threshold: float, link: float) -> Iterator[dict[str, Any]]:
    """Objects as sites.py reads them, with the number of their core points and each way's volume."""
    for kind in sorted(kinds):
        sign = -1 if kind == "removed" else 1
        flagged = np.flatnonzero(sign * cores.distance > threshold)
        if len(flagged) < min(LEAST_CORES):
            continue
        cloud = harness.tool("survey_peers").cloud(cores.points[flagged])
        labels = np.asarray(cloud.cluster_dbscan(link, min(LEAST_CORES)))
        for label in np.flatnonzero(np.bincount(labels[labels >= 0]) >= min(LEAST_CORES)):
            cluster = flagged[labels == label]
            place = dict(zip("xyz", cores.points[cluster].mean(0), strict=True))
            yield {"kind": kind, "cores": len(cluster), **cores.volumes(cluster), **place, "dx": 0, "dy": 0, "dz": 0}


def unpaired(events: list[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    """M3C2 cannot say what went where, so it is asked for a displaced boulder as one removed and one appeared."""
    for event in events:
        if event["kind"] == "displaced":
            yield {**event, "kind": "removed"}
            yield {**event, "kind": "appeared", "centre": np.add(event["centre"], event["shift"])}
        else:
            yield event


def best_objects(name: str, seed: int, folder: Path) -> dict[str, Any]:
    """The figures of sites.py with the fewest missed and false objects, then the least volume error.

    Gains are ignored where the site has none to find, as they are in a rockfall inventory.
    """
    sites, step, tried = harness.tool("sites"), CORE_SPACING[name], []
    planted = json.loads((folder / "events.json").read_text())
    events = [{**event, "centre": event["centre"] - sites.ORIGIN} for event in unpaired(planted)]
    kinds = {event["kind"] for event in events}
    before, after = epochs(folder, sites.ORIGIN)
    for label, cores in distances(before, after, true_normals(name, seed, before), step):
        for threshold, link in itertools.product(THRESHOLDS, LINKS):
            found = list(clusters(cores, kinds, threshold, link * step))
            for least, way in itertools.product(LEAST_CORES, VOLUMES):
                objects = [{**each, "volume": each[way]} for each in found if each["cores"] >= least]
                if len(objects) <= MOST_OBJECTS * len(events):
                    settings = f"{label}, above {threshold:g} m, links of {link * step:g} m, {least} cores, {way}"
                    tried.append({**sites.event_figures(events, objects), "settings": settings})
    return min(tried, key=lambda f: (f["false_objects"] - f["events_found"], f["median_volume_error"]))


def cube_motions(
    before: np.ndarray, after: Any, wanted: np.ndarray, side: float, stages: Stages
) -> dict[str, np.ndarray]:
    """The motion of the wanted points: their own cube's, or blended from the nearest cubes' mean motions.

    `after` is Open3D's cloud, with normals.
    """
    peers = harness.tool("survey_peers")
    target, normals = np.asarray(after.points), np.asarray(after.normals)
    tree, motion, corner = cKDTree(target, balanced_tree=False), np.zeros_like(before), before.min(0)
    cells = ((before - corner) // side).astype(np.int64)
    cubes = cells @ [1 << 40, 1 << 20, 1]
    middles, means = [], []
    for cube in np.unique(cubes[wanted]):
        inside = np.flatnonzero(cubes == cube)
        centre = corner + (cells[inside[0]] + 0.5) * side
        near = tree.query_ball_point(centre, side / 2 + stages[0][0], p=np.inf)
        if min(len(inside), len(near)) < LEAST_CUBE_POINTS:
            continue
        source, pose = before[inside] - centre, np.eye(4)
        moving = peers.cloud(np.random.default_rng(0).permutation(source)[:CUBE_POINTS])
        fixed = peers.cloud(target[near] - centre, normals[near])
        for reach, cutoff in stages:
            estimate = peers.registration.TransformationEstimationPointToPlane(peers.registration.TukeyLoss(cutoff))
            pose = peers.registration.registration_icp(moving, fixed, reach, pose, estimate).transformation
        moved = source @ (pose[:3, :3] - np.eye(3)).T + pose[:3, 3]
        if np.linalg.norm(moved.mean(0)) < 1.5 * stages[0][0]:  # Otherwise it ran away.
            motion[inside] = moved
            middles.append(before[inside].mean(0))
            means.append(moved.mean(0))
    if len(middles) < BLENDED_CUBES:
        return {"rigid": motion[wanted]}
    lengths, nearest = cKDTree(middles).query(before[wanted], k=BLENDED_CUBES)
    weights = np.exp(-(lengths**2 - lengths[:, :1] ** 2) / (2 * (BLEND * side) ** 2))
    blended = np.einsum("nk,nkd->nd", weights / weights.sum(1, keepdims=True), np.array(means)[nearest])
    return {"rigid": motion[wanted], "blended": blended}


def icp_errors(
    folder: Path, wanted: np.ndarray, sides: tuple[float, ...], schedules: tuple[Stages, ...]
) -> Iterator[tuple[str, np.ndarray]]:
    """For each setting, the wanted points' errors in metres."""
    peers, truth = harness.tool("survey_peers"), np.load(folder / "truth.npz")["motion"][wanted]
    before, after = epochs(folder, np.zeros(3))
    before, after = before - before.min(0), after - before.min(0)
    margin = max(sides) + max(stages[0][0] for stages in schedules)
    low, high = before[wanted].min(0) - margin, before[wanted].max(0) + margin
    target = peers.cloud(after[((after > low) & (after < high)).all(1)])
    target.estimate_normals(peers.open3d.geometry.KDTreeSearchParamKNN(20))
    for side, stages in itertools.product(sides, schedules):
        for way, motion in cube_motions(before, target, wanted, side, stages).items():
            settings = f"{side:g} m cubes, {way}, reach {stages[0][0]:g} m, last cutoff {stages[-1][1]:g} m"
            yield settings, np.linalg.norm(motion - truth, axis=1)
