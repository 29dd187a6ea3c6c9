"""What a comparison or a series has found."""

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
    from numpy.typing import ArrayLike
    from pyspark.sql import DataFrame, SparkSession

EPOCHS = ("before", "after")
SUMMARY_VERSION = 1


def framed(page: str) -> str:
    """A whole page inside a notebook's cell, where neither can disturb the other."""
    style = "width:100%;height:900px;border:0;background:#fff"
    return f'<iframe sandbox="allow-scripts allow-downloads" style="{style}" srcdoc="{html.escape(page)}"></iframe>'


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
        found = ", ".join(
            f"{key} {self.summary[key]}" for key in ("offset", "places", "objects") if key in self.summary
        )
        return f"<{type(self).__name__} {self.summary['status']}: {found}>"


class _LocalResult(_Result):
    def __init__(self, path: str | os.PathLike[str], kind: str, mark: str) -> None:
        """`mark` is a folder that only this kind of result has."""
        self.path = Path(path).absolute()
        if not (self.path / "_SUCCESS").exists() or not (self.path / mark).is_dir():
            raise InputError(f"{path} is not the folder of a finished {kind}.")
        self.summary = self._json("summary.json")
        if self.summary["version"] > SUMMARY_VERSION:
            raise InputError(f"{path} was written by a later release. Use a newer adaptive-ot.")

    @cached_property
    def objects(self) -> pd.DataFrame:
        """A row for each object: its id, its properties, and its geometry as GeoJSON text."""
        from adaptive_ot import _tables

        return _tables.objects(self._json("objects.geojson")["features"], self.path / "objects.csv")

    @property
    def report(self) -> str:
        return (self.path / "report.html").read_text(encoding="utf-8")

    def _json(self, name: str) -> Any:
        try:
            return json.loads((self.path / name).read_bytes())
        except (OSError, ValueError) as cause:
            raise InputError(f"{self.path / name} is damaged. Compare the surveys again.") from cause


class ChangeResult(_LocalResult):
    """The folder of a finished comparison on this machine, as pandas tables. Lengths are in metres."""

    def __init__(
        self, path: str | os.PathLike[str], *, _given: Mapping[str, Any] | None = None, _keeper: object = None
    ) -> None:
        super().__init__(path, "comparison", "before")
        self._given, self._keeper = _given or {}, _keeper

    @cached_property
    def before(self) -> pd.DataFrame:
        """The first epoch's points in their order, with dx, dy, dz, distance, lod, change and the uncertainties."""
        return self._points("before")

    @cached_property
    def after(self) -> pd.DataFrame:
        """The same for the second epoch."""
        return self._points("after")

    def _points(self, epoch: str) -> pd.DataFrame:
        from adaptive_ot import _tables

        if self.summary["settings"]["format"] != "parquet":
            if epoch in self._given:
                return _tables.joined(self._given[epoch], _tables.las_results(self.path / epoch / "points.las"))
            raise InputError(
                f"The tiles in {self.path / epoch} are LAS. Read them with laspy, or compare with the format parquet."
            )
        found = _tables.tiles(self.path / epoch)
        return _tables.joined(self._given[epoch], found) if epoch in self._given else found


class SeriesResult(_LocalResult):
    """The folder of a series on this machine, as pandas tables. Lengths are in metres."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        super().__init__(path, "series", "places")

    @cached_property
    def places(self) -> pd.DataFrame:
        """The first epoch's points, indexed by their number, with their trends, onsets and rates."""
        from adaptive_ot import _tables

        return _tables.tiles(self.path / "places").set_index("place")

    def histories(self, places: ArrayLike | None = None) -> pd.DataFrame:
        """A row for each later epoch of one place, of some, or of all."""
        import numpy as np
        import pandas as pd

        wanted = None if places is None else [("place", "in", np.ravel(places).tolist() or [-1])]
        return pd.read_parquet(self.path / "histories", filters=wanted)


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
