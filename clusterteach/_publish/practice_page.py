"""The book's practice page, and for each topic a script that holds its problems."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from .._judge.stored import as_data, browser_script
from ..practice import problem
from ..practice._problem import PART_NAMES, Part, Problem, draft_of
from ..practice._topics import TOPICS
from .markup import ASSETS, fenced, without_empty_headers
from .outline import Outline, number_in
from .slides import to_html
from .withholding import Released, is_released

EACH = 50  # problems on a topic
FOLDER = "practice"
VERSION = 1  # of the scripts; practice.js reads no other
HIDDEN_FORMULA = "<div hidden>\n\n$x$\n\n</div>"  # without one, Sphinx leaves out MathJax


def practice_page(outline: Outline, released: Released, out: Path) -> str:
    """The page. Its scripts go into `out`, with solutions for the `released` chapters only."""
    (out / FOLDER).mkdir(parents=True, exist_ok=True)
    topics = []
    for name, source in outline.topics().items():
        file = f"{FOLDER}/{name}.js"
        solved = is_released(source, released)
        problems = [_packed(problem(name, seed), solved) for seed in range(EACH)]
        data = _json({"version": VERSION, "name": name, "problems": problems})
        (out / file).write_text(f"ctStock({data});\n", "utf-8")
        title = TOPICS[name].title
        number = number_in(outline.names.get(source, ""))
        label = f"{title} (chapter {number})" if number else title
        topics.append({"name": name, "label": label, "file": file})
    if not topics:
        return "No chapter of this course has practice problems."
    page, script = ((ASSETS / f"practice.{end}").read_text("utf-8") for end in ("html", "js"))
    tag = '<script id="ct-stock" type="application/json">'
    html = f"{page}{tag}{_json(topics)}</script>"
    html += f"\n<script>{browser_script()}{script}</script>"
    return f"{fenced(html, '{raw} html')}\n\n{HIDDEN_FORMULA}"


def _json(data: Any) -> str:
    return json.dumps(data, separators=(",", ":"))


def _packed(problem: Problem, solutions: bool) -> dict[str, Any]:
    draft = draft_of(problem)
    return {
        "given": _html("\n\n".join(draft.given)) + (draft.picture.html if draft.picture else ""),
        "parts": [_part(name, part) for name, part in zip(PART_NAMES, draft.parts)],
        "steps": [_part(name, part) for name, part in draft.steps.items()],
        "solution": _html(problem.solution) if solutions else "",
    }


def _part(name: str, part: Part) -> dict[str, Any]:
    question = _html(f"**({name})** {part.question}")
    return {"name": name, "question": question, "key": as_data(part.key)}


def _html(markdown: str) -> str:
    """Most paragraphs and table cells recur from problem to problem, and are rendered once."""
    blocks = markdown.split("\n\n")
    return "".join(_table(each) if each.startswith("|") else _paragraph(each) for each in blocks)


def _table(markdown: str) -> str:
    header, _, *body = markdown.split("\n")
    rows = [without_empty_headers(_row(header, "th")), *(_row(line, "td") for line in body)]
    return f"<table>{''.join(rows)}</table>"


def _row(line: str, tag: str) -> str:
    cells = (_paragraph(cell.strip()).strip() for cell in line.split("|")[1:-1])
    texts = (cell.removeprefix("<p>").removesuffix("</p>") for cell in cells)
    return f"<tr>{''.join(f'<{tag}>{text}</{tag}>' for text in texts)}</tr>"


_paragraph = cache(to_html)
