"""What a student's folder has beside the chapters: a start page, the guides, and links to both.

It needs none of the packages that a build does. A notebook here is its plain JSON.
"""

import json
import re
from collections.abc import Collection
from itertools import chain
from pathlib import Path
from typing import Any

from ..practice._topics import TOPICS
from .glossary import glossary_page, terms_in
from .markup import KERNEL, PAGE_LINK
from .reference import data_page, library_page

START = "00-start.ipynb"
BOOK_ONLY = ("index", "progress", "api")
# A link to a guide, as a notebook holds it until it is in a folder that has the guide.
WAITING = re.compile(r'<span data-page="([\w-]+)#?([\w-]*)">(.*?)</span>', re.DOTALL)
SOLUTION_LINK = re.compile(r"(\n\n| · )\[(Worked solution|solutions)\]\(solutions/[^)\s]+\)")
WELCOME = """\
# Cluster analysis, step by step

This folder is your own copy of the course: change whatever you like. Open a chapter, and run its
cells from the top with Shift+Enter. In an exercise, put your answer in place of the three dots,
and `ct.check` tells you whether it is right.

- **New to the subject?** Begin with {first}
- **Short of time?** There are [shorter routes](self-study.md#routes).
- **An exam ahead?** [Practise](practice.md) on fresh numbers."""
PRACTICE = """\
# Practice

Run the cell below, and then the cell of a topic. Each run gives a problem with new numbers."""

Notebook = dict[str, Any]


def guides(book: Path, sources: Path, chapters: dict[str, Notebook]) -> dict[str, Notebook]:
    """The start page, the guides, and the chapters with their links to them, by path."""
    texts = {path.stem: path.read_text("utf-8") for path in sorted(book.glob("*.md"))}
    texts = {name: text for name, text in texts.items() if name not in BOOK_ONLY}
    texts["library"] += f"\n{library_page(texts['library'])}"
    texts["data"] += f"\n{data_page()}"
    terms = [terms_in(path.read_text("utf-8"), path.stem) for path in sources.glob("*.md")]
    texts["glossary"] += f"\n{glossary_page(chain(*terms))}"
    made = {f"guides/{name}.ipynb": _notebook(_sections(text)) for name, text in texts.items()}
    made["guides/practice.ipynb"] = _notebook(_practice())
    made = {START: _notebook(_start(chapters, made))} | made | chapters
    for path, notebook in made.items():
        for cell in notebook["cells"]:
            if cell["cell_type"] == "markdown":
                cell["source"] = _linked(_text(cell), path, made)
    return made


def link_solutions(notebook: Notebook, name: str, folder: Path, solutions: str) -> bool:
    """Link each hint to the notebook of `solutions`, if it exists. Says if anything changed."""
    before = json.dumps(notebook)
    targets = _solutions(folder, solutions)

    def with_solutions(line: re.Match[str]) -> str:
        path = f"solutions/{line[1]}-solutions.ipynb"
        return f"{line[0]} · [solutions]({path})" if (folder / path).exists() else line[0]

    target = None
    for cell in notebook["cells"]:
        text = SOLUTION_LINK.sub("", _text(cell))
        if text.startswith("### Exercise"):
            target = targets.get(_words(text))
        elif target and text.startswith('<details class="ct-hint">'):
            text = text.removesuffix("\n\n</details>")
            text += f"\n\n[Worked solution]({target})\n\n</details>"
        elif name == START:
            text = re.sub(r"(?m)^- \[.*\]\(([\w-]+)\.ipynb\)$", with_solutions, text)
        if text != _text(cell):
            cell["source"] = text
    return json.dumps(notebook) != before


def _solutions(folder: Path, path: str) -> dict[str, str]:
    """Where each solution is, by the words of its exercise, which a newer version may change."""
    targets, exercise = {}, ""
    try:
        for cell in json.loads((folder / path).read_bytes())["cells"]:
            if _text(cell).startswith("### Exercise"):
                exercise = _words(_text(cell))
            elif _text(cell) == "#### Solution":
                targets[exercise] = f"{path}#cell-id={cell['id']}"
    except (OSError, ValueError, KeyError, TypeError):  # missing or damaged: nothing to link to
        return {}
    return targets


def _words(text: str) -> str:
    return re.sub(r"\]\([^)]*\)", "]", text)  # a link's path depends on the notebook's folder


def _linked(text: str, path: str, notebooks: Collection[str]) -> str:
    def link(words: str, page: str, anchor: str) -> str:
        target = next((name for name in notebooks if Path(name).stem == page), None)
        if not target:
            return words
        fragment = f"#cell-id={anchor.lstrip('#')}" if anchor else ""
        return f"[{words}]({'../' * path.count('/')}{target}{fragment})"

    if path.startswith("guides/"):
        text = text.replace("](#", f"]({Path(path).stem}.md#")
    text = WAITING.sub(lambda match: link(match[3], match[1], match[2]), text)
    return PAGE_LINK.sub(lambda match: link(*match.groups("")), text)


def _start(chapters: dict[str, Notebook], guides: dict[str, Notebook]) -> list[dict[str, Any]]:
    def links(notebooks: dict[str, Notebook]) -> list[str]:
        titles = {Path(p).stem: _text(n["cells"][0]).split("\n")[0] for p, n in notebooks.items()}
        return [f"[{title.lstrip('# ')}]({name}.md)" for name, title in titles.items()]

    numbered = {path: each for path, each in chapters.items() if path[0].isdigit()}
    further = {p: each for p, each in chapters.items() if p not in numbered and "/" not in p}
    route = links(numbered)
    return [
        _cell("welcome", WELCOME.format(first=route[0])),
        _cell("guides", "## Guides\n\n" + " · ".join(links(further | guides))),
        _cell("route", "## The route\n\n" + "\n".join(f"- {link}" for link in route)),
    ]


def _practice() -> list[dict[str, Any]]:
    cells = [_cell("practice", PRACTICE), _cell("import", "import clusterteach as ct", "code")]
    for name, topic in TOPICS.items():
        cells.append(_cell(name, f"## {topic.title} (chapter {topic.chapter})"))
        cells.append(_cell(f"{name}-problem", f'ct.practice.problem("{name}")', "code"))
    return cells


def _sections(text: str) -> list[dict[str, Any]]:
    """A cell for each heading, with the heading's anchor in the book as its id."""
    sections: dict[str, str] = {}
    fence, anchor = "", "top"
    for line in text.splitlines(keepends=True):
        if not fence and re.match(r"#+ ", line):
            anchor = re.sub(r"[^\w-]", "", line.strip("# \n").lower().replace(" ", "-"))[:60]
            anchor += f"-{len(sections)}" if anchor in sections else ""
        elif fence and line.strip() == fence:
            fence = ""
        elif not fence and (opening := re.match(r"```+", line)):
            fence = opening[0]
        sections[anchor] = sections.get(anchor, "") + line
    return [_cell(anchor, section.strip()) for anchor, section in sections.items()]


def _cell(name: str, source: str, kind: str = "markdown") -> dict[str, Any]:
    cell: dict[str, Any] = {"cell_type": kind, "id": name, "metadata": {}, "source": source}
    return cell | {"outputs": [], "execution_count": None} if kind == "code" else cell


def _notebook(cells: list[dict[str, Any]]) -> Notebook:
    return {"cells": cells, "metadata": KERNEL, "nbformat": 4, "nbformat_minor": 5}


def _text(cell: dict[str, Any]) -> str:
    return "".join(cell["source"])
