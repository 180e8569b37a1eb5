"""Run Jupyter Book on a folder of pages, in the course's theme and under the lecturer's name."""

import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import yaml

from .._judge.stored import browser_script
from .markup import ASSETS
from .own import Course
from .vendor import MATHJAX, copy_from, copy_look

SCRIPTS = ["ct-page.js", "ct-judge.js", "ct-record.js", "ct-book.js"]
STYLES = ["look.css", "ct-page.css", "ct-book.css"]
# Jupyter Book's own, without its theme and without those that call on other hosts.
EXTENSIONS = [
    "myst_nb", "jupyter_book", "sphinx_external_toc", "sphinx_design", "sphinx_togglebutton",
    "sphinx_copybutton", "sphinx_comments", "sphinx.ext.intersphinx",
    f"{__package__}.sphinx_extension",
]  # fmt: skip


def run_jupyter_book(folder: Path, course: Course, terms: dict[str, Any], out: Path) -> None:
    """`terms` holds, for each chapter, what the search should know of the terms that it teaches."""
    _configure(folder, course, terms)
    _drop_first_styles(folder / "_static" / "course.css")
    start = "from jupyter_book.cli.main import main; main()"
    command = [sys.executable, "-Xutf8", "-c", start]
    command += ["build", ".", "--warningiserror", "--keep-going", "-q"]
    done = subprocess.run(
        command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace"
    )
    if done.returncode:
        report = done.stderr.split("Traceback")[0].strip() or done.stderr
        raise ValueError(f"The book did not build:\n{report.replace(str(folder), '')}")
    shutil.copytree(folder / "_build" / "html", out, dirs_exist_ok=True)
    copy_from(MATHJAX, ["tex-svg-full.js"], out / "_static" / "mathjax")
    copy_look(out / "_static")
    for name in ("page.js", "record.js", "book.js", "search.js", "page.css", "book.css"):
        shutil.copyfile(ASSETS / name, out / "_static" / f"ct-{name}")
    (out / "_static" / "ct-judge.js").write_text(browser_script(), encoding="utf-8")


def _configure(folder: Path, course: Course, terms: dict[str, Any]) -> None:
    """Add to _config.yml what every book needs, however old the lecturer's copy of it is."""
    path = folder / "_config.yml"
    settings = yaml.safe_load(path.read_text(encoding="utf-8"))
    sphinx = settings.setdefault("sphinx", {})
    config = sphinx.setdefault("config", {})
    own = [*(sphinx.get("extra_extensions") or []), *(sphinx.get("local_extensions") or [])]
    config |= {
        "extensions": EXTENSIONS + own,
        "html_theme": "clusterteach",
        "html_theme_options": {},
        "html_js_files": [*SCRIPTS, *config.get("html_js_files", [])],
        "html_css_files": [*STYLES, *config.get("html_css_files", [])],
        "html_use_index": False,
        "html_permalinks_icon": "#",
        "pygments_style": "none",  # page.css colours the code, for both themes
        "course_title": course.title,
        "course_terms": terms,
    }
    config.setdefault("html_context", {})["author"] = settings.get("author", "")
    if course.title:
        settings["title"] = course.title
    if course.logo:
        settings["logo"] = f"course-logo{course.logo.suffix}"
        shutil.copyfile(course.logo, folder / settings["logo"])
    path.write_text(yaml.safe_dump(settings), encoding="utf-8")


def _drop_first_styles(path: Path) -> None:
    """In the first release, course.css held the book's styles. Only a lecturer's lines stay."""
    if path.exists():
        ours = set((ASSETS / "first_release.css").read_bytes().splitlines())
        lines = path.read_bytes().splitlines()
        path.write_bytes(b"\n".join(line for line in lines if line not in ours))
