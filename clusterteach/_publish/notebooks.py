"""From a chapter: the notebook that students open, and the notebook of solutions."""

import re
from collections.abc import Collection
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell

from .._files.writing import write_whole
from .chapter import Cell, Chapter, checked_in, has, relink
from .keys import key_loader
from .markup import ASIDE, KERNEL, PAGE_LINK, as_text, folded, mark, quiz
from .mathematics import for_jupyter
from .pictures import compact
from .progress import exercise_id, on_topic


def notebooks_of(chapter: Chapter, present: Collection[str]) -> dict[str, list[Cell]]:
    """The cells of each notebook, by its path under notebooks/."""
    student = [cell for cell in chapter.cells if not has(cell, "slide", "glossary", "solution")]
    made = {f"{chapter.name}.ipynb": [_plain(cell, chapter, present) for cell in student]}
    if chapter.has_solutions:
        cells = [new_markdown_cell(f"# {chapter.title}: solutions")]
        cells += [cell for cell in chapter.lesson if has(cell, "setup")] + chapter.preamble
        for exercise in chapter.exercises:
            # A hint's link leads to this id, which stays when cells are added.
            anchor = f"solution-{mark(exercise_id(chapter, exercise))}"
            cells += [*exercise.statement, new_markdown_cell("#### Solution", id=anchor)]
            cells += exercise.tagged("solution")
        name = f"solutions/{chapter.name}-solutions.ipynb"
        made[name] = [_plain(cell, chapter, present, "../") for cell in cells]
    for cells in made.values():
        if chapter.course.byline:
            title, _, rest = cells[0].source.partition("\n")
            cells[0].source = f"{title}\n\n{as_text(chapter.course.byline, 'byline')}\n{rest}"
        first = next((i for i, cell in enumerate(cells) if cell.cell_type == "code"), None)
        if first is not None:
            place = first if checked_in([cells[first]]) else first + 1  # after the imports
            cells[place:place] = key_loader(chapter)
    return made


def write_notebook(cells: list[Cell], path: Path) -> None:
    """Write with fixed ids and small pictures, so that it is the same at every run."""
    earlier = _pictures_in(path)
    for i, cell in enumerate(cells):
        if not cell.id.startswith("solution-") or cell.id in (c.id for c in cells[:i]):
            cell.id = f"cell-{i}"
        if cell.cell_type == "code":
            cell.outputs = [o for o in cell.outputs if "data" not in o or "text/plain" in o.data]
            for output in (output for output in cell.outputs if "data" in output):
                output.data, output.metadata = _stored(output.data, earlier), {}
    path.parent.mkdir(parents=True, exist_ok=True)
    notebook = nbformat.v4.new_notebook(cells=cells, metadata=KERNEL)
    write_whole(path, (nbformat.writes(notebook) + "\n").encode())


def _stored(data: dict[str, str], earlier: list[str]) -> dict[str, str]:
    """An output's text, which nbval compares, and its picture or else its table."""
    stored = {"text/plain": data["text/plain"]}
    if "image/png" in data:
        return stored | {"image/png": compact(data["image/png"], earlier)}
    if "<table" in data.get("text/html", ""):
        return stored | {"text/html": data["text/html"]}
    return stored


def _pictures_in(path: Path) -> list[str]:
    cells = nbformat.read(path, 4).cells if path.exists() else []
    bundles = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    return [data["image/png"] for data in bundles if "image/png" in data]


def _plain(cell: Cell, chapter: Chapter, present: Collection[str], up: str = "") -> Cell:
    """The cell without tags, its role shown by what plain Markdown offers."""
    if cell.cell_type == "code":
        folded_away = {"jupyter": {"source_hidden": True}} if has(cell, "fold") else {}
        return new_code_cell(cell.source, metadata=folded_away)

    def waiting(link: re.Match[str]) -> str:
        """Plain words, which `init` makes a link again in a folder that has the guides."""
        words, page, anchor = link.groups("")
        return link[0] if page in present else f'<span data-page="{page}{anchor}">{words}</span>'

    text = PAGE_LINK.sub(waiting, on_topic(for_jupyter(cell.source), chapter))
    text = relink(text, present, up + "{}.ipynb")
    if has(cell, "hint"):
        text = folded("Hint", text, "hint")
    elif has(cell, "quiz"):
        text = quiz(text, tinted=True)
    elif has(cell, "aside"):
        text = f"<blockquote>\n\n{ASIDE}\n\n{text}\n\n</blockquote>"
    elif has(cell, "objectives", "theorem", "careful"):
        text = f"<blockquote>\n\n{text}\n\n</blockquote>"
    return nbformat.from_dict(cell | {"cell_type": "markdown", "source": text, "metadata": {}})
