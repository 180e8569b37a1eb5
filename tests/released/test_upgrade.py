"""A real upgrade: an old wheel makes a student's and a lecturer's folders, and pip replaces it."""

import os
import subprocess
import sys
import sysconfig
import venv

import nbformat
import pytest

import clusterteach as ct
from clusterteach._publish.delivery import files_in
from tests.helpers import ROOT
from tests.released import RELEASES, unpack


def wheel_of(project, folder):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=project, check=True, capture_output=True)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def new_wheel(tmp_path_factory):
    return wheel_of(ROOT, tmp_path_factory.mktemp("wheel"))


@pytest.fixture
def python(tmp_path):
    """Run the Python of a new environment, which borrows every package but clusterteach."""
    venv.create(tmp_path / "env", symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", {"base": tmp_path / "env", "platbase": tmp_path / "env"})
    with open(f"{paths['purelib']}/borrowed.pth", "w", encoding="utf-8") as file:
        file.write(sysconfig.get_path("purelib"))
    environment = os.environ | {"CLUSTERTEACH_CHROMIUM": "none", "PYTHONPATH": ""}

    def run(*arguments):
        command = [f"{paths['scripts']}/python", "-m", *map(str, arguments)]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8"
        )
        return done.returncode, done.stdout + done.stderr

    return run


@pytest.mark.slow
@pytest.mark.parametrize("release", RELEASES)
def test_upgrade(release, new_wheel, python, tmp_path):
    def succeed(*arguments):
        code, printed = python(*arguments)
        assert code == 0, printed
        return printed

    pip = ["pip", "install", "--no-index", "--no-deps", "--no-compile", "--upgrade"]
    succeed(*pip, wheel_of(unpack(release, tmp_path / "old", ""), tmp_path / "old-wheel"))
    assert succeed("clusterteach", "--version").strip() == RELEASES[release]
    succeed("clusterteach", "init", "student", "--solutions")
    succeed("clusterteach", "init", "lecturer", "--sources")
    gap, source = tmp_path / "student/04-gap.ipynb", tmp_path / "lecturer/notebooks/13-divisive.md"
    notebook = nbformat.read(gap, 4)
    notebook.cells.append(nbformat.v4.new_markdown_cell("My notes"))
    nbformat.write(notebook, gap)
    source.write_bytes(source.read_bytes().replace(b"## Summary", b"## What my class learnt"))
    for other in source.parent.glob("*.md"):  # the lecturer drops all but two chapters
        if other.stem not in ("12-ward", "13-divisive"):
            other.unlink()
    for page in ("api", "practice"):  # other tests build these
        (tmp_path / "lecturer" / "jupyter_book" / f"{page}.md").unlink()
    build = ["clusterteach", "build", "--source", "lecturer", "--chapters"]
    succeed(*build, "13", "--no-solutions")
    solutions = tmp_path / "student/solutions/04-gap-solutions.ipynb"
    before = {path: path.read_bytes() for path in (gap, solutions, source)}

    succeed(*pip, new_wheel)
    assert succeed("clusterteach", "--version").strip() == ct.__version__
    assert "04-gap.new.ipynb" in succeed("clusterteach", "init", "student", "--update")
    assert "13-divisive.md.new" in succeed("clusterteach", "init", "lecturer", "--update")
    assert {path: path.read_bytes() for path in before} == before
    assert (tmp_path / "student/guides/glossary.ipynb").exists()

    code, printed = python(*build, "12")
    assert code == 1 and "another version" in printed and "13-divisive" in printed
    assert "holds back the solutions of chapters 12-13" in succeed(*build, "13")
    site = tmp_path / "site"
    assert "What my class learnt" in (site / "13-divisive.html").read_text("utf-8")
    assert {"slides/13-divisive.html", "sheets/13-divisive.pdf"} <= files_in(site)
    assert [name for name in files_in(site) if "-solutions" in name] == []
