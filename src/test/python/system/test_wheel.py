"""The wheel, installed into a fresh environment outside the checkout."""

import re
import shutil
import sys
import zipfile

import pytest
from support import ENV, JAR, ROOT, run
from test_docs import SESSION, blocks

PYTHON_PAGE = ROOT / "docs" / "python.md"
PEERS = re.findall(r"^(?:laspy|POT)==.*", (ROOT / "scripts" / "requirements" / "bench.txt").read_text(), re.MULTILINE)
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]


def wheel_from_git(folder):
    """Built as pip builds a git URL, from the tracked files. This mvn hands over the jar that is under test."""
    repository = folder / "repository"
    for name in run("git", "ls-files", "-z", cwd=ROOT).stdout.split("\0")[:-1]:
        (repository / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, repository / name)
    for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
        run("git", "-c", "user.name=Test", "-c", "user.email=test@localhost", *words, cwd=repository)
    (folder / "mvn").write_text('#!/bin/sh\ncp "$BUILT/adaptive-ot.jar" target && ln -s "$BUILT/lib" target/lib\n')
    (folder / "mvn").chmod(0o755)
    env = {"PATH": f"{folder}:{ENV['PATH']}", "BUILT": str(JAR.parent)}
    run(*PIP, "wheel", "--no-deps", "-w", folder, f"git+{repository.as_uri()}", env=env)
    (wheel,) = folder.glob("adaptive_ot-*-py3-none-any.whl")
    assert any(name.endswith("licenses/NOTICE") for name in zipfile.ZipFile(wheel).namelist())
    return wheel


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Runs a program of the environment, with nothing of ours on the path."""
    wheel, folder = wheel_from_git(tmp_path_factory.mktemp("build")), tmp_path_factory.mktemp("wheel é")
    run(sys.executable, "-m", "venv", "--without-pip", folder / "env")
    # The pinned PySpark is in pip's cache, since the tests' own environment has it.
    pinned = ROOT / "scripts" / "requirements" / "spark.txt"
    run(*PIP, "--python", folder / "env" / "bin" / "python", "install", "--no-compile", "-c", pinned, wheel, *PEERS)
    env = {"PYTHONPATH": ""}

    def call(program, *arguments, status=0):
        return run(folder / "env" / "bin" / program, *arguments, status=status, cwd=folder, env=env)

    return call


def test_the_command_prints_and_passes_its_status_on(installed):
    done = installed("aot", "--version")
    assert done.stdout.startswith("adaptive-ot ") and done.stderr == ""
    assert "--before" in installed("aot", "change", status=2).stderr


def test_the_manuals_examples_run(installed):
    examples = blocks(PYTHON_PAGE.read_text().split(SESSION)[0])
    printed = installed("python", "-c", "\n".join(code for _, code in examples)).stdout
    assert re.search(r"appeared .*\n.*appeared +2024-04-01 +2024-05-01\n.*\nTrue ", printed, re.DOTALL), printed
    unadapted, adapted, by_pot = map(float, re.search(r"accuracy (.*)", printed)[1].split())
    assert unadapted < 0.5 and adapted > max(0.93, by_pot - 0.02)


def test_paths_tables_arrays_and_errors(installed, small):
    script = ROOT / "src" / "test" / "python" / "use_wheel.py"
    assert "the wheel works" in installed("python", script, small.before, small.after, small.local).stdout


def test_importing_from_the_jar_loads_neither_numpy_nor_pandas():
    code = "import sys, adaptive_ot; adaptive_ot.change; print({'numpy', 'pandas'} & set(sys.modules))"
    assert run(sys.executable, "-c", code, env={"PYTHONPATH": str(JAR)}).stdout == "set()\n"
