"""The Jupyter Book: a page for each chapter, between the front pages and the reference."""

import re
import shutil
from collections.abc import Collection
from copy import copy
from html import escape
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import quote

from .._core.arguments import choice
from .._core.paths import BOOK
from ..practice._topics import TOPICS
from .chapter import BOXES, Cell, Chapter, Exercise, has, read_text, relink
from .contents import read_parts, write_parts
from .delivery import files_in
from .front_page import front_page
from .glossary import ENTRY, Term, anchor_of, glossary_page, terms_in
from .markup import (
    ASIDE,
    PAGE_LINK,
    as_text,
    fenced,
    folded,
    output_markdown,
    outputs_html,
    plain,
    quiz,
)
from .own import copy_own_files, own_files
from .practice_page import practice_page
from .progress import (
    answer_form,
    chapter_foot,
    course_map,
    exercise_id,
    is_only_blanks,
    on_topic,
    quiz_id,
)
from .reference import api_page, data_page, library_page
from .theme import run_jupyter_book
from .withholding import Released

NEEDS_KERNEL = re.compile(r'(?s)<(\w+) [^>]*class="[^"]*\bct-needs-kernel.*?(?=</\1>)')
PICTURE = re.compile(r'class="[^"]*\bct-(player|listing|needs-kernel)')
COMPANIONS = {
    "Notebook": "notebooks/{}.ipynb",
    "Slides": "slides/{}.html",
    "Slides as PDF": "slides/{}.pdf",
    "Exercise sheet": "sheets/{}.pdf",
    "Sheet with solutions": "sheets/{}-solutions.pdf",
}


def write_book(
    chapters: list[Chapter],
    others: list[Chapter],
    out: Path,
    files: Collection[str],
    released: Released,
) -> None:
    """Build the book into `out`. Each page links to those of its companions that are in `files`.

    The `others` keep the pages that they have, but are in the contents and in the search.
    """
    own = chapters[0].path.parent.parent / "jupyter_book"  # a lecturer's copy of the front pages
    course = chapters + others
    with TemporaryDirectory() as temporary:
        folder = Path(temporary) / "book"
        shutil.copytree(own if (own / "_config.yml").exists() else BOOK, folder)
        pages = {path.stem: path.read_text(encoding="utf-8") for path in folder.glob("*.md")}
        for name in ("progress", "glossary"):  # an older copy has none
            pages.setdefault(name, (BOOK / f"{name}.md").read_text(encoding="utf-8"))
        outline = chapters[0].outline
        front = pages.get("index")
        pages = {name: outline.resolve(text) for name, text in pages.items()}
        terms = {c.name: terms_in(outline.resolve(read_text(c.path)), c.name) for c in course}
        endings = {
            "api": api_page,
            "data": data_page,
            "library": lambda: library_page(pages["library"]),
            "practice": lambda: practice_page(outline, released, out),
            "glossary": lambda: glossary_page(chain(*terms.values()), _link_to_term),
            "progress": lambda: course_map(course, "practice" in pages),
        }
        pages |= {name: f"{pages[name]}\n{end()}" for name, end in endings.items() if name in pages}
        pages |= {chapter.name: _Page(chapter, out).text(files) for chapter in course}
        parts = read_parts(folder / "_toc.yml", pages, outline)
        write_parts(folder / "_toc.yml", parts)
        if front is not None:
            pages["index"] = front_page(front, course, parts, {*files, *files_in(out)})
        for name, text in pages.items():
            (folder / f"{name}.md").write_text(_linked(name, text, pages), encoding="utf-8")
        for chapter in course:
            copy_own_files(chapter.cells, chapter.path.parent, folder)
        searched = {name: [_for_search(term) for term in some] for name, some in terms.items()}
        run_jupyter_book(folder, chapters[0].course, searched, out)
    for chapter in others:
        (out / f"{chapter.name}.html").unlink()
    (out / ".nojekyll").touch()  # GitHub Pages would otherwise hide _static/


def _link_to_term(term: Term, words: str) -> str:
    return f'<a href="{quote(term.chapter)}.html#{anchor_of(term.name)}">{words}</a>'


def _for_search(term: Term) -> dict[str, Any]:
    return {
        "names": re.split(r"[,;] ", plain(f"{term.name}, {term.other_names}").strip(",")),
        "heading": plain(term.name),
        "anchor": anchor_of(term.name),
        "text": plain(term.meaning),
    }


def _is_folded(cell: Cell) -> bool:
    """Whether the code is put away: the imports, and code whose every output is a picture."""
    if has(cell, "open", "fold"):
        return has(cell, "fold")
    return has(cell, "setup") or (bool(cell.outputs) and all(map(_is_picture, cell.outputs)))


def _with_imports_put_away(cells: list[Cell]) -> list[Cell]:
    """The imports join the folded code of the first picture, and so do not interrupt the text."""
    code = [cell for cell in cells if cell.cell_type == "code"]
    if len(code) < 2 or not has(code[0], "setup") or code[0].outputs:
        return cells
    imports, picture = code[:2]
    if not (_is_folded(imports) and _is_folded(picture)):
        return cells
    joined = copy(picture)
    joined.source = f"{imports.source}\n\n{picture.source}"
    return [joined if cell is picture else cell for cell in cells if cell is not imports]


def _is_picture(output: Any) -> bool:
    """A figure, a player, an explorer, pseudo-code or a listing."""
    data = output.get("data", {})
    return "image/png" in data or bool(PICTURE.search(data.get("text/html", "")))


def _linked(name: str, text: str, pages: Collection[str]) -> str:
    """A practice topic is no heading, so Sphinx must not look for it."""

    def link(match: re.Match[str]) -> str:
        words, page, anchor = match.groups("")
        if page != "practice" or page not in pages or not anchor:
            return match[0]
        choice(anchor[1:], TOPICS, f"{name}.md: the practice topic")
        return f'<a href="practice.html{anchor}">{words}</a>'

    return relink(PAGE_LINK.sub(link, text), pages, "{}.md")


class _Page:
    """A chapter as MyST Markdown, with its outputs in place."""

    def __init__(self, chapter: Chapter, out: Path) -> None:
        self.chapter, self.out = chapter, out
        self.count, self.section = 0, chapter.title

    def text(self, files: Collection[str]) -> str:
        chapter = self.chapter
        shown = [cell for cell in chapter.lesson if not has(cell, "slide")]
        lesson = self.cells(_with_imports_put_away(shown))
        title, _, lesson = lesson.partition("\n")
        byline = as_text(chapter.course.byline, "byline") if chapter.course.byline else ""
        parts = [title, byline, self.links(files), lesson, self.cells(chapter.preamble)]
        parts += [self.exercise(exercise) for exercise in chapter.exercises]
        if chapter.exercises or any(has(cell, "quiz") for cell in chapter.lesson):
            parts.append(chapter_foot())
        return on_topic("\n\n".join(parts), chapter) + "\n"

    def links(self, files: Collection[str]) -> str:
        """To the chapter's companions, and to the files that its notebook needs beside it."""
        paths = {label: path.format(self.chapter.name) for label, path in COMPANIONS.items()}
        for name in own_files(self.chapter.cells, self.chapter.path.parent):
            paths[name] = f"notebooks/{name}"
        links = [
            f'<a href="{quote(path)}"{" download" if path.startswith("notebooks/") else ""}>'
            f"{escape(label)}</a>"
            for label, path in paths.items()
            if path in files
        ]
        return f'<p class="ct-links">{" ".join(links)}</p>'

    def exercise(self, exercise: Exercise) -> str:
        code = [cell for cell in exercise.tagged("answer") if not is_only_blanks(cell, exercise)]
        parts = [f'<div class="ct-anchor" id="{exercise_id(self.chapter, exercise)}"></div>']
        parts += [self.cells(exercise.statement + code), answer_form(self.chapter, exercise)]
        parts += [folded("Hint", cell.source, "hint") for cell in exercise.tagged("hint")]
        if exercise.tagged("solution"):
            parts.append(folded("Solution", self.cells(exercise.tagged("solution")), "solution"))
        return "\n\n".join(parts)

    def cells(self, cells: list[Cell]) -> str:
        return "\n\n".join(self.code(c) if c.cell_type == "code" else self.prose(c) for c in cells)

    def prose(self, cell: Cell) -> str:
        if headings := re.findall(r"(?m)^##+ (.+)", cell.source):
            self.section = headings[-1]
        if has(cell, "glossary"):  # here is where the glossary's links lead
            names = [anchor_of(name) for name, _, _ in ENTRY.findall(cell.source)]
            return "".join(f'<div class="ct-anchor" id="{name}"></div>' for name in names)
        if has(cell, "quiz"):
            name = quiz_id(cell)
            opening = f'<div class="ct-box ct-quiz" id="{name}" data-item="{name}">'
            return f"{opening}\n\n{quiz(cell.source)}\n\n</div>"
        kind = next((tag for tag in BOXES if has(cell, tag)), None)
        body = f"{ASIDE}\n\n{cell.source}" if kind == "aside" else cell.source
        return f'<div class="ct-box ct-{kind}">\n\n{body}\n\n</div>' if kind else body

    def code(self, cell: Cell) -> str:
        self.count += 1
        stem = f"{self.chapter.name}{'-solutions' if has(cell, 'solution') else ''}-{self.count}"
        alt = f"A figure in the section “{self.section}”"
        outputs = outputs_html(cell, self.out, stem, alt)
        shown = [
            output_markdown(output) or fenced(html, "{raw} html")
            for output, html in zip(cell.outputs, map(self.with_notebook, outputs))
        ]
        code = fenced(cell.source, "python")
        if not _is_folded(cell):
            return "\n\n".join([code, *shown])
        words = "Imports" if has(cell, "setup") else "Code"
        return "\n\n".join([*shown, folded(words, code, "fold")])

    def with_notebook(self, html: str) -> str:
        """Where an output says that it needs Python, a link to the notebook follows."""
        path = f"notebooks/{quote(self.chapter.name)}.ipynb"
        link = f'<a href="{path}" download>Download this chapter’s notebook</a>'
        return NEEDS_KERNEL.sub(lambda notice: f"{notice[0]} {link}.", html)
