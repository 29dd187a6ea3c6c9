"""Runs one benchmark, and writes what it measured into its sections of the manual and the README.

A section lies between `<!--bench:NAME-->` or `<!--bench:NAME.PART-->` and `<!--/bench-->`. One that the run did not
measure stays as it is, and so do all if the run fails. What has no section is only printed.
"""

from __future__ import annotations

import os
import re
import runpy
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from benchmarks import harness

SECTION = re.compile(r"(<!--bench:([\w.]+)-->).*?(<!--/bench-->)", re.DOTALL)
PRODUCT = ("src/main", "conf", "pom.xml")


def replaced(page: str, sections: Mapping[str, str]) -> str:
    return SECTION.sub(lambda old: old[1] + sections[old[2]] + old[3] if old[2] in sections else old[0], page)


def git(*words: str) -> str:
    command = ["git", "-C", str(harness.ROOT), *words, "--", *PRODUCT]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()


def origin(name: str, options: Sequence[str]) -> str:
    """The command without its scratch folder, the product's last commit, and the machine."""
    command = re.sub(r" --keep[ =]\S+", "", " ".join([name, *options]))
    commit = git("log", "-1", "--format=%h") + ("+changes" if git("status", "--porcelain") else "")
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    machine = " ".join(model[1].split()[:3]) if model else os.uname().machine
    return f"`scripts/bench {command}` at `{commit}`, on {len(os.sched_getaffinity(0))} cores ({machine})."


def main() -> None:
    name, *options = sys.argv[1:]
    label = origin(name, options)
    sys.argv = [name, *options]
    runpy.run_module(f"benchmarks.{name}", run_name="__main__", alter_sys=True)
    tables = {part: "\n\n".join(["", *blocks, label, ""]) for part, blocks in harness.MEASURED.items()}
    for page in (harness.ROOT / "README.md", *harness.ROOT.glob("docs/*.md")):
        parts = harness.HEADLINES if page.name == "README.md" else tables
        sections = {f"{name}.{part}".rstrip("."): text for part, text in parts.items()}
        page.write_text(replaced(page.read_text(), sections))


if __name__ == "__main__":
    main()
