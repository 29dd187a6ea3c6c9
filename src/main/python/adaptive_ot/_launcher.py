"""Runs the commands that the wheel carries, on the jars of the installed PySpark."""

from __future__ import annotations

import importlib.util
import os
import shutil
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from adaptive_ot import _worker
from adaptive_ot.errors import InputError

# Laid out as the archive is: the jar, conf/ and scripts/aot.
HOME = Path(__file__).parent / "home"
DONE, BAD_INPUT, NOT_CONVERGED = 0, 2, 3


def jar_path() -> str:
    """The wheel's jar, for a session's `spark.jars`."""
    if not (HOME / "adaptive-ot.jar").is_file():
        raise RuntimeError(
            "This needs adaptive-ot to be installed with pip. Imported from the jar, it works only through"
            " Spark: pass DataFrames, or paths and spark=."
        )
    return str(HOME / "adaptive-ot.jar")


def spark_home() -> Path:
    jar_path()
    if os.name != "posix":
        raise RuntimeError("adaptive-ot runs on Linux and macOS. On Windows, install it in WSL.")
    spark = importlib.util.find_spec("pyspark")
    own = Path(spark.origin).parent if spark and spark.origin else HOME
    return own if (own / "jars").is_dir() else Path(os.environ.get("SPARK_HOME", own))


def main() -> None:
    """The aot command. The JVM takes this process's place, so signals and the exit status are its own."""
    try:
        environment = {**os.environ, "SPARK_HOME": str(spark_home())}
        os.execvpe("bash", ["bash", str(HOME / "scripts" / "aot"), *sys.argv[1:]], environment)
    except (RuntimeError, FileNotFoundError) as cause:
        sys.exit(f"error: {cause}")


def _worker_command() -> list[str]:
    jars = spark_home() / "jars"
    java = os.path.join(home, "bin", "java") if (home := os.environ.get("JAVA_HOME")) else "java"
    if not shutil.which(java):
        raise RuntimeError(f"{java} was not found. Install Java, 17 or newer, or set JAVA_HOME.")
    conf, memory = HOME / "conf", os.environ.get("AOT_MEMORY")
    return [
        java,
        f"@{conf / 'jvm.options'}",
        f"@{conf / 'local.options'}",
        *([f"-Xmx{memory}"] if memory else []),
        *os.environ.get("AOT_JAVA_OPTS", "").split(),
        *("-cp", f"{jar_path()}:{jars}/*", "org.adaptiveot.cli.Worker"),
    ]


def settings(options: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Keyword arguments as names and texts. A list is joined by commas, and a list of lists repeats."""
    for name, given in options.items():
        value = _plain(given)
        nested = isinstance(value, list) and all(isinstance(part, list) for part in value)
        for one in value if nested else [value]:
            if one is not None:
                yield name.rstrip("_"), _text(one)


def _plain(value: Any) -> Any:
    """With lists and Python's own numbers in place of tuples and NumPy's types."""
    if isinstance(value, list | tuple | set):
        return [_plain(part) for part in value]
    return value.tolist() if hasattr(value, "tolist") else value


def _text(value: Any) -> str:
    if isinstance(value, list):
        return ",".join(map(_text, value))
    if isinstance(value, bool):
        return str(value).lower()
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)


def run(command: str, options: Mapping[str, Any], names: Mapping[Path, str]) -> list[str]:
    """Runs a command to its end, converged or not, and returns its warnings.

    In messages, the files that stand in for the caller's arrays go by their `names`.
    """
    return ask({"command": command, "options": list(settings(options))}, b"", names)[0]


def ask(request: dict[str, Any], numbers: Any, names: Mapping[Path, str] | None = None) -> tuple[list[str], bytearray]:
    """The warnings and the numbers with which the JVM answers. A failure is raised."""
    reply, answer = _worker.call(_worker_command, request, numbers)
    said = [reply["error"], *reply["warnings"]]
    for path, name in (names or {}).items():
        said = [text.replace(f"{path}/points.parquet", name).replace(str(path), name) for text in said]
    if reply["status"] not in (DONE, NOT_CONVERGED):
        raise (InputError if reply["status"] == BAD_INPUT else RuntimeError)(said[0])
    return said[1:], answer
