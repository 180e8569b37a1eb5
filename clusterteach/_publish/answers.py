"""answers.csv, the marker's table: a row for each number or word that a student must give."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from io import StringIO
from typing import Any

import numpy as np

from .._files.export import FORMULA
from .._judge.kinds import Key, Letters, Numbers, Partition, Words
from .questions import Question
from .roster import Student

FORMAT = "clusterteach-solutions-1"  # with its version; withholding.py looks for these words
COLUMNS = "student,id,variant,problem,source,marks,part,entry,of,answer,tolerance,note,seed,format"
HEADING = f"{COLUMNS}\r\n".encode("utf-8-sig")  # without the mark, Excel garbles accents


def answer_rows(student: Student, variant: int, paper: Sequence[Question], seed: int) -> bytes:
    out = StringIO()
    for number, question in enumerate(paper, start=1):
        marks = _number(question.task.marks) or ""
        first = [student.name, student.id, variant, number, question.source, marks]
        answers = [[part, *row] for part, key in question.keys.items() for row in _entries(key)]
        for answer in answers or [["", "", "", "", "", "see the solutions"]]:
            csv.writer(out).writerow(map(protected, [*first, *answer, seed, FORMAT]))
    return out.getvalue().encode()


def numbers_of(key: Numbers, target: Any) -> list[tuple[float, float]]:
    """Each entry of an answer or a slip, with how far off it may be."""
    values = np.ravel(np.asarray(target, dtype=float))
    tolerances = np.ravel(key.tolerance(target))
    return [
        (_number(value), float(f"{tolerance:.5g}") if tolerance > 1e-8 * (1 + abs(value)) else 0)
        for value, tolerance in zip(values, tolerances)
    ]


def near_slips(key: Numbers) -> list[list[float]]:
    """The entries of each slip that lies so near the answer that their tolerances overlap."""
    answer, tolerance = np.transpose(numbers_of(key, key.answer))
    slips = [np.ravel(slip) for slip in key.slips.values() if np.size(slip) == answer.size]
    return [slip.tolist() for slip in slips if (np.abs(slip - answer) <= 2 * tolerance).all()]


def names_of(key: Numbers) -> list[str]:
    """For each entry its name, or that of its row, or nothing."""
    names = key.names or [""]
    return [name for name in names for _ in range(np.size(key.answer) // len(names))]


def _entries(key: Key) -> Iterator[list[Any]]:
    """The columns entry, of, answer, tolerance and note. A key that tests code has no rows."""
    if isinstance(key, Numbers):
        freedoms = {"any order": key.any_order, "any sign": key.any_sign}
        notes = [words for words, free in freedoms.items() if free]
        for i, (name, number) in enumerate(zip(names_of(key), numbers_of(key, key.answer))):
            slips = [f"a slip gives {slip[i]:.4g}" for slip in near_slips(key)]
            yield [i + 1, name, *number, ", ".join(notes + slips)]
    elif isinstance(key, Partition):
        yield [1, _listing(key.names or []), _listing(key.answer), "", "any numbering; -1 is noise"]
    elif isinstance(key, Letters) or (isinstance(key, Words) and isinstance(key.answer, set)):
        yield [1, "", _listing(sorted(key.answer)), "", "any order"]
    elif isinstance(key, Words):
        yield [1, _listing(key.names or []), _listing(np.ravel(key.answer)), "", ""]


def _listing(items: Iterable[Any]) -> str:
    return ", ".join(map(str, items))


def _number(value: float) -> float:
    return int(value) if value == int(value) else float(f"{value:.10g}")


def protected(value: Any) -> Any:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    return f"'{value}" if isinstance(value, str) and FORMULA.match(value) else value
