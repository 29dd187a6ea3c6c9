"""laspy with lazrs, as the independent reader and writer of LAS and LAZ.

recompress FOLDER   check each ours/NAME.laz against plain/NAME.las, and write theirs/NAME.laz
kept INPUT COPY...  check that each copy keeps all of its input and has `point_number` added
indexed INPUT COPY...  check that each copy is COPC, and answers queries as its input does
newest FOLDER       write newest.las and newest.laz in LAS 1.5
"""

import sys
from pathlib import Path

import laspy
import numpy as np

# Records that describe the bytes of one file, and those that gain the new dimensions.
REWRITTEN = {("copc", 1), ("copc", 1000), ("laszip encoded", 22204), ("LASF_Spec", 4)}
BACKENDS = (laspy.LazBackend.Lazrs, laspy.LazBackend.LazrsParallel)


def recompress(folder: Path) -> None:
    for plain in sorted((folder / "plain").iterdir()):
        name = plain.with_suffix(".laz").name
        las = laspy.read(plain)
        for backend in BACKENDS:
            ours = laspy.read(folder / "ours" / name, laz_backend=backend)
            assert ours.points.array.tobytes() == las.points.array.tobytes(), (name, backend)
        las.write(str(folder / "theirs" / name), laz_backend=laspy.LazBackend.Lazrs)
        print(name)


def records(las: laspy.LasData) -> list[tuple[str, int, bytes]]:
    found = [*las.header.vlrs, *(las.header.evlrs or [])]
    return [
        (one.user_id, one.record_id, one.record_data_bytes())
        for one in found
        if (one.user_id, one.record_id) not in REWRITTEN
    ]


def kept(original: Path, copy: Path) -> None:
    before, after = laspy.read(original), laspy.read(copy)
    assert laspy.read(copy, laz_backend=BACKENDS[0]).points.array.tobytes() == after.points.array.tobytes(), copy
    old, new = before.points.array, after.points.array
    if "ExtraBytes" in old.dtype.names and "ExtraBytes" not in new.dtype.names:
        # laspy reads only the first of several records of descriptors, and the copy has them in one.
        width = old.dtype.itemsize
        assert old.tobytes() == new.view(np.uint8).reshape(len(new), -1)[:, :width].tobytes(), copy
    else:
        for name in old.dtype.names:
            assert old[name].tobytes() == new[name].tobytes(), (copy, name)
    assert np.array_equal(after["point_number"], np.arange(len(old))), copy
    assert records(before) == records(after), copy
    for field in ("version", "file_source_id", "uuid", "system_identifier", "are_points_compressed"):
        assert getattr(before.header, field) == getattr(after.header, field), (copy, field)
    for field in ("min_gps_time", "max_gps_time", "gps_time_offset"):
        assert getattr(before.header, field) == getattr(after.header, field), (copy, field)
    assert before.header.global_encoding.value == after.header.global_encoding.value, copy
    assert np.array_equal(before.header.scales, after.header.scales), copy
    assert np.array_equal(before.header.offsets, after.header.offsets), copy
    if len(old):
        assert np.array_equal(after.header.mins, after.xyz.min(axis=0)), copy
        assert np.array_equal(after.header.maxs, after.xyz.max(axis=0)), copy
    by_return = np.bincount(after.return_number, minlength=6)[1:6]
    assert np.array_equal(after.header.number_of_points_by_return[:5], by_return), copy
    print(copy.name)


def indexed(original: Path, copy: Path) -> None:
    whole = laspy.read(copy)
    assert copy.read_bytes()[377:381] == b"copc", copy
    with laspy.CopcReader.open(original) as before, laspy.CopcReader.open(copy) as after:
        assert sorted(after.query()["point_number"]) == list(range(len(whole))), copy
        low, middle = whole.header.mins, np.median(whole.xyz, axis=0)
        for query in ({"level": 0}, {"resolution": 30}, {"bounds": laspy.copc.Bounds(low[:2], middle[:2])}):
            old, new = before.query(**query), after.query(**query)
            assert len(new) > 0, (copy, query)
            assert sorted(zip(old.X, old.Y, old.Z, strict=True)) == sorted(zip(new.X, new.Y, new.Z, strict=True))
            assert np.array_equal(whole.X[new["point_number"]], new.X), (copy, query)
    print(copy.name)


def newest(folder: Path) -> None:
    las = laspy.LasData(laspy.LasHeader(version="1.5", point_format=6))
    las.header.global_encoding.gps_time_offset = True
    las.header.gps_time_offset = 1400
    las.xyz = np.array([[5, 6, 1], [7, 8, 2], [9, 9, 3]])
    las.gps_time = [70, 80, 90]
    for name in ("newest.las", "newest.laz"):
        las.write(folder / name)


def main() -> None:
    verb, *words = sys.argv[1:]
    paths = [Path(word) for word in words]
    if verb == "recompress":
        recompress(paths[0])
    elif verb == "newest":
        newest(paths[0])
    else:
        for original, copy in zip(paths[::2], paths[1::2], strict=True):
            {"kept": kept, "indexed": indexed}[verb](original, copy)


if __name__ == "__main__":
    main()
