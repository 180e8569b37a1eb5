"""`clusterteach build`: run each chapter once, and make the book, slides and sheets from it."""

import re
import sys
from collections.abc import Collection
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from .._core.arguments import listed
from .._core.version import VERSION
from .advice import advice_on
from .book import write_book
from .browser import chromium, find_chromium, print_deck
from .chapter import Chapter, has
from .deck import with_rooms, without_slides
from .delivery import built_before, deliver, files_in, read_record
from .execute import side_by_side
from .keys import with_keys
from .notebooks import notebooks_of, write_notebook
from .outputs import with_outputs
from .own import copy_own_files
from .sheets import write_sheet
from .slides import write_deck
from .sources import doubt_about, doubtful_cells, read_chapters, refuse_doubtful_cells
from .withholding import (
    Released,
    held_back,
    is_released,
    refuse_leftovers,
    shown_by_contents,
    sources_numbered,
)

Solutions = Collection[int] | Literal["all"] | None  # None: those that the folder has released


def build(
    parts: Collection[str],
    source: Path,
    out: Path,
    *,
    only: Collection[str] = (),
    solutions: Solutions = None,
) -> None:
    """Make these parts of the site, for `only` some chapters or for all."""
    course, chapters = read_chapters(source), read_chapters(source, only)
    outline = course[0].outline
    released = _released(solutions, out, course)
    facts: dict[str, object] = {"solutions": "all" if released is None else list(released)}
    before = built_before(out)
    kept = {name for name in before if _stays(name, parts, chapters if only else None)}
    if "book" in parts:
        facts["book"] = [VERSION, *course[0].course.chapters]
        if facts["book"] != read_record(out).get("book"):
            kept = _without_old_book(kept, out)
    if released is not None:
        refuse_leftovers(out, kept | (files_in(out) - before.keys()), released, outline)
    for advice in advice_on(chapters):
        print(advice, file=sys.stderr)
    chapters = [_without_doubt(chapter, released) for chapter in chapters]
    chapters = [with_rooms(c) if "slides" in parts else without_slides(c) for c in chapters]
    chapters = side_by_side(_run, side_by_side(with_keys, chapters))
    chapters = [_as_released(chapter, released) for chapter in chapters]
    with TemporaryDirectory() as temporary:
        staged = Path(temporary)
        if "sheets" in parts:
            _sheets(chapters, staged / "sheets")
        if "slides" in parts:
            _slides(chapters, staged / "slides")
        if "book" in parts:
            others = [_without_doubt(c, released) for c in course if f"{c.name}.html" in kept]
            others = [_as_released(with_keys(chapter), released) for chapter in others]
            _notebooks(chapters, others, staged / "notebooks")
            print("Building the book", flush=True)
            write_book(chapters, others, staged, files_in(staged) | kept, released)
        deliver(staged, out, kept, **facts)
    if notice := held_back(course, released):
        print(notice)


def _released(solutions: Solutions, out: Path, course: list[Chapter]) -> Released:
    if isinstance(solutions, str):
        return None
    if solutions is not None:
        return sources_numbered(solutions, course[0].outline)
    remembered = read_record(out).get("solutions")
    if remembered is None:
        return shown_by_contents(out, course, course[0].outline)
    return None if remembered == "all" else list(remembered)


def _without_doubt(chapter: Chapter, released: Released) -> Chapter:
    """A cell that may be a solution is an error if solutions are withheld, and else becomes one."""
    if not is_released(chapter.path.stem, released):
        refuse_doubtful_cells(chapter)
    for cell in doubtful_cells(chapter):
        print(f"{doubt_about(cell, chapter)} For now it is a solution.", file=sys.stderr)
        cell.metadata["tags"] = ["solution"]
    return chapter


def _as_released(chapter: Chapter, released: Released) -> Chapter:
    """What is cut here can reach no output."""
    if is_released(chapter.path.stem, released):
        return chapter
    return chapter.with_cells(cell for cell in chapter.cells if not has(cell, "solution"))


def _stays(name: str, parts: Collection[str], only: list[Chapter] | None) -> bool:
    """Whether a file of an earlier build is none of this build's business."""
    if _part_of(name) not in parts:
        return True
    if only is None:
        return False
    of_the_book = name in ("practice.html", "searchindex.js") or name.startswith("practice/")
    stem = re.sub(r"(-solutions)?(-\d+-\d+)?$", "", Path(name).stem)  # figures have two numbers
    return not of_the_book and stem not in [chapter.name for chapter in only]


def _without_old_book(kept: set[str], out: Path) -> set[str]:
    """Pages of another version, or of another order of chapters, would not fit the new ones."""
    pages = [Path(name).stem for name in kept if re.fullmatch(r"notebooks/[^/]+\.ipynb", name)]
    if pages:
        raise ValueError(
            f"The book in {out} was built by another version of clusterteach, or from another "
            f"list of chapters, so these pages cannot stay as they are: {listed(sorted(pages))}. "
            "Nothing was changed. Build it once without --chapters, or name them too."
        )
    return {name for name in kept if _part_of(name) != "book"}


def _run(chapter: Chapter) -> Chapter:
    """The chapter with its outputs. Students' answer cells stay as they are."""
    print(f"Running {chapter.name}\n", end="", flush=True)  # one write, as chapters run in threads
    return with_outputs(chapter, [cell for cell in chapter.cells if not has(cell, "answer")])


def _sheets(chapters: list[Chapter], folder: Path) -> None:
    print("Typesetting the sheets", flush=True)
    for chapter in (chapter for chapter in chapters if chapter.exercises):
        write_sheet(chapter, folder, solutions=False)
        if chapter.has_solutions:
            write_sheet(chapter, folder, solutions=True)


def _slides(chapters: list[Chapter], folder: Path) -> None:
    print("Making the slides", flush=True)
    decks = [write_deck(chapter, folder) for chapter in chapters if chapter.has_slides]
    if not find_chromium():
        print("No Chromium, Chrome or Edge was found, so the slides are not printed to PDF.")
        return
    with chromium() as browser:
        for deck in decks:
            print_deck(browser, deck)


def _notebooks(chapters: list[Chapter], others: list[Chapter], folder: Path) -> None:
    present = [chapter.name for chapter in chapters + others]
    for chapter in chapters:
        for name, cells in notebooks_of(chapter, present).items():
            write_notebook(cells, folder / name)
            copy_own_files(cells, chapter.path.parent, (folder / name).parent)


def _part_of(name: str) -> str:
    top = name.split("/")[0]
    return top if top in ("slides", "sheets") else "book"
