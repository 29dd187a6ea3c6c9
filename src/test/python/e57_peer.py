"""libE57Format, through pye57, as the independent writer of E57.

FOLDER   write large.e57 and small.e57, and beside each the points that it should give, as rows of doubles:
         x, y, z, intensity, scan
"""

import sys
from pathlib import Path

import numpy as np
from pye57 import libe57
from scipy.spatial.transform import Rotation

Pose = tuple[Rotation, list[float]]


def numbers(file: libe57.ImageFile, values: dict[str, float]) -> libe57.StructureNode:
    node = libe57.StructureNode(file)
    for name, value in values.items():
        node.set(name, libe57.FloatNode(file, float(value)))
    return node


def add_scan(
    file: libe57.ImageFile, scans: libe57.VectorNode, fields: dict[str, tuple[object, np.ndarray]], pose: Pose | None
) -> None:
    scan, prototype = libe57.StructureNode(file), libe57.StructureNode(file)
    if pose:
        motion = libe57.StructureNode(file)
        motion.set("rotation", numbers(file, dict(zip("xyzw", pose[0].as_quat(), strict=True))))
        motion.set("translation", numbers(file, dict(zip("xyz", pose[1], strict=True))))
        scan.set("pose", motion)
    else:
        scan.set("acquisitionStart", numbers(file, {"dateTimeValue": 1_399_973_400}))
    for name, (node, _) in fields.items():
        prototype.set(name, node)
    points = libe57.CompressedVectorNode(file, prototype, libe57.VectorNode(file, True))
    scan.set("points", points)
    scans.append(scan)
    columns = {name: np.ascontiguousarray(values, "d") for name, (_, values) in fields.items()}
    buffers = libe57.VectorSourceDestBuffer()
    for name, values in columns.items():
        buffers.append(libe57.SourceDestBuffer(file, name, values, len(values), True, True))
    writer = points.writer(buffers)
    writer.write(len(values))
    writer.close()


def write(path: Path, count: int, few: int) -> None:
    """Three scans: scaled integers of odd widths, spherical doubles, and floats without a pose."""
    rng = np.random.default_rng(5)
    file = libe57.ImageFile(str(path), "w")
    file.extensionsAdd("", libe57.E57_V1_0_URI)
    file.root().set("coordinateMetadata", libe57.StringNode(file, "EPSG:26917"))
    scans = libe57.VectorNode(file, True)
    file.root().set("data3D", scans)

    local, state = rng.integers(-50_000, 50_000, (count, 3)) * 0.001 + 2, rng.choice(3, count, p=[0.8, 0.1, 0.1])
    intensity = rng.integers(5, 2000, count)
    pose = Rotation.from_euler("zyx", [1, 0.2, -0.3]), [500.0, -200.0, 30.0]
    fields: dict[str, tuple[object, np.ndarray]] = {
        f"cartesian{axis}": (libe57.ScaledIntegerNode(file, 0, -reach, reach, 0.001, 2.0), values)
        for axis, reach, values in zip("XYZ", (50_000, 3_000_000, 2**31 - 1), local.T, strict=True)
    }
    fields["cartesianInvalidState"] = libe57.IntegerNode(file, 0, 0, 2), state
    fields["returnIndex"] = libe57.IntegerNode(file, 0, 0, 0), np.zeros(count)
    fields["intensity"] = libe57.IntegerNode(file, 5, 5, 2047), intensity
    add_scan(file, scans, fields, pose)
    rows = [np.c_[pose[0].apply(local) + pose[1], intensity, np.full(count, 1)][state == 0]]

    local, state = rng.normal(0, 20, (few, 3)), rng.choice([0, 2], few)
    reach = np.linalg.norm(local, axis=1)
    spherical = reach, np.arctan2(local[:, 1], local[:, 0]), np.arcsin(local[:, 2] / reach)
    pose = Rotation.from_euler("z", -2), [450.0, -210.0, 31.0]
    fields = {
        f"spherical{name}": (libe57.FloatNode(file, 0.0), values)
        for name, values in zip(("Range", "Azimuth", "Elevation"), spherical, strict=True)
    }
    fields["sphericalInvalidState"] = libe57.IntegerNode(file, 0, 0, 2), state
    add_scan(file, scans, fields, pose)
    rows.append(np.c_[pose[0].apply(local) + pose[1], np.zeros(few), np.full(few, 2)][state == 0])

    local = rng.normal(0, 20, (few, 3)).astype("f")
    fields = {
        f"cartesian{axis}": (libe57.FloatNode(file, 0.0, libe57.E57_SINGLE), values)
        for axis, values in zip("XYZ", local.T, strict=True)
    }
    add_scan(file, scans, fields, None)
    rows.append(np.c_[local, np.zeros(few), np.full(few, 3)])
    file.close()
    np.concatenate(rows).astype(">d").tofile(path.with_suffix(".rows"))


if __name__ == "__main__":
    write(Path(sys.argv[1]) / "large.e57", 260_003, 5000)
    write(Path(sys.argv[1]) / "small.e57", 9, 4)
