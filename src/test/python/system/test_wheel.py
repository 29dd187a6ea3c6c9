"""The wheel, installed into a fresh environment outside the checkout."""

import sys

import pytest
from support import JAR, ROOT, run
from test_docs import blocks

PYTHON_PAGE = ROOT / "docs" / "python.md"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Runs a program of the environment, with nothing of ours on the path."""
    folder = tmp_path_factory.mktemp("wheel é")
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    run(*pip, "wheel", "--no-deps", "-w", folder, ROOT)
    run(sys.executable, "-m", "venv", "--without-pip", folder / "env")
    (wheel,) = folder.glob("adaptive_ot-*-py3-none-any.whl")
    # The pinned PySpark is in pip's cache, since the tests' own environment has it.
    pinned = ROOT / "scripts" / "requirements" / "spark.txt"
    run(*pip, "--python", folder / "env" / "bin" / "python", "install", "--no-compile", "-c", pinned, wheel)

    def call(program, *arguments, status=0):
        return run(folder / "env" / "bin" / program, *arguments, status=status, cwd=folder, env={"PYTHONPATH": ""})

    return call


def test_the_command_prints_and_passes_its_status_on(installed):
    done = installed("aot", "--version")
    assert done.stdout.startswith("adaptive-ot ") and done.stderr == ""
    assert "--before" in installed("aot", "change", status=2).stderr


def test_the_manuals_examples_run(installed):
    change, fit = (installed("python", "-c", code).stdout for _, code in blocks(PYTHON_PAGE))
    assert "appeared" in change
    assert fit.startswith("True ")


def test_paths_tables_arrays_and_errors(installed, small):
    script = ROOT / "src" / "test" / "python" / "use_wheel.py"
    assert "the wheel works" in installed("python", script, small.before, small.after, small.local).stdout


def test_importing_from_the_jar_loads_neither_numpy_nor_pandas():
    code = "import sys, adaptive_ot; adaptive_ot.change; print({'numpy', 'pandas'} & set(sys.modules))"
    assert run(sys.executable, "-c", code, env={"PYTHONPATH": str(JAR)}).stdout == "set()\n"
