"""What a notebook holds as an epoch, turned into the one path that a command takes."""

from __future__ import annotations

import datetime
import fcntl
import os
import re
import shutil
import sys
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from adaptive_ot import _tables
from adaptive_ot.errors import InputError

SIDECARS = [case(ending) for ending in (".prj", ".tfw", ".tifw", ".tiffw", ".wld") for case in (str.lower, str.upper)]


def stage(epoch: Any, name: str, scratch: Path) -> tuple[Any, pd.DataFrame | None]:
    """The epoch's path, and its rows if the results are to join them. Points in memory go to `scratch / name`."""
    if isinstance(epoch, str | os.PathLike):
        return epoch, None
    if isinstance(epoch, Iterator | set):
        epoch = list(epoch)
    many = isinstance(epoch, list | tuple) and len(epoch) > 0 and (_is_tile(epoch[0]) or _is_table(epoch[0]))
    parts = list(epoch) if many else [epoch]
    (folder := scratch / name).mkdir()
    if not any(map(_is_tile, parts)):
        tables = [_tables.points(part, name) for part in parts]
        rows = pd.concat(tables, ignore_index=True) if many else tables[0]
        _tables.write_points(rows, folder / "points.parquet")
        _stamp(folder / "points.parquet")
        return folder, rows
    for k, part in enumerate(parts):
        if _is_las(part):
            (part.read() if hasattr(part, "read") else part).write(folder / f"{k}.las")
            _stamp(folder / f"{k}.las")
        elif _is_tile(part) and os.path.isfile(part):
            _link(Path(part).absolute(), folder, k)
        else:
            raise InputError(f"{part!s:.200}, a tile of {name}, is neither a file on this machine nor a laspy object.")
    return folder, None


@contextmanager
def beside(out: Path) -> Iterator[Path]:
    """A scratch folder that is the same in each call, since a series knows its epochs by their paths."""
    folder = out.with_name(f".{out.name}-epochs")
    folder.mkdir(parents=True, exist_ok=True)
    handle = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"Another run is writing {out}. Wait for its end.") from None
        try:
            for left in folder.iterdir():  # by a run that was killed
                shutil.rmtree(left)
            yield folder
        finally:
            shutil.rmtree(folder)
    finally:
        os.close(handle)


def named(epochs: Any) -> dict[str, Any]:
    """A series' epochs by the names that those in memory get: a dictionary's keys, or else their numbers."""
    if not isinstance(epochs, Mapping):
        return {f"epoch {k + 1}": epoch for k, epoch in enumerate(epochs)}
    if any(isinstance(epoch, str | os.PathLike) for epoch in epochs.values()):
        raise InputError("A dictionary names epochs that are in memory. Pass paths as a list.")
    names = [_name(key) for key in epochs]
    if len(set(names)) < len(names):
        raise InputError(f"The epochs' names must differ, and they are {names}.")
    return dict(zip(names, epochs.values(), strict=True))


def _name(key: Any) -> str:
    text = key.strftime("%Y-%m-%d %H%M%S").removesuffix(" 000000") if isinstance(key, datetime.date) else str(key)
    return re.sub(r"[/:]|^[._]|^$", "-", text)


def _is_las(part: Any) -> bool:
    laspy = sys.modules.get("laspy")
    return laspy is not None and isinstance(part, laspy.LasData | laspy.LasReader)


def _is_tile(part: Any) -> bool:
    return isinstance(part, str | os.PathLike) or _is_las(part)


def _is_table(part: Any) -> bool:
    return getattr(part, "ndim", 0) == 2


def _stamp(file: Path) -> None:
    """A series knows a file by its size and time, so the time is made to stand for the content."""
    os.utime(file, (0, zlib.crc32(file.read_bytes()) >> 1))


def _link(tile: Path, folder: Path, number: int) -> None:
    """With its sidecars, and under its own name, for which a namesake needs a folder of its own."""
    stem = Path(tile.name.removesuffix(".gz")).stem
    if any((folder / name).exists() for name in (tile.name, *(stem + ending for ending in SIDECARS))):
        (folder := folder / str(number)).mkdir()
    for name in {tile.name, f"{tile.name}.aux.xml", f"{tile.name}.msk", *(stem + ending for ending in SIDECARS)}:
        if tile.with_name(name).exists() and not (folder / name).exists():  # a disk may ignore letter case
            (folder / name.lstrip(".")).symlink_to(tile.with_name(name))
