"""scripts/bench rewrites the manual's figures."""

import re
import shutil
import sys

import pytest
from support import ROOT, run

PAGE = """Prose.
<!--bench:toy-->old<!--/bench-->
<!--bench:toy.peers-->old peers<!--/bench-->
<!--bench:other-->another's<!--/bench-->
"""
TOY = r"""
import sys
from benchmarks import harness
harness.table("", ["Case", "Error"], [["a\\1", (0.12345, 2000)]])
harness.details("", ["Long"], [["detail"]])
harness.targets("Targets", [harness.at_most("Met", 1, 2), harness.at_most("Error", 3, 2)])
harness.headline("best", "0.12 m")
if "--peers" in sys.argv:
    with harness.part("peers"):
        harness.table("", ["Peer"], [["ICP"]])
assert "--fail" not in sys.argv
"""


@pytest.fixture
def bench(tmp_path):
    shutil.copytree(ROOT / "scripts" / "benchmarks", tmp_path / "scripts" / "benchmarks")
    (tmp_path / "scripts" / "benchmarks" / "toy.py").write_text(TOY)
    (tmp_path / "docs").mkdir()
    (page := tmp_path / "docs" / "benchmarks.md").write_text(PAGE)
    (tmp_path / "README.md").write_text("| <!--bench:toy.best-->old<!--/bench--> |")
    for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
        run("git", "-c", "user.name=Test", "-c", "user.email=test@localhost", *words, cwd=tmp_path)

    def call(*options, status=0):
        run(sys.executable, "-m", "benchmarks.page", "toy", *options, status=status, cwd=tmp_path / "scripts")
        return page.read_text()

    return call


def test_a_run_replaces_what_it_measured_and_leaves_the_rest(bench, tmp_path):
    page = bench("--keep", "/some/folder", "--seeds", "4")
    assert page.startswith("Prose.\n<!--bench:toy-->\n\n| Case | Error |\n|---|---|\n| a\\1 | 0.123, 2,000 |\n")
    assert "1 of 2 met.\n- Missed: Error: 3 (at most 2)." in page and "`scripts/bench toy --seeds 4` at" in page
    assert page.endswith(PAGE[PAGE.index("<!--/bench-->") :]) and "detail" not in page
    assert (tmp_path / "README.md").read_text() == "| <!--bench:toy.best-->0.12 m<!--/bench--> |"
    again = bench("--peers")
    assert "| ICP |" in again and "old peers" not in again and again.count("| Case |") == 1


def test_a_failed_run_changes_nothing(bench):
    assert bench("--fail", status=1) == PAGE


def test_every_section_has_a_benchmark():
    text = "".join(page.read_text() for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")))
    names = re.findall(r"<!--bench:(\w+)", text)
    assert len(names) == text.count("<!--/bench-->") > 0
    assert [name for name in names if not (ROOT / "scripts" / "benchmarks" / f"{name}.py").exists()] == []
