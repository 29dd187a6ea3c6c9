"""Arrays and pandas tables on their way to the command line and back, as Parquet."""

from __future__ import annotations

import json
import re
import struct
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from adaptive_ot.errors import InputError

COORDINATES = ["x", "y", "z"]
ATTRIBUTES = ["classification", "return_number", "number_of_returns", "withheld"]
RESULTS = ["dx", "dy", "dz", "distance", "lod", "change", "dxy_uncertainty", "dz_uncertainty"]
TEXTS = ("kind", "type", "_name", "_date", "part_list", "geometry")  # how the names of columns without numbers end


def matrix(values: Any, name: str) -> NDArray[np.float64]:
    """Finite numbers with a point in each row. A flat array holds points on a line."""
    try:
        given = np.ma.filled(values.astype(float), np.nan) if np.ma.isMaskedArray(values) else values
        numbers: NDArray[np.float64] = np.asarray(given)
        if numbers.dtype.kind not in "biuf" or numbers.ndim not in (1, 2) or not numbers.size:
            from sklearn.utils.validation import check_array  # takes a second to load

            numbers = check_array(given, dtype=np.float64, ensure_2d=False, ensure_all_finite=False)
    except ValueError as cause:
        raise InputError(f"{name} must hold real numbers, with a point in each row. {cause}") from None
    numbers = numbers.astype(float, copy=False).reshape(len(numbers), -1)
    bad = np.unique(np.flatnonzero(~np.isfinite(numbers)) // numbers.shape[1])
    if len(bad):
        raise InputError(
            f"{name} has a missing or infinite value in row {bad[0]} ({len(bad):,} in all). Drop such rows."
        )
    return numbers


def points(epoch: Any, name: str) -> pd.DataFrame:
    """A copy of an epoch as a table that has x, y and z, in any letter case."""
    if isinstance(epoch, pd.DataFrame | dict) or getattr(getattr(epoch, "dtype", None), "names", None):
        table = pd.DataFrame(epoch).copy()
        if any([str(column).lower() for column in table].count(axis) != 1 for axis in COORDINATES):
            raise InputError(f"{name} needs the columns x, y and z, once each. It has {list(table)}.")
        matrix(_compared(table), name)
        return table
    numbers = matrix(epoch, name)
    if numbers.shape[1] != len(COORDINATES):
        raise InputError(
            f"{name} must have the shape (n, 3), not {numbers.shape}. For classes, pass a table with named columns."
        )
    return pd.DataFrame(numbers.copy(), columns=COORDINATES)


def _compared(table: pd.DataFrame) -> pd.DataFrame:
    lower = table.rename(columns=lambda column: str(column).lower())
    return lower[[column for column in COORDINATES + ATTRIBUTES if column in lower]]


def write_points(table: pd.DataFrame, file: Path) -> None:
    _compared(table).astype(float).to_parquet(file, index=False, compression=None, use_dictionary=False)


def parts(folder: Path) -> list[Path]:
    """The Parquet files below a folder, with numbers in their names taken as numbers."""

    def order(file: Path) -> list[Any]:
        return [int(piece) if k % 2 else piece for k, piece in enumerate(re.split(r"([0-9]+)", str(file)))]

    return sorted((file for file in folder.rglob("*.parquet") if file.is_file()), key=order)


def tiles(folder: Path) -> pd.DataFrame:
    """An epoch's output, tile after tile."""
    return pd.concat(map(pd.read_parquet, parts(folder)), ignore_index=True)


def las_results(file: Path) -> pd.DataFrame:
    """The results in a LAS 1.4 tile of ours, where they end each record."""
    content = file.read_bytes()
    (start, length), (count,) = struct.unpack_from("<I5xH", content, 96), struct.unpack_from("<Q", content, 247)
    results = np.dtype([(name, "u1" if name == "change" else "<f4") for name in RESULTS])
    records = np.ndarray(count, results, content, start + length - results.itemsize, (length,))
    return pd.DataFrame(records).astype({"change": "int32"})


def joined(given: pd.DataFrame, found: pd.DataFrame) -> pd.DataFrame:
    """The caller's rows, index and columns, with the results beside them."""
    kept = given.rename(columns={name: f"{name}_input" for name in RESULTS})
    return kept.assign(**{name: found[name].to_numpy() for name in RESULTS})


def objects(features: list[dict[str, Any]], csv: Path) -> pd.DataFrame:
    """With the same columns whatever was found: those of the CSV file, which the first release did not write."""
    rows = [{"id": one["id"], **one["properties"], "geometry": json.dumps(one["geometry"])} for one in features]
    columns = [*pd.read_csv(csv, nrows=0), "part_list", "geometry"] if csv.exists() else None
    table = pd.DataFrame(rows, columns=columns)
    return table.assign(**{name: pd.to_numeric(table[name]) for name in table if not name.endswith(TEXTS)})
