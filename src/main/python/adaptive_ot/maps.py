"""Optimal transport maps on arrays, in scikit-learn's style."""

from __future__ import annotations

import json
import os
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from adaptive_ot import _launcher, _tables
from adaptive_ot.errors import ConvergenceWarning, InputError, InputWarning
from adaptive_ot.results import framed

WEIGHT = "aot_weight"


class OptimalMap:
    """The map that moves one sample onto another at the least cost (Essid, Laefer and Tabak, 2019).

    Points are rows. Two pandas tables pair their columns by name, and anything else by position. Each call starts a
    JVM, so pass many points at a time. A fitted map can be pickled.

    Args:
        preset, cost, seed, partial: As the flags of `aot fit`. None leaves one at its default.
        options: Its other flags, as in `{"gaussians": 0}`.

    Attributes:
        converged_: Whether the fit converged. If not, `fit` has warned.
        summary_: The content of the model's summary.json, such as `wasserstein` and `kl`.
    """

    PARAMS = ("preset", "cost", "seed", "partial", "options")

    def __init__(
        self,
        *,
        preset: str | None = None,
        cost: str | None = None,
        seed: int | None = None,
        partial: bool = False,
        options: dict[str, Any] | None = None,
    ) -> None:
        self.preset, self.cost, self.seed, self.partial, self.options = preset, cost, seed, partial, options

    def fit(
        self, X: ArrayLike, y: ArrayLike, source_weight: ArrayLike | None = None, target_weight: ArrayLike | None = None
    ) -> OptimalMap:
        """Fits the map from the source X to the target y. They may differ in their number of rows."""
        names = _names(X)
        source, target = _tables.matrix(X, "The source"), _tables.matrix(_by_name(y, names), "The target")
        if source.shape[1] != target.shape[1]:
            raise InputError(
                f"The source has {source.shape[1]} columns and the target {target.shape[1]}. Points are rows."
            )
        columns = names or [f"x{k}" for k in range(source.shape[1])]
        weighted = source_weight is not None or target_weight is not None
        flags = {**self.get_params(), "options": None, **(self.options or {})}
        with TemporaryDirectory(prefix="adaptive-ot-") as scratch:
            files = {name: Path(scratch, f"{name}.parquet") for name in ("source", "target")}
            for name, points, weights in (("source", source, source_weight), ("target", target, target_weight)):
                table = pd.DataFrame(points, columns=columns)
                if weighted:
                    table[WEIGHT] = 1.0 if weights is None else _weights(weights, len(points), name)
                table.to_parquet(files[name], index=False)
            flags |= {
                **files,
                "model": Path(scratch, "model"),
                "columns": columns,
                "weight": WEIGHT if weighted else None,
            }
            notes = _launcher.run("fit", flags, {file: f"the {name}" for name, file in files.items()})
            self._read(flags["model"])
        for note in notes:
            if self.converged_ or self.summary_["reason"] not in note:
                warnings.warn(note, InputWarning, stacklevel=2)
        if not self.converged_:
            warnings.warn(f"The fit did not converge. {self.summary_['reason']}", ConvergenceWarning, stacklevel=2)
        return self

    def transform(self, X: ArrayLike, time: float = 1.0) -> NDArray[np.float64]:
        """The images of some points. A time below 1 gives the displacement interpolant."""
        return self._images(X, time=time)

    def inverse_transform(self, X: ArrayLike, time: float = 1.0) -> NDArray[np.float64]:
        """The points whose images at that time these are."""
        return self._images(X, time=time, inverse=True)

    def fit_transform(self, X: ArrayLike, y: ArrayLike, **weights: ArrayLike) -> NDArray[np.float64]:
        """Fits the map, and returns the source's images."""
        return self.fit(X, y, **weights).transform(X)

    def kept(self, X: ArrayLike) -> NDArray[np.float64]:
        """For each source point, the share of its mass that has a counterpart. Only a partial map gives less than 1."""
        applied = self._apply(X)
        return (
            applied["kept"].to_numpy(float)
            if "kept" in applied.columns[self.n_features_in_ :]
            else np.ones(len(applied))
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a new folder for `load`, `aot apply` and `AdaptiveTransportModel.load`."""
        self._require_fit()
        folder = Path(path)
        if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise InputError(f"{path} is in use. Choose a new or empty folder.")
        for name in sorted(self._files, key=lambda name: name == "_SUCCESS"):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(self._files[name])

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> OptimalMap:
        """Reads what `save`, `aot fit` or the Java library has saved. Its parameters are in `summary_`."""
        loaded = cls()
        try:
            loaded._read(Path(path))
        except (OSError, ValueError, KeyError) as cause:
            raise InputError(f"{path} is not the folder of a whole model.") from cause
        if not loaded.converged_:
            warnings.warn(f"The fit of {path} did not converge.", ConvergenceWarning, stacklevel=2)
        return loaded

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.PARAMS}

    def set_params(self, **params: Any) -> OptimalMap:
        for name, value in params.items():
            if name not in self.PARAMS:
                raise InputError(f"There is no parameter {name!r}. There are {', '.join(self.PARAMS)}.")
            setattr(self, name, value)
        return self

    def __sklearn_tags__(self) -> Any:
        from sklearn.utils import Tags, TargetTags, TransformerTags

        return Tags(estimator_type=None, target_tags=TargetTags(required=True), transformer_tags=TransformerTags())

    def __repr__(self) -> str:
        given = (
            f"{name}={value!r}" for name, value in self.get_params().items() if value is not None and value is not False
        )
        return f"OptimalMap({', '.join(given)})"

    def _repr_html_(self) -> str | None:
        page = getattr(self, "_files", {}).get("report.html")
        return page and framed(page.decode())

    def _read(self, folder: Path) -> None:
        model = json.loads((folder / "model.json").read_bytes())
        self._files = {str(file.relative_to(folder)): file.read_bytes() for file in folder.rglob("*") if file.is_file()}
        self._columns: list[str] = model["columns"]
        self.n_features_in_ = len(self._columns)
        self.converged_: bool = model["converged"]
        self.summary_: dict[str, Any] = json.loads(self._files.get("summary.json", b"{}"))

    def _require_fit(self) -> None:
        if not hasattr(self, "_files"):
            raise InputError("This map has not been fitted. Call fit first.")

    def _images(self, X: ArrayLike, **flags: Any) -> NDArray[np.float64]:
        images = self._apply(X, **flags)[[f"mapped_{column}" for column in self._columns]].to_numpy(float, copy=True)
        return images[:, 0] if np.ndim(X) == 1 else images

    def _apply(self, X: ArrayLike, **flags: Any) -> pd.DataFrame:
        self._require_fit()
        numbered = self._columns == [f"x{k}" for k in range(self.n_features_in_)]
        points = _tables.matrix(X if numbered else _by_name(X, self._columns), "The input")
        if points.shape[1] != self.n_features_in_:
            raise InputError(
                f"The map takes {self.n_features_in_} columns, and the input has {points.shape[1]}. Points are rows."
            )
        with TemporaryDirectory(prefix="adaptive-ot-") as scratch:
            model, given, mapped = (Path(scratch, name) for name in ("model", "input.parquet", "output.parquet"))
            self.save(model)
            pd.DataFrame(points, columns=self._columns).to_parquet(given, index=False)
            _launcher.run(
                "apply",
                {**flags, "model": model, "input": given, "output": mapped},
                {given: "the input", model: "the map"},
            )
            return _tables.tiles(mapped)


def fit(source: ArrayLike, target: ArrayLike, **options: Any) -> OptimalMap:
    """A fitted `OptimalMap`. The options are the flags of `aot fit`, `source_weight` and `target_weight`."""
    weights = {name: options.pop(name, None) for name in ("source_weight", "target_weight")}
    params = {name: options.pop(name) for name in OptimalMap.PARAMS[:-1] if name in options}
    return OptimalMap(**params, options=options or None).fit(source, target, **weights)


def _names(points: Any) -> list[str] | None:
    named = isinstance(points, pd.DataFrame) and all(isinstance(column, str) for column in points)
    if named and any("," in column for column in points):
        raise InputError(f"A column's name may not hold a comma, as one of {list(points)} does.")
    return list(points) if named else None


def _by_name(points: Any, names: list[str] | None) -> Any:
    own = _names(points)
    if names is None or own is None:
        return points
    if sorted(own) != sorted(names):
        raise InputError(f"The columns {own} are not {names}. Rename them, or pass an array to pair them by position.")
    return points[names]


def _weights(weights: ArrayLike, rows: int, name: str) -> NDArray[np.float64]:
    column = _tables.matrix(weights, f"{name}_weight")
    if column.shape != (rows, 1):
        raise InputError(f"{name}_weight must have one number for each of the {rows:,} rows.")
    return column[:, 0]
