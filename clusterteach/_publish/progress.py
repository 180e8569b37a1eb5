"""What a reader does in the book: the answer boxes, and the map of what is done.

The record in the browser names a box by its key, a quiz by its question and an exercise by its
title. No name holds a number, so chapters and exercises can change places.
"""

import ast
import json
import re
from base64 import b64encode
from html import escape

import numpy as np

from .._core.result import NO_MATHS
from .._judge.stored import KeyData
from ..practice._topics import TOPICS
from .chapter import Cell, Chapter, Exercise, has
from .markup import fenced, mark, plain

MOST_TYPED = 24  # entries in an answer; a longer one is pasted, or left to the notebook
BLANK = re.compile(r"\w+ = \.\.\.\s*(#.*)?|(print\()?ct\.check\([^,]+, \w+\)\)?|")
RECORD = """<div class="ct-record" hidden><p class="ct-tally"></p>
<p><button type="button" name="save">Save my record</button>
<button type="button" name="load">Load a record</button>
<input type="file" accept=".json" hidden> {}</p><p role="status"></p></div>"""


def quiz_id(cell: Cell) -> str:
    return f"quiz-{mark(cell.metadata['written'].split('- [')[0])}"


def exercise_id(chapter: Chapter, exercise: Exercise) -> str:
    title = exercise.cells[0].metadata["written"].split("\n")[0].removeprefix("### ")
    return f"exercise-{mark(chapter.path.stem.lstrip('0123456789') + title)}"


def topics_of(chapter: Chapter) -> dict[str, str]:
    """The titles of the chapter's practice topics, by name."""
    topics = chapter.outline.topics()
    return {name: TOPICS[name].title for name in topics if topics[name] == chapter.path.stem}


def on_topic(text: str, chapter: Chapter) -> str:
    """A link to the practice page that names no topic gets the chapter's first."""
    first = next(iter(topics_of(chapter)), None)
    return text.replace("](practice.md)", f"](practice.md#{first})") if first else text


def is_only_blanks(cell: Cell, exercise: Exercise) -> bool:
    """Whether an answer cell says nothing that its boxes do not."""
    lines = cell.source.split("\n")
    return bool(_boxed(exercise)) and all(BLANK.fullmatch(line) for line in lines)


def answer_form(chapter: Chapter, exercise: Exercise) -> str:
    """A box for each key, and a tick for whatever cannot be typed."""
    boxed = _boxed(exercise)
    parts = [_box(name, key, exercise) for name, key in boxed.items()]
    if not boxed or boxed != exercise.keys or any(map(_is_long, boxed.values())):
        done = "I have done this in the notebook" if exercise.keys else "I have done this"
        parts.append(f'<label class="ct-tick"><input type="checkbox"> {done}</label>')
    opening = f'<div class="ct-answers {NO_MATHS}" {_item(chapter, exercise)}>'
    return fenced(f"{opening}{''.join(parts)}</div>", "{raw} html")


def chapter_foot() -> str:
    return fenced(RECORD.format('<a href="progress.html">Map of the course</a>'), "{raw} html")


def course_map(chapters: list[Chapter], practice: bool) -> str:
    """A row for each chapter, with a link to each thing to do. book.js marks what is done."""
    rows = [_row(chapter, practice) for chapter in sorted(chapters, key=lambda c: c.name)]
    forget = '<button type="button" name="forget">Forget everything</button>'
    html = f'<div id="ct-next"></div>{"".join(rows)}{RECORD.format(forget)}'
    return fenced(f'<div class="ct-map {NO_MATHS}">{html}</div>', "{raw} html")


def _row(chapter: Chapter, practice: bool) -> str:
    page, title = escape(f"{chapter.name}.html"), escape(plain(chapter.title))
    quizzes = [cell for cell in chapter.lesson if has(cell, "quiz") and not has(cell, "slide")]
    groups: dict[str, list[str]] = {"Questions": [], "Exercises": [], "Practice": []}
    for i, cell in enumerate(quizzes, start=1):
        name = quiz_id(cell)
        groups["Questions"].append(
            _chip(f"{page}#{name}", f'data-item="{name}"', str(i), f"{title}, question {i}")
        )
    for exercise in chapter.exercises:
        number = exercise.heading.split(":")[0].split()[-1]
        target, heading = f"{page}#{exercise_id(chapter, exercise)}", plain(exercise.heading)
        groups["Exercises"].append(_chip(target, _item(chapter, exercise), number, escape(heading)))
    topics = topics_of(chapter) if practice else {}
    for name, topic in topics.items():
        item = f'data-item="practice-{name}"'
        groups["Practice"].append(
            _chip(f"practice.html#{name}", item, escape(topic), f"Practice: {escape(topic)}")
        )
    lines = [f"<p><span>{k}</span> {' '.join(chips)}</p>" for k, chips in groups.items() if chips]
    heading = f'<p class="ct-row-title"><a href="{page}">{title}</a> <span class="ct-count"></span>'
    return f'<div class="ct-row">{heading}</p>{"".join(lines)}</div>'


def _chip(target: str, item: str, text: str, title: str) -> str:
    return f'<a class="ct-chip" href="{target}" {item} title="{title}">{text}</a>'


def _item(chapter: Chapter, exercise: Exercise) -> str:
    boxes = escape(json.dumps([f"answer-{name}" for name in _boxed(exercise)]))
    return f'data-item="{exercise_id(chapter, exercise)}" data-boxes="{boxes}"'


def _boxed(exercise: Exercise) -> dict[str, KeyData]:
    return {name: key for name, key in exercise.keys.items() if key["kind"] != "Function"}


def _is_long(key: KeyData) -> bool:
    return np.asarray(key.get("answer"), dtype=object).size > MOST_TYPED


def _box(name: str, key: KeyData, exercise: Exercise) -> str:
    code = "\n".join(cell.source for cell in exercise.tagged("answer") if cell.cell_type == "code")
    encoded = b64encode(json.dumps(key).encode()).decode()  # so that nobody reads it by accident
    label = _label(name, code)
    if _is_long(key):
        label += " <small>(paste it from Python)</small>"
    return (
        f'<form data-name="answer-{escape(name)}" data-key="{encoded}" autocomplete="off">'
        f'<label><span>{label}</span> <input spellcheck="false" autocapitalize="off"></label> '
        "<button>Check</button><output></output></form>"
    )


def _label(name: str, code: str) -> str:
    """The comment on the variable that the code hands to `ct.check`; or else its name."""
    try:
        calls = [node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Call)]
    except SyntaxError:  # as with IPython's magics
        calls = []
    for call in calls:
        if len(call.args) == 2 and ast.unparse(call.args[0]) == repr(name):
            given = ast.unparse(call.args[1])
            if not given.isidentifier():
                return f"<code>{escape(given)}</code>"
            comment = re.search(rf"(?m)^{given} = \.\.\. *# *(.+)", code)
            if comment:
                return f"<b>{escape(comment[1])}</b> <small><code>{given}</code></small>"
            return f"<b>Your value of</b> <code>{given}</code>"
    return "<b>Your answer</b>"
