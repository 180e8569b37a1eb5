"""What `clusterteach sheet` is asked for: topics, and exercises or whole chapters by number."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import practice
from .._core.arguments import choice, listed
from .._judge.kinds import Key
from .._judge.stored import from_data
from ..practice._problem import PART_NAMES, Problem, draft_of
from ..practice._topics import FIRST_TOPICS
from .chapter import Chapter, has
from .execute import side_by_side
from .keys import with_keys
from .outputs import with_outputs
from .sheets import Task, needs_computer, printed_code, task_of
from .sources import read_chapters, read_outline, refuse_doubtful_cells


@dataclass(frozen=True)
class Pick:
    """An exercise of a chapter, counted from 0, or the whole chapter."""

    chapter: Chapter
    index: int | None = None


@dataclass(frozen=True)
class Question:
    source: str  # "lloyd", or "Exercise 3.1"
    task: Task
    keys: dict[str, Key]  # by the part's letter, or by the name in `ct.check`


def look_up(words: Sequence[str], source: Path) -> list[str | Pick]:
    """A topic stays a word. "3.1" is an exercise, "3" a chapter, and "chapters" all of them."""
    found: list[str | Pick] = []
    for word in words:
        if word == "all":
            found += _all_topics(source)
        elif word == "chapters":
            found += map(Pick, read_chapters(source))
        elif match := re.fullmatch(r"(.+)\.(\d+)", word):
            found.append(_exercise(_chapter(match[1], source), int(match[2])))
        elif word[:1].isdigit():
            found.append(Pick(_chapter(word, source)))
        else:
            found.append(choice(word, practice.topics(), "topic"))
    return found


def exercises_in(pick: Pick) -> list[Pick]:
    if pick.index is not None:
        return [pick]
    return [Pick(pick.chapter, index) for index in range(len(pick.chapter.exercises))]


def for_each(values: Sequence[float], problems: int, option: str) -> Sequence[float]:
    """A value for each problem, from an option that gives one each, one for all, or none (0)."""
    if not all(0 <= value <= 1000 for value in values):
        raise ValueError(f"{option} takes numbers from 0 to 1000, not {listed(values)}.")
    if len(values) == 0:
        return [0] * problems
    if len(values) == 1:
        return [values[0]] * problems
    if len(values) != problems:
        raise ValueError(
            f"{option} has {len(values)} numbers, but the number of problems is {problems}. Give "
            "one for each, or one for all."
        )
    return values


def chapters_of(items: Sequence[str | Pick]) -> list[Chapter]:
    by_path = {item.chapter.path: item.chapter for item in items if isinstance(item, Pick)}
    return list(by_path.values())


def from_exercises(picks: Sequence[Pick]) -> list[Question]:
    """The exercises with their outputs and keys. No chapter runs twice."""

    def prepare(chapter: Chapter) -> Chapter:
        refuse_doubtful_cells(chapter)
        indices = [pick.index or 0 for pick in picks if pick.chapter.path == chapter.path]
        return _run(with_keys(chapter), indices)

    chapters = {chapter.path: chapter for chapter in side_by_side(prepare, chapters_of(picks))}
    questions = []
    for pick in picks:
        chapter = chapters[pick.chapter.path]
        exercise = chapter.exercises[pick.index or 0]
        task = task_of(exercise, chapter)
        keys = {name: from_data(data) for name, data in exercise.keys.items()}
        questions.append(Question(task.label, task, keys))
    return questions


def from_problem(problem: Problem) -> Question:
    keys = {name: part.key for name, part in zip(PART_NAMES, draft_of(problem).parts)}
    statement = f"{problem.statement}\n\n{problem.picture}".strip()
    return Question(problem.topic, Task("", problem.title, statement, problem.solution), keys)


def _all_topics(source: Path) -> list[str]:
    outline = read_outline(source)
    if outline.chosen:
        return list(outline.topics())
    return sorted(practice.topics(), key=lambda topic: topic not in FIRST_TOPICS)  # as released


def _chapter(start: str, source: Path) -> Chapter:
    chapters = read_chapters(source, [start])
    if len(chapters) > 1:
        names = listed(chapter.name for chapter in chapters)
        raise ValueError(f"{start} could mean {names}. Say which, as in {chapters[0].name}.1")
    return chapters[0]


def _exercise(chapter: Chapter, number: int) -> Pick:
    if not 1 <= number <= len(chapter.exercises):
        raise ValueError(
            f"{chapter.name} has no exercise {number}: it has {len(chapter.exercises)}."
        )
    return Pick(chapter, number - 1)


def _run(chapter: Chapter, indices: list[int]) -> Chapter:
    """Run the exercises up to the last chosen one that has code: it may use an earlier one's."""
    exercises = [
        [cell for cell in exercise.cells if not has(cell, "answer")]
        for exercise in chapter.exercises
    ]
    with_code = [
        i
        for i in indices
        if needs_computer(chapter.exercises[i]) or any(map(printed_code, exercises[i]))
    ]
    if not with_code:
        return chapter
    print(f"Running the exercises of {chapter.name}\n", end="", flush=True)  # one write: threads
    cells = chapter.shared_code + [c for some in exercises[: max(with_code) + 1] for c in some]
    return with_outputs(chapter, cells)
