"""The yard of sites.py with other events: boulders that break in three, and three heaps that are pushed into one.

Two plots hold decoys: a boulder is taken away, and two unrelated ones are brought in some way off.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.spatial import ConvexHull, HalfspaceIntersection
from scipy.spatial.transform import Rotation

from benchmarks import harness

PLOTS = ("broken",) * 4 + ("consolidated",) * 3 + ("decoys",) * 2
PLOT = 26.0  # metres: three by three of them fill the yard
THROW = (3.5, 9.0)  # metres from the whole to each part
REPOSE = (0.55, 0.8)  # the slopes of heaps: 29° to 39°

Shape = np.ndarray  # the corners of a convex body that stands on z = 0


def wedges(whole: Shape, rng: np.random.Generator) -> list[Shape]:
    """Three unequal pieces, cut by upright cracks from the middle."""
    middle = whole.mean(0) * [1, 1, 0]
    cracks = rng.uniform(0, 2 * np.pi) + 2 * np.pi / 3 * (np.arange(3) + rng.uniform(-0.15, 0.15, 3))
    pieces = []
    for start, end in zip(cracks, np.r_[cracks[1:], cracks[0] + 2 * np.pi], strict=True):
        sides = np.array([[np.sin(start), -np.cos(start), 0], [-np.sin(end), np.cos(end), 0]])
        inside = middle + 0.1 * np.array([np.cos((start + end) / 2), np.sin((start + end) / 2), 1])
        planes = np.r_[ConvexHull(whole).equations, np.c_[sides, -sides @ middle]]
        pieces.append(HalfspaceIntersection(planes, inside).intersections)
    return pieces


def heap(volume: float, rng: np.random.Generator) -> Shape:
    """A cone on an oval foot."""
    angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    foot = np.c_[np.cos(angles) * rng.uniform(1, 1.3), np.sin(angles), 0 * angles]
    cone = np.r_[foot, [[0, 0, rng.uniform(*REPOSE)]]]
    return np.asarray(cone * np.cbrt(volume / ConvexHull(cone).volume))


def quarry(rng: np.random.Generator) -> Any:
    sites = harness.tool("sites")
    yard = sites.yard(rng)
    floor, bodies, events = yard.bodies[0].vertices[0], yard.bodies[:1], []

    def put(shape: Shape, xy: np.ndarray, epoch: int) -> dict[str, Any]:
        ground = floor[np.linalg.norm(floor[:, :2] - xy, axis=1).argmin()]
        turned = Rotation.from_euler("z", rng.uniform(0, 2 * np.pi)).apply(shape - shape.mean(0) * [1, 1, 0])
        corners, hull = turned + ground - [0, 0, 0.03], ConvexHull(shape)
        vertices = (corners, None) if epoch == 0 else (None, corners)
        bodies.append(sites.Body(hull.simplices, vertices, (sites.CHANGED, sites.CHANGED)))
        return {"kind": ("removed", "appeared")[epoch], "volume": hull.volume, "centre": ground}

    for plot, kind in enumerate(rng.permutation(PLOTS)):
        middle = 1 + PLOT * (np.array(divmod(plot, 3)) + 0.5)
        angles = rng.uniform(0, 2 * np.pi) + 2 * np.pi / 3 * np.arange(3) + rng.uniform(-0.4, 0.4, 3)
        ways = np.c_[np.cos(angles), np.sin(angles)]
        if kind == "broken":
            whole = 1.3 * sites.boulder(rng)[0]
            events.append({**put(whole, middle, 0), "kind": kind})
            for piece, way in zip(wedges(whole, rng), ways, strict=True):
                put(piece, middle + way * rng.uniform(*THROW), 1)
        elif kind == "consolidated":
            volumes = rng.uniform(3, 8, 3)
            places = middle + ways * rng.uniform(6.5, THROW[1], (3, 1))
            parts = [put(heap(volume, rng), xy, 0)["centre"] for volume, xy in zip(volumes, places, strict=True)]
            merged = put(heap(volumes.sum(), rng), middle, 1)
            events.append({**merged, "kind": kind, "centre": np.average(parts, 0, volumes)})
        else:
            events.append(put(1.3 * sites.boulder(rng)[0], middle, 0))
            events += [put(sites.boulder(rng)[0], middle + way * THROW[1], 1) for way in ways[:2]]
    return sites.Site(bodies, yard.rays, yard.noise, events)


def sites_with_quarry() -> Any:
    """sites.py, which then makes and scores a "quarry" like its own sites."""
    sites = harness.tool("sites")
    sites.SITES["quarry"] = quarry
    return sites
