"""What every benchmark shares: where things are, timed processes, and tables."""

from __future__ import annotations

import importlib
import math
import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("AOT_SHARED", ROOT.parent / "shared"))
NOT_CONVERGED = 3
MISSED = "NO"  # in a table of targets
# Some machines pin an old OpenBLAS kernel, which would slow the peers unfairly.
PINNED_BLAS = ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")

Check = tuple[str, float, str, bool]  # what, its figure, its target, whether that is met

# For page.py, by the part of the benchmark that gave them: blocks of Markdown, and the README's figures.
MEASURED: dict[str, list[str]] = {}
HEADLINES: dict[str, str] = {}
_parts = [""]


@dataclass(frozen=True)
class Measured:
    """One whole process, with its children."""

    seconds: float
    cpu_seconds: float
    peak_mb: float
    status: int
    output: str


def tool(name: str) -> Any:
    """A module of the shared tools: `problems`, `surveys`, `sites` and so on."""
    folder = SHARED / "tools"
    if not (folder / f"{name}.py").exists():
        raise SystemExit(f"{folder / name}.py is missing. Set AOT_SHARED to the folder with tools/ and data/.")
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
    return importlib.import_module(name)


def measure(command: Sequence[object], env: Mapping[str, str] | None = None) -> Measured:
    """Runs a command to its end. A failure stops the benchmark and shows what it printed."""
    words = [str(word) for word in command]
    inherited = {name: value for name, value in os.environ.items() if name not in PINNED_BLAS}
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        began = time.perf_counter()
        process = subprocess.Popen(words, stdout=out, stderr=err, env={**inherited, **(env or {})})
        _, waited, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        process.returncode = os.waitstatus_to_exitcode(waited)
        out.seek(0)
        err.seek(0)
        if process.returncode not in (0, NOT_CONVERGED):
            raise SystemExit(f"{shlex.join(words)} ended with {process.returncode}:\n{err.read()[-4000:]}")
        cpu = usage.ru_utime + usage.ru_stime
        return Measured(seconds, cpu, usage.ru_maxrss / 1024, process.returncode, out.read())


def aot(*arguments: object, heap: str | None = None) -> Measured:
    """Runs the command line. AOT_COMMAND names another launcher than scripts/aot."""
    launcher = shlex.split(os.environ.get("AOT_COMMAND", "")) or [str(ROOT / "scripts" / "aot")]
    return measure([*launcher, *arguments], {"AOT_MEMORY": heap} if heap else None)


def change(folder: Path, out: Path) -> list[object]:
    """The arguments that compare a folder's two epochs with default flags."""
    return ["change", "--before", folder / "before", "--after", folder / "after", "--out", out]


def java(main_class: str, *arguments: object, heap: str = "4g") -> Measured:
    """Runs a class of the test tree. AOT_JAVA names another way to start it."""
    classes = os.pathsep.join(
        str(ROOT / "target" / part) for part in ("test-classes", "classes", "lib/*", "test-lib/*")
    )
    built = ["java", f"@{ROOT / 'conf' / 'jvm.options'}", "-XX:+UseParallelGC", "-cp", classes]
    launcher = shlex.split(os.environ.get("AOT_JAVA", "")) or built
    return measure([*launcher, f"-Xmx{heap}", main_class, *arguments])


def many(commands: Iterable[Sequence[object]]) -> Measured:
    """Runs commands in one JVM, where only their results matter."""
    with scratch() as folder:
        (folder / "commands").write_text("".join("\t".join(map(str, words)) + "\n" for words in commands))
        return java("org.adaptiveot.benchmarks.ManyCommands", folder / "commands")


def python(module: str, *arguments: object) -> Measured:
    """Runs a module of this package in a process of its own, as peers are timed."""
    command = [sys.executable, "-m", f"benchmarks.{module}", *arguments]
    return measure(command, {"PYTHONPATH": str(ROOT / "scripts")})


@contextmanager
def scratch() -> Iterator[Path]:
    """A folder for inputs and outputs that is removed afterwards."""
    with tempfile.TemporaryDirectory(prefix="aot-bench-") as folder:
        yield Path(folder)


def geometric_mean(values: Iterable[float]) -> float:
    logs = [math.log(value) for value in values]
    return math.exp(sum(logs) / len(logs))


def cell(value: object) -> str:
    """With three significant digits. A tuple, such as of seeds, is joined by commas."""
    if isinstance(value, tuple):
        return ", ".join(map(cell, value))
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 999.5 else f"{value:.3g}"
    return f"{value:,}" if type(value) is int else str(value)


def details(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Prints a Markdown table that the manual leaves out, and returns it."""
    lines = ["| " + " | ".join(map(cell, row)) + " |" for row in (header, *rows)]
    lines.insert(1, "|---" * len(header) + "|")
    text = "\n".join([f"{title}:", "", *lines] if title else lines)
    print(f"\n{text}", flush=True)
    return text


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints a table, which also goes to the benchmark's section of docs/benchmarks.md."""
    MEASURED.setdefault(_parts[-1], []).append(details(title, header, rows))


@contextmanager
def part(name: str) -> Iterator[None]:
    """Gives the tables within a section of their own, which a run without this part leaves alone."""
    _parts.append(name)
    try:
        yield
    finally:
        _parts.pop()


def headline(name: str, text: str) -> None:
    """A figure for the README."""
    HEADLINES[name] = text


def at_most(what: str, figure: float, limit: float) -> Check:
    return what, figure, f"at most {limit}", figure <= limit


def at_least(what: str, figure: float, limit: float) -> Check:
    return what, figure, f"at least {limit}", figure >= limit


def targets(title: str, checks: Iterable[Check]) -> None:
    """Prints them all. The manual gets their number, and each that is missed."""
    rows = [(*each[:3], "yes" if each[3] else MISSED) for each in checks]
    details(title, ["Measure", "Figure", "Target", "Met"], rows)
    missed = [f"- Missed: {what}: {cell(figure)} ({target})." for what, figure, target, met in rows if met == MISSED]
    met = f"{title}: {len(rows) - len(missed)} of {len(rows)} met."
    MEASURED.setdefault(_parts[-1], []).append("\n".join([met, *missed]))
