"""Runs the manual: every sh, java and python block of a page, in order, in an empty folder."""

import os
import re
import shutil

import pytest
from support import ENV, JAR, ROOT, class_path, maven, run

PAGES = sorted((ROOT / "docs").glob("*.md"))


def blocks(page):
    return re.findall(r"^```(sh|java|python)\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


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


# test_wheel.py runs python.md, which is about the installed package.
@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p) and p.name != "python.md"], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, request):
    for kind, code in blocks(page):
        if kind == "sh":
            env = {"PATH": f"{ROOT / 'scripts'}{os.pathsep}{ENV['PATH']}", "AOT_JAR": str(JAR)}
            run("bash", "-euo", "pipefail", "-c", code, cwd=tmp_path, env=env)
        elif kind == "java":
            request.getfixturevalue("installed")
            run_java(code, tmp_path)
        else:
            (script := tmp_path / "example.py").write_text(code)
            assert run("spark-submit", "--jars", JAR, "--py-files", JAR, script, cwd=tmp_path).stdout


@pytest.mark.parametrize("page", [ROOT / "README.md", *PAGES], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"]\((?!https?:|#)([^)#]+)[^)]*\)", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [page.name for page in PAGES if f"docs/{page.name}" not in readme] == []
