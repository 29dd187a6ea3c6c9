"""Comparing two surveys, or many."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Iterable, Mapping
from contextlib import nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any, TypeAlias, overload

from adaptive_ot import _launcher
from adaptive_ot.errors import InputError, InputWarning, NotConvergedError
from adaptive_ot.results import EPOCHS, ChangeResult, SeriesResult, SparkChangeResult

if TYPE_CHECKING:
    from laspy import LasData
    from numpy.typing import ArrayLike
    from pyspark.sql import DataFrame, SparkSession

    Location = str | os.PathLike[str]
    Epoch: TypeAlias = Location | ArrayLike | LasData | Iterable[Location | ArrayLike | LasData]


@overload
def change(
    before: Location, after: Location, out: Location, *, spark: SparkSession, **options: Any
) -> SparkChangeResult: ...
@overload
def change(before: DataFrame, after: DataFrame, out: Location, **options: Any) -> SparkChangeResult: ...
@overload
def change(before: Epoch, after: Epoch, out: Location | None = None, **options: Any) -> ChangeResult: ...
def change(before: Any, after: Any, out: Any = None, *, spark: Any = None, **options: Any) -> Any:
    """Finds what moved, vanished and appeared between two surveys.

    Args:
        before, after: Each a file, folder or glob, an array of shape (n, 3), a pandas table or structured array
            with x, y and z, a laspy object, or a list of tiles. Or both Spark DataFrames with those columns.
        out: The folder for the result. Without Spark, the default is a temporary one that lives as long as the result.
        spark: The session in which to compare two paths. DataFrames bring their own.
        options: The flags of `aot change`, as in `max_shift=2, align=True, crs="EPSG:32633", overwrite=True`.

    Raises:
        InputError: for bad arguments or input.
        NotConvergedError: if the registration cannot be trusted.
    """
    result: ChangeResult | SparkChangeResult
    if spark is not None or _is_spark(before) or _is_spark(after):
        result = _in_session(spark, before, after, out, options)
        notes = list(result._java.warnings())
    else:
        result, notes = _in_process(before, after, out, options)
    _tell(result, notes)
    return result


def series(epochs: Location | Iterable[Epoch] | Mapping[Any, Epoch], out: Location, **options: Any) -> SeriesResult:
    """Follows a site over many epochs. Called again with more, it compares only the new ones.

    Args:
        epochs: In time order, each as `change` takes it. Or one glob. Or a dictionary of arrays by date or name.
        out: The folder that keeps the series.
        options: The flags of `aot series`, as in `skip_bad_epochs=True`.

    Raises:
        InputError: for bad arguments or input.
        NotConvergedError: if an epoch's registration cannot be trusted.
    """
    _launcher.spark_home()
    from adaptive_ot import _epochs

    _require_local(out)
    given = _epochs.named([epochs] if _is_path(epochs) else epochs)
    folder = Path(os.path.abspath(out))
    with nullcontext(folder) if all(map(_is_path, given.values())) else _epochs.beside(folder) as scratch:
        paths = [[_epochs.stage(epoch, name, scratch)[0]] for name, epoch in given.items()]
        flags = {**options, "epochs": paths, "out": folder}
        notes = _launcher.run("series", flags, {scratch / name: name for name in given})
    result = SeriesResult(out)
    _tell(result, notes)
    return result


def _tell(result: ChangeResult | SeriesResult | SparkChangeResult, notes: list[str]) -> None:
    if not result.converged:
        why = " ".join(notes)
        raise NotConvergedError(
            f"The comparison did not converge. {why} This error's .result holds what was found.", result
        )
    for note in notes:
        warnings.warn(note, InputWarning, stacklevel=3)


def _require_local(out: Any) -> None:
    if out is not None and "://" in os.fspath(out):
        raise InputError(f"{out} is not on this machine. Use the aot command, or pass spark= to change.")


def _is_spark(epoch: Any) -> bool:
    return "pyspark.sql" in sys.modules and isinstance(epoch, sys.modules["pyspark.sql"].DataFrame)


def _is_path(epoch: Any) -> bool:
    return isinstance(epoch, str | os.PathLike)


def _in_process(before: Any, after: Any, out: Any, options: dict[str, Any]) -> tuple[ChangeResult, list[str]]:
    _launcher.spark_home()
    from adaptive_ot import _epochs

    _require_local(out)
    keeper = TemporaryDirectory(prefix="adaptive-ot-") if out is None else None
    folder = Path(keeper.name, "change") if keeper else Path(out).absolute()
    with TemporaryDirectory(prefix="adaptive-ot-") as scratch:
        staged = {
            name: _epochs.stage(one, name, Path(scratch)) for name, one in zip(EPOCHS, (before, after), strict=True)
        }
        given = {name: rows for name, (_, rows) in staged.items() if rows is not None}
        # Where the tiles only carry results back to the caller's rows, LAS is the faster to write.
        usual = "las" if keeper and len(given) == len(EPOCHS) else "parquet"
        flags = {"format": usual, **options, **{name: path for name, (path, _) in staged.items()}, "out": folder}
        notes = _launcher.run("change", flags, {Path(scratch, name): name for name in EPOCHS})
    return ChangeResult(folder, _given=given, _keeper=keeper), notes


def _in_session(spark: Any, before: Any, after: Any, out: Any, options: dict[str, Any]) -> SparkChangeResult:
    from pyspark.errors import IllegalArgumentException

    from adaptive_ot._jvm import java_class

    frames = _is_spark(before) and _is_spark(after)
    if not frames and not (_is_path(before) and _is_path(after)):
        raise InputError("In a Spark session, pass two DataFrames or two paths.")
    if out is None:
        raise InputError("In a Spark session, change needs out: a folder that the driver and all executors see.")
    spark = before.sparkSession if frames else spark
    job = java_class("SurveyChange")()
    try:
        for name, value in _launcher.settings(options):
            job = getattr(job, "with")(name, value)
        if frames:
            job.run(before._jdf, after._jdf, os.fspath(out))
        else:
            job.run(spark._jsparkSession, os.fspath(before), os.fspath(after), os.fspath(out))
    except IllegalArgumentException as refusal:
        raise InputError(str(refusal)) from None
    except Exception as failure:
        thrown = getattr(failure, "java_exception", None)
        if thrown is None or thrown.getClass().getSimpleName() != "NotConvergedException":
            raise
    return SparkChangeResult(spark, out)
