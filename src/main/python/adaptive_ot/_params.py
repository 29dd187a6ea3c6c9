"""The Params of the Estimator and its Model. Their docs, defaults and validators are those of the Java classes."""

from __future__ import annotations

from typing import Any, TypeVar

from pyspark.ml.param import Param, TypeConverters
from pyspark.ml.wrapper import JavaParams

P = TypeVar("P", bound="TransportParams")

_CONVERTERS = {
    "BooleanParam": TypeConverters.toBoolean,
    "DoubleParam": TypeConverters.toFloat,
    "IntParam": TypeConverters.toInt,
    "LongParam": TypeConverters.toInt,
    "Param": TypeConverters.toString,
    "StringArrayParam": TypeConverters.toListString,
}


class TransportParams(JavaParams):
    """`explainParams()` describes each. `lambda` is a keyword, so that Param is `getParam("lambda")`."""

    inputCol: Param[str]
    inputCols: Param[list[str]]
    outputCol: Param[str]
    outputCols: Param[list[str]]
    handleInvalid: Param[str]
    inverse: Param[bool]
    time: Param[float]
    weightCol: Param[str]
    labelCol: Param[str]
    preset: Param[str]
    cost: Param[str]
    seed: Param[int]
    partial: Param[bool]
    strays: Param[float]
    keptCol: Param[str]
    layers: Param[int]
    gaussians: Param[int]
    family: Param[str]
    epsilon: Param[float]
    sweeps: Param[int]
    steps: Param[int]
    start: Param[str]
    firstAdversary: Param[str]
    objective: Param[str]
    update: Param[str]
    schedule: Param[str]

    def _adopt(self, java_object: Any) -> None:
        """Becomes the wrapper of a Java stage, with its uid, Params and values."""
        self._java_obj = java_object
        self.uid = java_object.uid()
        for param in java_object.params():
            convert: Any = _CONVERTERS[param.getClass().getSimpleName()]
            own: Param[Any] = Param(self, param.name(), param.doc(), convert)
            setattr(self, own.name, own)
            if java_object.hasDefault(param):
                self._setDefault(**{own.name: _plain(java_object.getDefault(param).get(), convert)})
        self._params = None  # PySpark caches the list
        self._transfer_params_from_java()

    def _put(self: P, name: str, value: Any) -> P:
        param = self.getParam(name)
        self._make_java_param_pair(param, param.typeConverter(value))  # Java's validator speaks now, not at the fit
        return self._set(**{name: value})

    def getInputCol(self) -> str:
        return self.getOrDefault("inputCol")

    def getInputCols(self) -> list[str]:
        return self.getOrDefault("inputCols")

    def getOutputCol(self) -> str:
        return self.getOrDefault("outputCol")

    def getOutputCols(self) -> list[str]:
        return self.getOrDefault("outputCols")

    def getHandleInvalid(self) -> str:
        return self.getOrDefault("handleInvalid")

    def getInverse(self) -> bool:
        return self.getOrDefault("inverse")

    def getTime(self) -> float:
        return self.getOrDefault("time")

    def getWeightCol(self) -> str:
        return self.getOrDefault("weightCol")

    def getLabelCol(self) -> str:
        return self.getOrDefault("labelCol")

    def getPreset(self) -> str:
        return self.getOrDefault("preset")

    def getCost(self) -> str:
        return self.getOrDefault("cost")

    def getSeed(self) -> int:
        return self.getOrDefault("seed")

    def getPartial(self) -> bool:
        return self.getOrDefault("partial")

    def getStrays(self) -> float:
        return self.getOrDefault("strays")

    def getKeptCol(self) -> str:
        return self.getOrDefault("keptCol")

    def getLayers(self) -> int:
        return self.getOrDefault("layers")

    def getGaussians(self) -> int:
        return self.getOrDefault("gaussians")

    def getFamily(self) -> str:
        return self.getOrDefault("family")

    def getLambda(self) -> float:
        return self.getOrDefault("lambda")

    def getEpsilon(self) -> float:
        return self.getOrDefault("epsilon")

    def getSweeps(self) -> int:
        return self.getOrDefault("sweeps")

    def getSteps(self) -> int:
        return self.getOrDefault("steps")

    def getStart(self) -> str:
        return self.getOrDefault("start")

    def getFirstAdversary(self) -> str:
        return self.getOrDefault("firstAdversary")

    def getObjective(self) -> str:
        return self.getOrDefault("objective")

    def getUpdate(self) -> str:
        return self.getOrDefault("update")

    def getSchedule(self) -> str:
        return self.getOrDefault("schedule")

    def setInputCol(self: P, value: str) -> P:
        return self._put("inputCol", value)

    def setInputCols(self: P, value: list[str]) -> P:
        return self._put("inputCols", value)

    def setOutputCol(self: P, value: str) -> P:
        return self._put("outputCol", value)

    def setOutputCols(self: P, value: list[str]) -> P:
        return self._put("outputCols", value)

    def setKeptCol(self: P, value: str) -> P:
        return self._put("keptCol", value)

    def setHandleInvalid(self: P, value: str) -> P:
        return self._put("handleInvalid", value)

    def setInverse(self: P, value: bool) -> P:
        return self._put("inverse", value)

    def setTime(self: P, value: float) -> P:
        return self._put("time", value)


def _plain(value: Any, convert: Any) -> Any:
    return list(value) if convert is TypeConverters.toListString else value
