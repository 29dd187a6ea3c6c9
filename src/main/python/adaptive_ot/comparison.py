"""Whether two samples differ, by how much, in which columns and where."""

from __future__ import annotations

import json
import os
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from adaptive_ot import _launcher, _tables
from adaptive_ot.errors import InputWarning
from adaptive_ot.results import framed


@dataclass(frozen=True)
class Comparison:
    """What `compare` found. `summary` is the content of summary.json."""

    summary: dict[str, Any]
    _model: bytes = field(repr=False)
    _report: str = field(repr=False)

    @property
    def p_value(self) -> float:
        """The chance of such evidence between two draws of one source."""
        return float(self.summary["p_value"])

    @property
    def columns(self) -> dict[str, float]:
        """Each column's share of the difference, the largest first."""
        return {column["name"]: column["share"] for column in self.summary["columns"]}

    def log_ratio(self, rows: Any) -> NDArray[np.float64]:
        """For each row of an array or a table: positive where the source is denser than the target."""
        names = json.loads(self._model)["columns"]
        with TemporaryDirectory(prefix="adaptive-ot-") as scratch:
            model, file, scores = (Path(scratch, name) for name in ("model.json", "rows.parquet", "scores.parquet"))
            model.write_bytes(self._model)
            table = _table(rows, "The input")
            if not isinstance(rows, pd.DataFrame) and table.shape[1] == len(names):
                table.columns = pd.Index(names)
            table.to_parquet(file, index=False)
            flags = {"model": model, "input": file, "output": scores}
            _launcher.run("apply", flags, {file: "the input", model: "the comparison"})
            return _tables.tiles(scores)["log_ratio"].to_numpy(dtype=float)

    def __repr__(self) -> str:
        return "\n".join(self.summary["findings"])

    def _repr_html_(self) -> str:
        return framed(self._report)


def compare(source: Any, target: Any, *, model: str | os.PathLike[str] | None = None, **options: Any) -> Comparison:
    """Compares two arrays, pandas tables or paths. The options are the flags of `aot compare`.

    Args:
        model: A folder in which to keep the model, the summary and the report.
    """
    with TemporaryDirectory(prefix="adaptive-ot-") as scratch:
        samples, names = {"source": source, "target": target}, {}
        for side, sample in samples.items():
            if not isinstance(sample, str | os.PathLike):
                samples[side] = file = Path(scratch, f"{side}.parquet")
                names[file] = f"the {side}"
                _table(sample, f"The {side}").to_parquet(file, index=False)
        folder = Path(scratch, "model") if model is None else Path(model)
        for note in _launcher.run("compare", {**options, **samples, "model": folder}, names):
            warnings.warn(note, InputWarning, stacklevel=2)
        summary, report = ((folder / name).read_text("utf-8") for name in ("summary.json", "report.html"))
        for file, name in names.items():
            summary, report = summary.replace(str(file), name), report.replace(str(file), name)
        return Comparison(json.loads(summary), (folder / "model.json").read_bytes(), report)


def _table(sample: Any, name: str) -> pd.DataFrame:
    if isinstance(sample, pd.DataFrame):
        return sample.rename(columns=lambda column: column if isinstance(column, str) else f"x{column}")
    return pd.DataFrame(_tables.matrix(sample, name)).add_prefix("x")
