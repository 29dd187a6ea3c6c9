"""What a comparison has found."""

from __future__ import annotations

import html
import json
import os
from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from adaptive_ot.errors import InputError

if TYPE_CHECKING:
    import pandas as pd
    from pyspark.sql import DataFrame, SparkSession

EPOCHS = ("before", "after")
SUMMARY_VERSION = 1


def framed(page: str) -> str:
    """A whole page inside a notebook's cell, where neither can disturb the other."""
    style = "width:100%;height:900px;border:0;background:#fff"
    return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(page)}"></iframe>'


class _Result(ABC):
    summary: dict[str, Any]
    """The content of summary.json."""

    @property
    @abstractmethod
    def report(self) -> str:
        """One HTML page that needs no network. A notebook shows it for the result itself."""

    @property
    def converged(self) -> bool:
        """Whether the registration can be trusted."""
        return bool(self.summary["status"] == "done")

    def _repr_html_(self) -> str:
        return framed(self.report)

    def __repr__(self) -> str:
        status, offset, objects = (self.summary[key] for key in ("status", "offset", "objects"))
        return f"<{type(self).__name__} {status}: offset {offset}, objects {objects}>"


class ChangeResult(_Result):
    """The folder of a finished comparison on this machine, as pandas tables. Lengths are in metres."""

    def __init__(
        self, path: str | os.PathLike[str], *, _given: Mapping[str, Any] | None = None, _keeper: object = None
    ) -> None:
        self.path = Path(path).absolute()
        self._given, self._keeper = _given or {}, _keeper
        if not (self.path / "_SUCCESS").exists() or not (self.path / "objects.geojson").exists():
            raise InputError(f"{path} is not the folder of a finished comparison.")
        self.summary = self._json("summary.json")
        if self.summary["version"] > SUMMARY_VERSION:
            raise InputError(f"{path} was written by a later release. Use a newer adaptive-ot.")

    @cached_property
    def before(self) -> pd.DataFrame:
        """The first epoch's points in their order, with dx, dy, dz, distance, lod, change and the uncertainties."""
        return self._points("before")

    @cached_property
    def after(self) -> pd.DataFrame:
        """The same for the second epoch."""
        return self._points("after")

    @cached_property
    def objects(self) -> pd.DataFrame:
        """A row for each object, the largest first: its id, its properties, and its geometry as GeoJSON text."""
        from adaptive_ot import _tables

        return _tables.objects(self._json("objects.geojson")["features"])

    @property
    def report(self) -> str:
        return (self.path / "report.html").read_text(encoding="utf-8")

    def _points(self, epoch: str) -> pd.DataFrame:
        from adaptive_ot import _tables

        if self.summary["settings"]["format"] != "parquet":
            raise InputError(
                f"The tiles in {self.path / epoch} are LAS. Read them with laspy, or compare with the format parquet."
            )
        found = _tables.tiles(self.path / epoch)
        return _tables.joined(self._given[epoch], found) if epoch in self._given else found

    def _json(self, name: str) -> Any:
        try:
            return json.loads((self.path / name).read_bytes())
        except (OSError, ValueError) as cause:
            raise InputError(f"{self.path / name} is damaged. Compare the surveys again.") from cause


class SparkChangeResult(_Result):
    """The folder of a finished comparison on any file system, as Spark DataFrames. Lengths are in metres."""

    def __init__(self, spark: SparkSession, path: str | os.PathLike[str]) -> None:
        from pyspark.errors import IllegalArgumentException

        from adaptive_ot._jvm import java_class

        try:
            self._java = java_class("ChangeResult").open(spark._jsparkSession, os.fspath(path))
        except IllegalArgumentException as refusal:
            raise InputError(str(refusal)) from None
        self._spark = spark
        self.path: str = self._java.path()
        self.summary = json.loads(self._java.summaryJson())

    @cached_property
    def before(self) -> DataFrame:
        """The first epoch's points with dx, dy, dz, distance, lod, change and the uncertainties."""
        return self._frame(self._java.before())

    @cached_property
    def after(self) -> DataFrame:
        """The same for the second epoch."""
        return self._frame(self._java.after())

    @cached_property
    def objects(self) -> DataFrame:
        """A row for each object: its id, its properties, and its geometry as GeoJSON text."""
        return self._frame(self._java.objects())

    @property
    def report(self) -> str:
        return str(self._java.report())

    def _frame(self, java: Any) -> DataFrame:
        from pyspark.sql import DataFrame

        return DataFrame(java, self._spark)
