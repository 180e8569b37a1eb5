"""Read and check the chapters' sources: jupytext notebooks in MyST Markdown."""

import copy
import re
from collections.abc import Collection
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import yaml
from jupytext.myst import myst_to_notebook

from .._core.arguments import choice
from .chapter import TAGS, Cell, Chapter, has, read_text
from .glossary import ENTRY
from .leaks import failed_marker, stray_key
from .mathematics import settle
from .outline import Outline, number_in
from .own import images_in, is_beside, read_course

OPTIONS = {  # how to write each option of a cell of code
    "alt": 'If its text holds a colon or begins with a sign, quote it: :alt: "Left: a tree."',
    "tags": "Write it as in :tags: [show, fold]",
    "tour": "Write it as in :tour: [0, 3, -1] or :tour: [{}, {k: 2}]",
}


def read_chapters(folder: Path, only: Collection[str] = ()) -> list[Chapter]:
    """The course's chapters in a folder, or in its notebooks/; `only` picks by how names begin."""
    folder = _holding_sources(folder)
    names = read_outline(folder).names
    if not names:
        raise ValueError(
            f"There are no chapter sources (.md) in {folder}. Get a copy to edit with: "
            "clusterteach init --sources DIR"
        )
    starts = tuple(start.zfill(2) if start.isdigit() else start for start in only)
    for start in starts:
        if not any(name.startswith(start) for name in names.values()):
            choice(start, list(names.values()), "chapter")
    picked = [source for source, name in names.items() if not starts or name.startswith(starts)]
    return [read_chapter(folder / f"{source}.md") for source in picked]


def read_outline(folder: Path) -> Outline:
    folder = _holding_sources(folder)
    sources = _sources_in(folder)
    return Outline.of(sources, read_course(folder, sources).chapters) if sources else Outline()


def read_chapter(path: Path) -> Chapter:
    course = read_course(path.parent)
    outline = Outline.of(_sources_in(path.parent), course.chapters)
    cells = _cells_in(path)
    written = [cell.source for cell in cells]
    number = number_in(outline.names.get(path.stem, path.stem))
    if number:
        cells[0].source = f"# {number}. {cells[0].source[2:]}"
    for i, cell in enumerate((cell for cell in cells if has(cell, "exercise")), start=1):
        label = f"{number}.{i}" if number else i
        cell.source = f"### Exercise {label}: {cell.source.removeprefix('### ')}"
    title = cells[0].source.split("\n")[0][2:]
    chapter = Chapter(path, title, cells, course=course, outline=outline)
    _check_tags(chapter)
    _check_exercises(chapter)
    _check_images(chapter)
    for cell, text in zip(cells, written):
        cell.metadata["written"] = text  # the same in every order of the chapters
        if cell.cell_type != "code":
            cell.source = settle(outline.resolve(cell.source))
    key_cells = [cell for cell in cells if has(cell, "key")]
    return replace(chapter, cells=[c for c in cells if not has(c, "key")], key_cells=key_cells)


def doubtful_cells(chapter: Chapter) -> list[Cell]:
    """Those after an answer or a hint that have no role, and so may be solutions."""
    found = []
    for exercise in chapter.exercises:
        statement_is_over = False
        for cell in exercise.cells:
            if has(cell, "answer", "hint"):
                statement_is_over = True
            elif statement_is_over and not has(cell, "question", "solution"):
                found.append(cell)
    return found


def doubt_about(cell: Cell, chapter: Chapter) -> str:
    return (
        f"{chapter.place(cell)}: this cell follows an answer or a hint, so it may be a solution "
        "that has lost its tag. Tag it 'solution', or 'question' if students should see it."
    )


def refuse_doubtful_cells(chapter: Chapter) -> None:
    if cells := doubtful_cells(chapter):
        raise ValueError(doubt_about(cells[0], chapter))


def _holding_sources(folder: Path) -> Path:
    return folder / "notebooks" if (folder / "notebooks").is_dir() else folder


def _sources_in(folder: Path) -> list[str]:
    return [p.stem for p in sorted(folder.glob("*.md")) if "jupytext:" in read_text(p)[:300]]


def _cells_in(path: Path) -> list[Cell]:
    for line, text in enumerate(read_text(path).split("\n"), start=1):
        if re.match(r'(\+\+\+.*"tags"|:tags):\s*[^\[\s]', text):
            raise ValueError(f"{path.name}, line {line}: put the tags in square brackets.")
    try:
        notebook = copy.deepcopy(_parsed(read_text(path)))
    except Exception as error:  # jupytext has several kinds, none of which names the file
        _check_options(path)
        raise ValueError(f"{path} cannot be read as a chapter: {error}") from error
    for cell, line in zip(notebook.cells, notebook.metadata.source_map):
        cell.metadata["line"] = max(line, 1)  # of the `+++` or the fence that starts it
    cells = [cell for cell in notebook.cells if cell.source.strip()]
    if not cells or not cells[0].source.startswith("# "):
        raise ValueError(f"{path} must begin with its title, as in '# K-means'.")
    return cells


def _check_options(path: Path) -> None:
    """A cell's options are YAML, in which a colon and a space end a plain text."""
    for line, text in enumerate(read_text(path).split("\n"), start=1):
        if option := re.match(r":(alt|tags|tour):", text):
            try:
                yaml.safe_load(text[1:])
            except yaml.YAMLError:
                raise ValueError(
                    f"{path.name}, line {line}: {option[0]} cannot be read. {OPTIONS[option[1]]}"
                ) from None


@lru_cache(maxsize=64)
def _parsed(text: str) -> Any:
    """Parsing is slow, and one command may ask for a chapter many times."""
    return myst_to_notebook(text, add_source_map=True)


def _check_tags(chapter: Chapter) -> None:
    """A misspelt or misplaced tag could put a solution in front of the students."""
    for cell in chapter.cells:
        if text := failed_marker(cell):
            raise ValueError(
                f"{chapter.place(cell, text)}: {text.strip()!r} looks like a cell's tags, but is "
                'not read as such. Start text with +++ {"tags": ["solution"]} on a line of its '
                "own, and code with ```{code-cell} followed by :tags: [solution]."
            )
        for tag in cell.metadata.get("tags", []):
            if tag not in TAGS:
                choice(tag, TAGS, f"{chapter.place(cell)}: the tag")
        if has(cell, "solution") and has(cell, "setup", "exercise", "question", "answer", "hint"):
            raise ValueError(f"{chapter.place(cell)}: a solution cannot have another role too.")
        if has(cell, "key") and (cell.cell_type != "code" or len(cell.metadata["tags"]) > 1):
            raise ValueError(f"{chapter.place(cell)}: a key is a cell of code, with no other tag.")
        if has(cell, "glossary"):
            _check_glossary(cell, chapter)
        if text := stray_key(cell):
            raise ValueError(
                f"{chapter.place(cell, text)}: this looks like a key, which students would see. "
                "Put it in a cell of code that begins with :tags: [key]."
            )


def _check_glossary(cell: Cell, chapter: Chapter) -> None:
    for line in cell.source.split("\n"):
        if line.strip() and not ENTRY.fullmatch(line):
            raise ValueError(
                f"{chapter.place(cell, line)}: write each entry of the glossary on one line, "
                "as in: - **term** (other names): A sentence."
            )


def _check_exercises(chapter: Chapter) -> None:
    for cell in chapter.lesson + chapter.preamble:
        if has(cell, "exercise", "question", "answer", "hint", "solution", "key"):
            raise ValueError(
                f"{chapter.place(cell)}: this cell belongs to no exercise. Exercises follow a cell "
                "tagged 'exercises', and each begins with one tagged 'exercise'."
            )
    for exercise in chapter.exercises:
        for before, cell in pairwise(cell for cell in exercise.cells if not has(cell, "key")):
            if has(before, "solution") and not has(cell, "solution"):
                raise ValueError(
                    f"{chapter.place(cell)}: this cell comes after a solution, but is not tagged "
                    "'solution'. Tag it, or move it up."
                )


def _check_images(chapter: Chapter) -> None:
    for cell in chapter.cells:
        for name in images_in(cell):
            elsewhere = re.match(r"https?:|data:", name)
            if not (elsewhere or is_beside(unquote(name), chapter.path.parent)):
                raise ValueError(
                    f"{chapter.place(cell, name)}: there is no image {name} beside the chapter or "
                    "in a folder below it. Put it there."
                )
