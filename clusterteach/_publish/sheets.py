"""Exercises as they read on paper, and a chapter's own sheet."""

import ast
import json
import re
from base64 import b64decode
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .chapter import Cell, Chapter, Exercise, has
from .markup import fenced, output_text
from .passages import blocks, embedded, with_pictures
from .typeset import Top, convert, inline, raw, typeset

FOR_NOTEBOOKS = ("In the notebook", "`ct.check")  # how a paragraph that paper omits begins
ON_PAPER = ("(pen and paper)", "(proof)")


@dataclass(frozen=True)
class Task:
    """One question of a sheet. Its texts are Markdown that carries its pictures."""

    label: str  # "Exercise 3.1"
    title: str
    statement: str
    solution: str
    hint: str = ""
    preface: str = ""  # a chapter's words on all of its exercises
    start: str = ""  # the imports and data that it needs
    marks: float = 0
    room: float = 0  # for the answer, in centimetres


def write_sheet(chapter: Chapter, folder: Path, *, solutions: bool) -> Path:
    tasks = [task_of(exercise, chapter) for exercise in chapter.exercises]
    top = Top("Exercises with solutions" if solutions else "Exercises")
    [body] = convert([lay_out(tasks, solutions=solutions, hints=True)], [chapter])
    pdf = typeset([(top, body)], chapter.title, chapter.course, solutions=solutions)
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / (f"{chapter.name}-solutions.pdf" if solutions else f"{chapter.name}.pdf")
    path.write_bytes(pdf)
    return path


def lay_out(tasks: Sequence[Task], *, solutions: bool, hints: bool) -> str:
    """A sheet's Markdown. Questions in a row that share a preface or code show it once."""
    parts, preface, start = [], "", ""
    for task in tasks:
        if task.preface and task.preface != preface:
            preface = task.preface
            parts.append(preface)
        marks = inline(f'#marks("[{in_marks(task.marks)}]")') if task.marks else ""
        room = 0 if solutions else task.room
        parts.append(raw(f"#question(room: {room:g}cm, name: {json.dumps(task.label)})["))
        parts.append(f"### {task.label}: {task.title} {marks}")
        if task.start and task.start != start:
            start = task.start
            parts.append(start)
        parts += [task.statement, raw("]")]
        if solutions and task.solution:
            parts += [raw("#solution["), task.solution, raw("]")]
    hinted = [f"**{task.label}.** {task.hint}" for task in tasks if task.hint]
    if hints and hinted and not solutions:
        parts += ["## Hints", *hinted]
    return "\n\n".join(parts)


def in_marks(marks: float) -> str:
    return "1 mark" if marks == 1 else f"{marks:g} marks"


def task_of(exercise: Exercise, chapter: Chapter) -> Task:
    def text(cells: Iterable[Cell]) -> str:
        return with_pictures(_joined(map(_printed, cells)), chapter.path.parent)

    label, _, title = exercise.heading.partition(": ")
    preface, start = (with_pictures(part, chapter.path.parent) for part in _shared(chapter))
    return Task(
        label,
        title,
        statement=text(exercise.statement).partition("\n")[2].strip("\n"),
        solution=text(exercise.tagged("solution")),
        hint=text(exercise.tagged("hint")),
        preface=preface,
        start=start if needs_computer(exercise) else "",
    )


def needs_computer(exercise: Exercise) -> bool:
    if exercise.heading.endswith(ON_PAPER):
        return False
    names_code = any("`" in _printed(cell) for cell in exercise.cells if not has(cell, "answer"))
    return names_code or exercise.heading.endswith("(code)")


def printed_code(cell: Cell) -> str:
    """A cell's code without its calls of `ct.check`, since paper cannot check an answer."""
    if cell.cell_type != "code":
        return ""
    lines = dict(enumerate(cell.source.split("\n"), start=1))
    try:
        statements = [node for node in ast.walk(ast.parse(cell.source)) if type(node) is ast.Expr]
    except SyntaxError:  # IPython's own commands
        return "\n".join(line for line in lines.values() if "ct.check(" not in line).strip()
    for statement in statements:
        if "ct.check(" in ast.unparse(statement):
            for number in range(statement.lineno, (statement.end_lineno or 0) + 1):
                lines.pop(number, None)
    return "\n".join(lines.values()).strip()


def _shared(chapter: Chapter) -> tuple[str, str]:
    """What stands under "Exercises": the words, and the code with the paragraph before it."""
    words: list[str] = []
    lead: list[str] = []
    for cell in chapter.preamble:
        if cell.cell_type == "code":
            if words and not lead and any(map(needs_computer, chapter.exercises)):
                lead = [words.pop()]
            continue
        found = blocks(_printed(cell))
        if has(cell, "exercises") and found and found[0][0] == "heading":
            del found[0]
        words += [text for _, text in found if not re.search(r"\bct\.(check|practice)\b", text)]
    code = _joined(map(printed_code, chapter.shared_code))
    if not code:
        return _joined(words), ""
    lead = lead or ["The exercises that need a computer start from this code."]
    shown = [_outputs(cell) for cell in chapter.preamble if cell.cell_type == "code"]
    return _joined(words), _joined([*lead, fenced(code, "python"), *shown])


def _printed(cell: Cell) -> str:
    if cell.cell_type != "code":
        return _joined(
            text for _, text in blocks(cell.source) if not text.startswith(FOR_NOTEBOOKS)
        )
    code = printed_code(cell)
    return _joined([fenced(code, "python"), _outputs(cell)]) if code else ""


def _outputs(cell: Cell) -> str:
    parts = []
    for output in cell.outputs:
        if "image/png" in output.get("data", {}):
            png = b64decode(output.data["image/png"])
            width = min(100, round(int.from_bytes(png[16:20]) / 20))  # 2000 pixels fill the page
            parts.append(embedded(png, "png", cell.metadata.get("alt", "A figure"), f"{width}%"))
        elif output_text(output).startswith(("Player: ", "Explorer: ")):
            parts.append("*The book and the notebook show a moving picture here.*")
        elif text := output_text(output).replace("Correct.", "").strip("\n"):
            parts.append(fenced(text))
    return _joined(parts)


def _joined(parts: Iterable[str]) -> str:
    return "\n\n".join(filter(None, parts))
