"""The spark.ml Estimator and Model."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any

from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable
from pyspark.ml.wrapper import JavaEstimator, JavaModel, JavaWrapper
from pyspark.sql import DataFrame

from adaptive_ot._jvm import java_class
from adaptive_ot._params import TransportParams


@dataclass(frozen=True)
class TransportSummary:
    """How a fit went. The distance is in the data's units, and the divergence in nats."""

    converged: bool
    reason: str
    wassersteinDistance: float
    klDivergence: float
    heldOutPoints: int
    sourcePoints: int
    targetPoints: int
    objectiveHistory: list[float]
    warnings: list[str]
    sourceKept: float = 1.0
    targetKept: float = 1.0


@dataclass(frozen=True)
class SparkComparison:
    """What `AdaptiveTransport.compare` found. `summary` is what `aot compare` writes to summary.json."""

    summary: dict[str, Any]
    _found: JavaWrapper

    def transform(self, rows: DataFrame) -> DataFrame:
        """The rows with `log_ratio`: positive where the source is denser than the target."""
        return self._found._call_java("transform", rows)


class _Reader(JavaMLReader[Any]):
    @classmethod
    def _load_java_obj(cls, clazz: Any) -> Any:
        return java_class(clazz.__name__)


class _Stage(TransportParams, JavaMLReadable[Any], JavaMLWritable):
    @classmethod
    def read(cls) -> JavaMLReader[Any]:
        return _Reader(cls)

    @classmethod
    def _from_java(cls, java_stage: Any) -> Any:
        stage = cls()
        stage._defaultParamMap.clear()  # they belong to the uid that is about to change
        stage._adopt(java_stage)
        return stage


class AdaptiveTransportModel(JavaModel, _Stage):
    """A fitted map. `transform` is lazy, keeps every column, adds the images, and takes streams too."""

    def __init__(self, java_model: Any = None) -> None:
        super().__init__()
        if java_model is not None:
            self._adopt(java_model)

    @classmethod
    def load(cls, path: str) -> AdaptiveTransportModel:
        """Reads a model that the library or `aot fit` has saved."""
        return cls.read().load(path)

    @property
    def hasSummary(self) -> bool:
        """False for a model that was loaded."""
        return self._call_java("hasSummary")

    @property
    def summary(self) -> TransportSummary:
        if not self.hasSummary:
            raise RuntimeError("A loaded model has no training summary.")
        fit = self._call_java("summary")
        return TransportSummary(
            fit.converged(),
            fit.reason(),
            fit.wassersteinDistance(),
            fit.klDivergence(),
            fit.heldOutPoints(),
            fit.sourcePoints(),
            fit.targetPoints(),
            list(fit.objectiveHistory()),
            list(fit.warnings()),
            fit.sourceKept(),
            fit.targetKept(),
        )


class AdaptiveTransport(JavaEstimator[AdaptiveTransportModel], _Stage):
    """Fits the optimal transport map from a source to a target.

    The target is a second DataFrame (`setTarget`), or the rows whose `labelCol` is 1 or true.

    >>> model = AdaptiveTransport(inputCols=["x", "y"]).setTarget(target).fit(source)
    >>> model.transform(source).columns
    ['x', 'y', 'mapped_x', 'mapped_y']
    """

    def __init__(
        self,
        *,
        inputCol: str | None = None,
        inputCols: list[str] | None = None,
        outputCol: str | None = None,
        outputCols: list[str] | None = None,
        handleInvalid: str | None = None,
        inverse: bool | None = None,
        time: float | None = None,
        weightCol: str | None = None,
        labelCol: str | None = None,
        preset: str | None = None,
        cost: str | None = None,
        seed: int | None = None,
        partial: bool | None = None,
        strays: float | None = None,
        keptCol: str | None = None,
        layers: int | None = None,
        gaussians: int | None = None,
        family: str | None = None,
        lambda_: float | None = None,
        epsilon: float | None = None,
        sweeps: int | None = None,
        steps: int | None = None,
        start: str | None = None,
        firstAdversary: str | None = None,
        objective: str | None = None,
        update: str | None = None,
        schedule: str | None = None,
    ) -> None:
        given = {name: value for name, value in locals().items() if name not in ("self", "__class__")}
        super().__init__()
        self._adopt(java_class("AdaptiveTransport")())
        self.setParams(**given)

    @classmethod
    def load(cls, path: str) -> AdaptiveTransport:
        return cls.read().load(path)

    def setParams(self, **values: Any) -> AdaptiveTransport:
        """Sets Params by the constructor's keywords."""
        for name, value in values.items():
            if value is not None:
                self._put(name.rstrip("_"), value)
        return self

    def setTarget(self, target: DataFrame) -> AdaptiveTransport:
        """The target is data and no Param: it is not saved, nor sent through a Pipeline's earlier stages."""
        self._call_java("setTarget", target)
        return self

    def compare(self, source: DataFrame) -> SparkComparison:
        """Compares the source with the target, which are given as for `fit`."""
        self._transfer_params_to_java()
        found = self._call_java("compare", source)
        return SparkComparison(json.loads(found.summaryJson()), JavaWrapper(found))

    def setWeightCol(self, value: str) -> AdaptiveTransport:
        return self._put("weightCol", value)

    def setLabelCol(self, value: str) -> AdaptiveTransport:
        return self._put("labelCol", value)

    def setPreset(self, value: str) -> AdaptiveTransport:
        return self._put("preset", value)

    def setCost(self, value: str) -> AdaptiveTransport:
        return self._put("cost", value)

    def setSeed(self, value: int) -> AdaptiveTransport:
        return self._put("seed", value)

    def setPartial(self, value: bool) -> AdaptiveTransport:
        return self._put("partial", value)

    def setStrays(self, value: float) -> AdaptiveTransport:
        return self._put("strays", value)

    def setLayers(self, value: int) -> AdaptiveTransport:
        return self._put("layers", value)

    def setGaussians(self, value: int) -> AdaptiveTransport:
        return self._put("gaussians", value)

    def setFamily(self, value: str) -> AdaptiveTransport:
        return self._put("family", value)

    def setLambda(self, value: float) -> AdaptiveTransport:
        return self._put("lambda", value)

    def setEpsilon(self, value: float) -> AdaptiveTransport:
        return self._put("epsilon", value)

    def setSweeps(self, value: int) -> AdaptiveTransport:
        return self._put("sweeps", value)

    def setSteps(self, value: int) -> AdaptiveTransport:
        return self._put("steps", value)

    def setStart(self, value: str) -> AdaptiveTransport:
        return self._put("start", value)

    def setFirstAdversary(self, value: str) -> AdaptiveTransport:
        return self._put("firstAdversary", value)

    def setObjective(self, value: str) -> AdaptiveTransport:
        return self._put("objective", value)

    def setUpdate(self, value: str) -> AdaptiveTransport:
        return self._put("update", value)

    def setSchedule(self, value: str) -> AdaptiveTransport:
        return self._put("schedule", value)

    def _create_model(self, java_model: Any) -> AdaptiveTransportModel:
        return AdaptiveTransportModel(java_model)
