"""A browser that may reach nothing but this machine, and a real JupyterLab for it to open."""

import os
import re
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

import pytest

from clusterteach._publish.browser import chromium, find_chromium
from tests.browser.lab import running_lab

OUTSIDE = re.compile(r"^https?://(?!127\.0\.0\.1(:\d+)?/)")


@pytest.fixture(scope="session")
def chromium_is_installed():
    if not find_chromium():
        if os.environ.get("CLUSTERTEACH_REQUIRE_BROWSER"):
            pytest.fail("Chromium is required, but is not on PATH")
        pytest.skip("browser test: Chromium is not on PATH")


@pytest.fixture(scope="module")
def browser(chromium_is_installed):
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser):
    """A page that fails the test if it asks for anything from outside, or a script throws."""
    context = browser.new_context(viewport={"width": 1280, "height": 720})
    context.set_default_timeout(60_000)
    outside, errors = [], []

    context.route(OUTSIDE, lambda route: (outside.append(route.request.url), route.abort()))
    page = context.new_page()
    page.on("pageerror", lambda error: errors.append(str(error)))
    yield page
    context.close()
    assert outside == []
    assert errors == []


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    """The whole site; or the one in the folder CLUSTERTEACH_SITE."""
    if os.environ.get("CLUSTERTEACH_SITE"):
        return Path(os.environ["CLUSTERTEACH_SITE"]).resolve()
    out = tmp_path_factory.mktemp("site")
    command = [sys.executable, "-m", "clusterteach", "build", "--out", out]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return out


@pytest.fixture
def visit(site, page):
    def visit(name):
        page.goto((site / name).as_uri())
        page.evaluate("window.MathJax?.startup?.promise")

    return visit


@pytest.fixture
def axe(page):
    """What axe-core finds wrong with the open page."""

    def faults():
        page.add_script_tag(path=files("axe_playwright_python") / "axe.min.js")
        found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
        return [(fault["id"], node["html"][:200]) for fault in found for node in fault["nodes"]]

    return faults


@pytest.fixture(scope="session")
def lab(chromium_is_installed, tmp_path_factory):
    with running_lab(tmp_path_factory.mktemp("lab")) as lab:
        yield lab
