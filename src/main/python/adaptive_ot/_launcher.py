"""Runs the command line that the wheel carries, on the jars of the installed PySpark."""

from __future__ import annotations

import importlib.util
import os
import subprocess
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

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


def _command() -> tuple[list[str], dict[str, str]]:
    jar_path()
    environment = dict(os.environ)
    spark = importlib.util.find_spec("pyspark")
    if spark and spark.origin and (Path(spark.origin).parent / "jars").is_dir():
        environment["SPARK_HOME"] = str(Path(spark.origin).parent)
    return ["bash", str(HOME / "scripts" / "aot")], environment


def main() -> None:
    """The aot command. The JVM takes this process's place, so signals and the exit status are its own."""
    command, environment = _command()
    os.execvpe(command[0], command + sys.argv[1:], environment)


def settings(options: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Keyword arguments as flags' names and values. A list is joined by commas, and a list of lists repeats."""
    for name, given in options.items():
        value = _plain(given)
        nested = isinstance(value, list) and all(isinstance(part, list) for part in value)
        for one in value if nested else [value]:
            if one is not None and one is not False:
                yield name.rstrip("_").replace("_", "-"), _text(one)


def _plain(value: Any) -> Any:
    """With lists and Python's own numbers in place of tuples and NumPy's types."""
    if isinstance(value, list | tuple | set):
        return [_plain(part) for part in value]
    return value.tolist() if hasattr(value, "tolist") else value


def _text(value: Any) -> str:
    if isinstance(value, list):
        return ",".join(map(_text, value))
    return "true" if value is True else os.fspath(value) if isinstance(value, os.PathLike) else str(value)


def run(command: str, options: Mapping[str, Any], names: Mapping[Path, str]) -> list[str]:
    """Runs a command to its end, converged or not, and returns its warnings.

    In messages, the files that stand in for the caller's arrays go by their `names`.
    """
    launcher, environment = _command()
    flags = [f"--{name}={value}" for name, value in settings(options)]
    done = subprocess.run(
        [*launcher, command, "--quiet", *flags],
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    said = done.stderr
    for path, name in names.items():
        said = said.replace(str(path), name)
    if done.returncode in (DONE, NOT_CONVERGED):
        return [line.removeprefix("warning: ") for line in said.splitlines() if line.startswith("warning: ")]
    message = ("\n" + said).partition("\nerror: ")[2].strip()
    if done.returncode == BAD_INPUT and message:
        raise InputError(message)
    raise RuntimeError(message or f"aot {command} ended with status {done.returncode}. {said[-2000:]}".strip())
