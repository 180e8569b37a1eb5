"""Find and start the user's Chromium, Chrome or Edge, which prints the slides."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .markup import ASSETS

NAMES = (
    "chromium-headless-shell",  # the quickest, since it has no windows
    "chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome",
    "microsoft-edge", "msedge",
)  # fmt: skip
MAC_APPS = ("Google Chrome", "Chromium", "Microsoft Edge")
WINDOWS_APPS = {"Google/Chrome": "chrome", "Chromium": "chrome", "Microsoft/Edge": "msedge"}
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def find_chromium() -> str | None:
    """The browser named by CLUSTERTEACH_CHROMIUM, or else the first that is installed."""
    chosen = os.environ.get("CLUSTERTEACH_CHROMIUM")
    if chosen:
        return shutil.which(chosen)
    for place in _places():
        if found := shutil.which(place):
            return found
    return None


def _places() -> Iterator[str]:
    """Names to look for on PATH; then where macOS and Windows install for everyone or one user."""
    yield from NAMES
    for root in (Path("/"), Path.home()):
        for app in MAC_APPS:
            yield str(root / "Applications" / f"{app}.app" / "Contents" / "MacOS" / app)
    for variable in ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"):
        if variable in os.environ:
            for folder, program in WINDOWS_APPS.items():
                yield str(Path(os.environ[variable], folder, "Application", f"{program}.exe"))


@contextmanager
def chromium() -> Iterator[Any]:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        try:
            yield browser
        finally:
            browser.close()


def print_deck(browser: Any, deck: Path) -> Path:
    """A PDF beside the deck: a page for each frame that Page Down shows."""
    page = browser.new_page(viewport={"width": 1280, "height": 720}, reduced_motion="reduce")
    page.goto(deck.resolve().as_uri())
    page.evaluate("deck.ready")
    page.evaluate((ASSETS / "print_slides.js").read_text(encoding="utf-8"))
    page.emulate_media(media="screen")
    page.pdf(path=deck.with_suffix(".pdf"), width="1280px", height="720px", print_background=True)
    page.close()
    return deck.with_suffix(".pdf")
