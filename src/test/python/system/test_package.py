"""The jar and the archive, away from the checkout."""

import re
import shutil
import zipfile

import laspy
import numpy as np
import pytest
from support import BIN, JAR, ROOT, assert_same_change, environment, run, shared, summary


def test_the_jar_holds_only_our_classes_and_relocated_ones():
    classes = [name for name in zipfile.ZipFile(JAR).namelist() if name.endswith(".class")]
    assert "org/adaptiveot/shaded/picocli/CommandLine.class" in classes
    # SQLite's native code finds its classes by name, so they cannot be relocated.
    assert [name for name in classes if not name.startswith(("org/adaptiveot/", "org/sqlite/"))] == []


def test_the_unpacked_archive_runs_on_its_own_libraries_or_on_spark_home(small, tmp_path):
    archive = max((ROOT / "target").glob("adaptive-ot-*.tar.gz"), key=lambda path: path.stat().st_mtime)
    (place := tmp_path / "my tools é").mkdir()
    run("tar", "-xzf", archive, "-C", place)
    (home,) = place.iterdir()
    assert "info.picocli" in (home / "THIRD-PARTY.txt").read_text()
    assert (home / "jobs" / "survey_change.py").exists()
    (aot := tmp_path / "aot").symlink_to(home / "scripts" / "aot")

    assert re.fullmatch(r"adaptive-ot \d+\.\d+\.\d+\n", run(aot, "--version").stdout)
    done = run(aot, *small.change, "--out", "résultat", "--quiet", cwd=tmp_path, env={"LC_ALL": "C"})
    assert done.stderr == ""
    assert_same_change(tmp_path / "résultat", small.local)

    shutil.rmtree(home / "lib")
    assert "SPARK_HOME" in run(aot, "--version", status=1).stderr
    spark_home = run("python", BIN / "find_spark_home.py").stdout.strip()
    run(aot, *small.change, "--out", tmp_path / "second", env={"SPARK_HOME": spark_home})
    assert_same_change(tmp_path / "second", small.local)


def test_a_fresh_clone_builds_itself_and_runs_the_demo(tmp_path):
    run("git", "clone", "-q", ROOT.as_uri(), tmp_path / "clone")
    done = run(tmp_path / "clone" / "scripts" / "aot", "demo", "--out", "demo", cwd=tmp_path)
    assert "Building the jar" in done.stderr
    assert "report.html" in done.stdout
    assert len(list((tmp_path / "demo").rglob("_SUCCESS"))) >= 1


def test_the_same_jar_runs_on_the_oldest_spark_4(small, tmp_path):
    folder = environment("oldest-spark")
    env = {"PATH": f"{folder}:/usr/bin:/bin"}
    assert "version 4.0.0" in run(folder / "spark-submit", "--version", env=env).stderr
    run(
        folder / "spark-submit",
        "--conf=spark.adaptiveot.maxDriverPoints=0",
        JAR,
        *small.change,
        "--out",
        tmp_path / "out",
        env=env,
    )
    assert_same_change(tmp_path / "out", small.local)


def test_spark_submit_finds_the_felled_trees_of_toronto(tmp_path):
    pair = shared("data/pairs/toronto")
    out = tmp_path / "out"
    done = run(
        "spark-submit", JAR, "change", "--before", pair / "before.laz", "--after", pair / "after.laz", "--out", out
    )
    assert "datum" in done.stderr
    assert " INFO " not in done.stderr
    assert summary(out)["kernel"]["driver"].startswith("vector")
    for epoch in ("after", "before"):
        given, written = laspy.read(pair / f"{epoch}.laz"), laspy.read(out / epoch / f"{epoch}.laz")
        assert np.array_equal(given.xyz, written.xyz)
    x, y, z = written.xyz.T
    assert np.median(written["dz"][written.classification == 2]) == pytest.approx(0.02, abs=0.05)
    stand = (z > 82) & (x >= 634_175) & (x <= 634_205) & (y >= 4_831_620) & (y <= 4_831_655)
    assert (written["change"][stand] == 2).mean() >= 0.9
