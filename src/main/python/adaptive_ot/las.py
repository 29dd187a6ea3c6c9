"""Point clouds as DataFrames."""

from __future__ import annotations

import os
from typing import Any

from pyspark.sql import DataFrame, SparkSession

from adaptive_ot._jvm import java_class


def read_las(
    spark: SparkSession, path: str | os.PathLike[str], *, skip_bad_tiles: bool = False, **options: Any
) -> DataFrame:
    """The points of a file, folder or glob: one row each, with every attribute. The options are the `las` source's."""
    java_class("AdaptiveTransport")  # a missing jar gets our message, not "failed to find the data source"
    return spark.read.format("las").options(skipBadTiles=skip_bad_tiles, **options).load(os.fspath(path))
