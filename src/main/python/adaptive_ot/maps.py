"""Optimal transport maps on arrays, as scikit-learn transformers."""

from __future__ import annotations

import hashlib
import json
import os
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, OneToOneFeatureMixin, TransformerMixin, clone
from sklearn.utils.validation import check_is_fitted, validate_data

from adaptive_ot import _launcher
from adaptive_ot._tables import matrix
from adaptive_ot.errors import ConvergenceWarning, InputError, InputWarning
from adaptive_ot.results import framed

Estimator = TypeVar("Estimator")
WEIGHT = "aot_weight"
NUMBERS_PER_CALL = 1 << 22
LEAST_NORMAL_ROWS = 1000


class OptimalMap(OneToOneFeatureMixin, TransformerMixin, BaseEstimator):
    """The map that moves one sample onto another at the least cost (Essid, Laefer and Tabak, 2019).

    Points are rows. Two pandas tables pair their columns by name, and anything else by position.

    Args:
        preset, cost, seed, partial: As the flags of `aot fit`. None leaves one at its default.
        options: Its other flags, as in `{"gaussians": 0}`.

    Attributes:
        converged_: Whether the fit converged. If not, `fit` has warned.
        summary_: The content of the model's summary.json, such as `wasserstein` and `kl`.
    """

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
        self,
        X: ArrayLike,
        y: ArrayLike | None = None,
        source_weight: ArrayLike | None = None,
        target_weight: ArrayLike | None = None,
        sample_weight: ArrayLike | None = None,
    ) -> OptimalMap:
        """Fits the map from the source X to the target sample y, which may have another number of rows.

        One label for each row, as a Pipeline passes, is no sample. With that or no y, the target is the standard
        normal. `sample_weight` is scikit-learn's name for `source_weight`.
        """
        source = matrix(X, "The source")
        if y is not None and np.asarray(X).ndim == 2 and np.asarray(y).shape == (len(source),):
            if source.shape[1] == 1:
                raise InputError("With n_features=1, y may be labels or the target. Pass a target as a column.")
            y = None
        return self._fit(X, y, sample_weight if source_weight is None else source_weight, target_weight)

    def transform(self, X: ArrayLike, time: float = 1.0) -> NDArray[np.float64]:
        """The images of some points. A time below 1 gives the displacement interpolant."""
        return self._shaped(X, self._apply(X, time))

    def inverse_transform(self, X: ArrayLike, time: float = 1.0) -> NDArray[np.float64]:
        """The points whose images at that time these are."""
        return self._shaped(X, self._apply(X, time, inverse=True))

    def kept(self, X: ArrayLike) -> NDArray[np.float64]:
        """For each source point, the share of its mass that has a counterpart. Only a partial map gives less than 1."""
        applied = self._apply(X, 0.0, kept=True)
        return applied[:, -1] if applied.shape[1] > self.n_features_in_ else np.ones(len(applied))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a new folder for `load`, `aot apply` and `AdaptiveTransportModel.load`."""
        check_is_fitted(self)
        folder = Path(path)
        if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise InputError(f"{path} is in use. Choose a new or empty folder.")
        for name in sorted(self._files, key=lambda name: name == "_SUCCESS"):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(self._files[name])

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> OptimalMap:
        """Reads what `save`, `aot fit` or the Java library has saved, with the parameters of its fit."""
        loaded = cls()
        try:
            loaded._read(Path(path))
        except (OSError, ValueError, KeyError) as cause:
            raise InputError(f"{path} is not the folder of a whole model.") from cause
        settings = dict(loaded.summary_.get("settings", {}))
        loaded.preset, loaded.cost = settings.pop("preset", None), settings.pop("cost", None)
        loaded.seed = int(settings.pop("seed")) if "seed" in settings else None
        loaded.partial, loaded.options = settings.pop("partial", "") == "true", settings or None
        loaded._name_features()
        if not loaded.converged_:
            warnings.warn(f"The fit of {path} did not converge.", ConvergenceWarning, stacklevel=2)
        return loaded

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        if "_columns" in state and "_sklearn_version" not in state:  # as release 0.1 pickled it
            self._name_features()

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "_files")

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        page = getattr(self, "_files", {}).get("report.html")
        return {"text/plain": repr(self), **({"text/html": framed(page.decode())} if page else {})}

    def _repr_html_(self) -> str | None:
        return self._repr_mimebundle_().get("text/html")

    def _fit(self, X: Any, y: Any, source_weight: Any, target_weight: Any) -> OptimalMap:
        names, source = _names(X), matrix(X, "The source")
        if y is None:
            if len(source) == 1:
                raise InputError("The source has 1 sample, which no map can spread into a normal distribution.")
            rows = max(len(source), LEAST_NORMAL_ROWS)
            y = np.random.default_rng(abs(self.seed or 0)).normal(size=(rows, source.shape[1]))
        target = matrix(_by_name(y, names), "The target")
        if source.shape[1] != target.shape[1]:
            raise InputError(
                f"The source has {source.shape[1]} columns and the target {target.shape[1]}. Points are rows."
            )
        columns = names or _numbered(source.shape[1])
        weighted = source_weight is not None or target_weight is not None
        flags = {**self.get_params(), "options": None, **(self.options or {})}
        with TemporaryDirectory(prefix="adaptive-ot-") as scratch:
            files = {name: Path(scratch, f"{name}.parquet") for name in ("source", "target")}
            for name, points, weights in (("source", source, source_weight), ("target", target, target_weight)):
                table = pd.DataFrame(points, columns=columns)
                if weighted:
                    table[WEIGHT] = 1.0 if weights is None else _weights(weights, len(points), name)
                table.to_parquet(files[name], index=False)
            model = Path(scratch, "model")
            flags |= {**files, "model": model, "columns": columns, "weight": WEIGHT if weighted else None}
            notes = _launcher.run("fit", flags, {file: f"the {name}" for name, file in files.items()})
            self._read(model)
        validate_data(self, X if names else source, skip_check_array=True)
        for note in notes:
            if self.converged_ or self.summary_["reason"] not in note:
                warnings.warn(note, InputWarning, stacklevel=3)
        if not self.converged_:
            warnings.warn(f"The fit did not converge. {self.summary_['reason']}", ConvergenceWarning, stacklevel=3)
        return self

    def _read(self, folder: Path) -> None:
        model = json.loads((folder / "model.json").read_bytes())
        self._files = {str(file.relative_to(folder)): file.read_bytes() for file in folder.rglob("*") if file.is_file()}
        self._columns: list[str] = model["columns"]
        self.n_features_in_ = len(self._columns)
        self.converged_: bool = model["converged"]
        self.summary_: dict[str, Any] = json.loads(self._files.get("summary.json", b"{}"))

    def _name_features(self) -> None:
        if self._columns != _numbered(self.n_features_in_):
            self.feature_names_in_ = np.array(self._columns, dtype=object)

    def _shaped(self, X: Any, images: NDArray[np.float64]) -> NDArray[np.float64]:
        return images[:, 0] if self.n_features_in_ == 1 and np.asarray(X).ndim == 1 else images

    def _apply(self, X: Any, time: float, *, inverse: bool = False, kept: bool = False) -> NDArray[np.float64]:
        check_is_fitted(self)
        try:
            if _names(X):  # before the numbers, since a wrong name may be why one is missing
                validate_data(self, X, reset=False, skip_check_array=True)
        except ValueError as cause:
            raise InputError(f"{cause} The map takes {self._columns}.") from None
        points = matrix(X, "The input")
        if points.shape[1] != self.n_features_in_:
            raise InputError(
                f"X has {points.shape[1]} features, but OptimalMap is expecting {self.n_features_in_} features as"
                " input. Reshape your data, so that points are rows."
            )
        if not 0 <= time <= 1:
            raise InputError(f"time must be from 0 to 1, not {time}.")
        key = hashlib.blake2b(self._files["model.json"]).hexdigest()
        request = {"model": key, "time": float(time), "inverse": inverse, "kept": kept}
        step = NUMBERS_PER_CALL // self.n_features_in_
        parts = [self._through(request, points[start : start + step]) for start in range(0, len(points), step)]
        return parts[0] if len(parts) == 1 else np.concatenate(parts)

    def _through(self, request: dict[str, Any], points: NDArray[np.float64]) -> NDArray[np.float64]:
        columns = np.ascontiguousarray(points.T, dtype="<f8")
        _, images = _launcher.ask(request, columns)
        if not images:  # the JVM does not have this map yet
            with TemporaryDirectory(prefix="adaptive-ot-") as scratch:
                Path(scratch, "model.json").write_bytes(self._files["model.json"])
                _, images = _launcher.ask({**request, "folder": scratch}, columns, {Path(scratch): "the map"})
        return np.frombuffer(images, "<f8").reshape(-1, len(points)).T


def fit(source: ArrayLike, target: ArrayLike, **options: Any) -> OptimalMap:
    """A fitted `OptimalMap`. The options are the flags of `aot fit`, `source_weight` and `target_weight`."""
    if target is None:
        raise InputError("The target is None. Pass a sample.")
    weights = [options.pop(name, None) for name in ("source_weight", "target_weight")]
    params = {name: options.pop(name) for name in ("preset", "cost", "seed", "partial") if name in options}
    return OptimalMap(**params, options=options or None)._fit(source, target, *weights)


def adapt(estimator: Estimator, source: ArrayLike, labels: ArrayLike, target: ArrayLike, **options: Any) -> Estimator:
    """Domain adaptation (Courty et al., 2017): a copy of the estimator that predicts on rows like the target's.

    It is trained on the labelled source, moved onto the unlabelled target. The options are those of `fit`.
    """
    moved: Any = fit(source, target, **options).set_output(transform="default").transform(source)
    if names := _names(target):
        moved = pd.DataFrame(moved, columns=_names(source) or names)[names]
    return clone(estimator).fit(moved, labels)


def _numbered(count: int) -> list[str]:
    return [f"x{k}" for k in range(count)]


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
    column = matrix(weights, f"{name}_weight")
    if column.shape != (rows, 1):
        raise InputError(f"{name}_weight must have one number for each of the {rows:,} rows.")
    return column[:, 0]
