"""Runs the manual: every sh, java and python block of a page, in order, in an empty folder."""

import os
import re
import shutil

import pytest
from support import AOT, ENV, JAR, ROOT, class_path, maven, run, shared

PAGES = sorted((ROOT / "docs").glob("*.md"))
# test_wheel.py runs the part of python.md before this heading, which is about the installed package.
SESSION = "## In a Spark session"


def blocks(text):
    return re.findall(r"^```(sh|java|python)\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def examples(page):
    return blocks(page.read_text().split(SESSION)[-1])


@pytest.fixture(scope="module")
def installed():
    pom = ROOT / "target" / "reduced-pom.xml"
    maven(ROOT, "install:install-file", f"-Dfile={JAR}", f"-DpomFile={pom}")


def run_java(code, folder):
    """In a Maven project of its own that depends on the installed artifact."""
    name = re.search(r"public (?:final )?class (\w+)", code)[1]
    project = shutil.copytree(ROOT / "src" / "test" / "projects" / "example", folder / f"project-{name}")
    (sources := project / "src" / "main" / "java").mkdir(parents=True)
    (sources / f"{name}.java").write_text(code)
    libraries = class_path(project, folder, "compile")
    classes = f"{project / 'target' / 'classes'}{os.pathsep}{libraries}"
    options = [f"@{ROOT / 'conf' / 'jvm.options'}", "-Dspark.master=local[2]"]
    assert run("java", *options, "-cp", classes, name, cwd=folder).stdout


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, request):
    if page.name == "first-survey.md":  # in place of its download
        for name, copy in (("before.laz", "TTP_2015.laz"), ("after.laz", "TTP_2019.laz")):
            shutil.copy(shared("data/pairs/toronto") / name, tmp_path / copy)
    printed = ""
    for kind, code in examples(page):
        if kind == "sh":
            env = {"PATH": f"{ROOT / 'scripts'}{os.pathsep}{ENV['PATH']}", "AOT_JAR": str(JAR)}
            printed += run("bash", "-euo", "pipefail", "-c", code, cwd=tmp_path, env=env).stdout
        elif kind == "java":
            request.getfixturevalue("installed")
            run_java(code, tmp_path)
        else:
            (script := tmp_path / "example.py").write_text(code)
            assert run("spark-submit", "--jars", JAR, "--py-files", JAR, script, cwd=tmp_path).stdout
    if page.name == "first-survey.md":
        assert re.search(r"beginning:\n\n```text\n(.*)\n", page.read_text())[1] in printed
        named = re.findall(r"`(park/[^`]*)`", page.read_text())
        assert [path for path in named if not (tmp_path / path).exists()] == ["park/zones.csv"]


@pytest.mark.parametrize("page", [ROOT / "README.md", *PAGES], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / (path or page.name)
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", one).replace(" ", "-") for one in headings], (path, anchor)


def test_every_flag_that_the_manual_names_is_in_a_help():
    commands = ("change", "series", "fit", "apply", "barycenter", "info")
    helps = "".join(run(AOT, command, "--help").stdout for command in commands).replace("[no-]", "no-align --")
    text = "".join(page.read_text() for page in (ROOT / "README.md", *PAGES) if page.name != "benchmarks.md")
    not_ours = {"--files", "--packages", "--properties-file", "--add-modules"}
    assert {flag for flag in re.findall(r"`(--[a-z-]+)", text) if flag not in helps} <= not_ours


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [page.name for page in PAGES if f"docs/{page.name}" not in readme] == []
