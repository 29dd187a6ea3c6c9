"""Change detection between point clouds, and adaptive optimal transport.

Installed with pip, it works on paths and arrays, and needs Java but no Spark session:

    result = adaptive_ot.change("2019/", "2024/")
    moved = adaptive_ot.fit(source, target).transform(source)

For PySpark, give the jar to both the JVM and Python:

    spark-submit --jars adaptive-ot.jar --py-files adaptive-ot.jar job.py
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from adaptive_ot._change import change, series
from adaptive_ot._launcher import jar_path
from adaptive_ot.errors import ConvergenceWarning, InputError, InputWarning, NotConvergedError
from adaptive_ot.results import ChangeResult, SeriesResult, SparkChangeResult

if TYPE_CHECKING:
    from adaptive_ot.comparison import Comparison, compare
    from adaptive_ot.las import read_las
    from adaptive_ot.maps import OptimalMap, adapt, fit
    from adaptive_ot.ml import AdaptiveTransport, AdaptiveTransportModel, TransportSummary

__all__ = [
    "AdaptiveTransport",
    "AdaptiveTransportModel",
    "ChangeResult",
    "Comparison",
    "ConvergenceWarning",
    "InputError",
    "InputWarning",
    "NotConvergedError",
    "OptimalMap",
    "SeriesResult",
    "SparkChangeResult",
    "TransportSummary",
    "adapt",
    "change",
    "compare",
    "fit",
    "jar_path",
    "read_las",
    "series",
]

# These modules load PySpark or NumPy, which the aot command does not need and a cluster may lack.
_LAZY = {
    "AdaptiveTransport": "ml",
    "AdaptiveTransportModel": "ml",
    "TransportSummary": "ml",
    "Comparison": "comparison",
    "compare": "comparison",
    "read_las": "las",
    "OptimalMap": "maps",
    "adapt": "maps",
    "fit": "maps",
}


def __getattr__(name: str) -> Any:
    if name in _LAZY.values():
        return importlib.import_module(f"{__name__}.{name}")
    if name in _LAZY:
        return getattr(importlib.import_module(f"{__name__}.{_LAZY[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
