"""A question bank in Moodle XML: generated problems as cloze, quizzes, and exercises as essays."""

import re
import sys
from base64 import b64encode
from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from ..practice._problem import PART_NAMES, Problem, draft_of
from .chapter import Cell, Chapter, has, relink
from .cloze import boxes_of, share_out
from .markup import read_quiz
from .passages import Picture, take_pictures, with_pictures
from .questions import Pick, for_each, from_exercises
from .sheets import Task
from .variants import draw_variants

BOXES = "<p>CLUSTERTEACH-BOXES</p>"  # holds their place while the Markdown becomes HTML
DEFAULT_MARKS = 24  # the fewest that let the parts of every problem weigh the same, in whole marks
# In English, Moodle takes a comma to separate thousands, and no question can change that.
DECIMALS = "Give numbers to two decimals or more, with a point and not a comma, as in 23.25."


def question_bank(
    items: Sequence[str | Pick],
    variants: int,
    seed: int,
    title: str,
    *,
    hints: bool,
    marks: Sequence[float] = (),
) -> bytes:
    """A category for each topic and for each chapter's quiz, and one for the exercises."""
    marked = list(zip(items, for_each(marks, len(items), "--marks")))
    topics = [(item, worth) for item, worth in marked if isinstance(item, str)]
    picks = [(item, worth) for item, worth in marked if isinstance(item, Pick)]
    categories: dict[str, list[str]] = {}
    for problems in draw_variants([topic for topic, _ in topics], variants, seed):
        for problem, (_, worth) in zip(problems, topics):
            questions = categories.setdefault(problem.title, [])
            name = f"{problem.topic} {len(questions) + 1:03}"
            questions.append(_cloze(problem, name, worth or DEFAULT_MARKS))
    for pick, worth in picks:
        if pick.index is None and (quiz := _quiz(pick.chapter, worth or 1)):
            categories[f"Quiz: {pick.chapter.title}"] = quiz
    exercises = [(pick, worth) for pick, worth in picks if pick.index is not None]
    for question, (_, worth) in zip(from_exercises([pick for pick, _ in exercises]), exercises):
        essay = _essay(question.task, hints, worth or DEFAULT_MARKS)
        categories.setdefault("Exercises", []).append(essay)
    if not categories:
        raise ValueError("That chapter has no quiz. Name an exercise, as in 3.1, or a topic.")
    lines = ['<?xml version="1.0" encoding="UTF-8"?>']
    lines.append(f"<!-- clusterteach-solutions, format 1, seed {seed} -->")  # for withholding.py
    lines.append("<quiz>")
    for name, questions in categories.items():
        lines += [_category(title, name), *questions]
    return "\n".join([*lines, "</quiz>\n"]).encode()


def _category(*names: str) -> str:
    # A slash in a name is doubled. At a name's end a space keeps it from the separator.
    escaped = (re.sub(r"^(?=/)|(?<=/)$", " ", name).replace("/", "//") for name in names)
    path = "/".join(["$course$", "top", *escaped])
    return f'<question type="category"><category>{_text(path)}</category></question>'


def _cloze(problem: Problem, name: str, marks: float = DEFAULT_MARKS) -> str:
    draft = draft_of(problem)
    paragraphs = [*draft.given, problem.picture, DECIMALS]
    for letter, part in zip(PART_NAMES, draft.parts):
        paragraphs += [f"**({letter})** {part.question}", BOXES]
    html, files = _html("\n\n".join(paragraphs))
    weights = share_out(marks, [np.size(part.key.answer) for part in draft.parts])
    total = sum(map(sum, weights))
    if total != marks and name.endswith(" 001"):
        print(
            f"{problem.topic} is worth {total}, not {marks:g}, since Moodle gives each box a whole "
            "number of marks. Set its marks in the quiz.",
            file=sys.stderr,
        )
    for boxes in boxes_of(draft, weights):
        html = html.replace(BOXES, f"<p>{boxes}</p>", 1)
    text = f'<questiontext format="html">{_text(html)}{files}</questiontext>'
    return _question("cloze", name, total, text, _field("generalfeedback", problem.solution))


def _quiz(chapter: Chapter, marks: float) -> list[str]:
    cells = [cell for cell in chapter.cells if has(cell, "quiz")]
    return [
        _question("multichoice", f"{chapter.name} quiz {number}", marks, *_choices(cell, chapter))
        for number, cell in enumerate(cells, start=1)
    ]


def _choices(cell: Cell, chapter: Chapter) -> list[str]:
    question, options = read_quiz(with_pictures(cell.source, chapter.path.parent))
    if sum(option.is_right for option in options) != 1:
        raise ValueError(f"{chapter.place(cell)}: a quiz needs exactly one option marked [x].")
    fields = [_field("questiontext", question), "<single>true</single>"]
    fields += ["<shuffleanswers>true</shuffleanswers>", "<answernumbering>abc</answernumbering>"]
    for option in options:
        html, files = _html(option.label)
        fields.append(
            f'<answer fraction="{100 if option.is_right else 0}" format="html">{_text(html)}{files}'
            f"{_field('feedback', option.reason)}</answer>"
        )
    return fields


def _essay(task: Task, hints: bool, marks: float) -> str:
    hint = f"**Hint.** {task.hint}" if hints and task.hint else ""
    statement = "\n\n".join([task.preface, task.statement, task.start, hint])
    fields = [_field("questiontext", statement), "<responseformat>editor</responseformat>"]
    fields += [_field(name, task.solution) for name in ("generalfeedback", "graderinfo")]
    return _question("essay", f"{task.label}: {task.title}", marks, *fields)


def _question(kind: str, name: str, marks: float, *fields: str) -> str:
    lines = [f'<question type="{kind}">', f"<name>{_text(name)}</name>", *fields]
    lines += [f"<defaultgrade>{marks:g}</defaultgrade>", "</question>"]
    return "\n".join(lines)


def _field(tag: str, markdown: str) -> str:
    html, files = _html(markdown)
    return f'<{tag} format="html">{_text(html)}{files}</{tag}>'


def _text(text: str) -> str:
    text = re.sub(r"[\x00-\x08\x0b-\x1f]", "", text)  # XML allows these nowhere
    return f"<text><![CDATA[{text.replace(']]>', ']]]]><![CDATA[>')}]]></text>"


def _html(markdown: str) -> tuple[str, str]:
    """The HTML, and the <file> elements of its pictures."""
    markdown, pictures = take_pictures(relink(markdown, (), ""), _image)
    html = _MARKDOWN.render(markdown).replace("<table>", '<table class="table table-sm w-auto">')
    files = "".join(
        f'<file name="{name}" path="/" encoding="base64">{b64encode(content).decode()}</file>'
        for name, content in pictures.items()
    )
    return html, files


def _image(picture: Picture) -> str:
    alt = escape(" ".join(picture.alt.split()))
    return f'<img src="@@PLUGINFILE@@/{picture.name}" alt="{alt}" class="img-fluid">'


def _mathematics(tex: str, options: dict[str, Any]) -> str:
    return rf"\[{escape(tex, False)}\]" if options["display_mode"] else rf"\({escape(tex, False)}\)"


_MARKDOWN = MarkdownIt("commonmark").enable("table")
_MARKDOWN.use(dollarmath_plugin, double_inline=True, renderer=_mathematics)
