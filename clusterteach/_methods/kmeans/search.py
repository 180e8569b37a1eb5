"""Find the best of many K-means starts."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._core.progress import progress
from ...algorithms.common import Matrix, Points, Vector
from ...algorithms.kmeans import (
    TIE,
    Step,
    cheapest,
    plus_plus,
    random_partition,
    random_points,
    row_sums,
)
from .batch import batched_lloyd
from .bounds import Ruler, bounded_lloyd
from .endings import (
    ALL_THREE,
    BOUNDS_FROM,
    LLOYD_HARTIGAN,
    LLOYD_RELOCATION,
    Start,
    after_relocations,
    as_centers,
    last_step,
)
from .transfers import after_transfers

START_CELLS = 400_000  # starts × points that k-means++ handles at once
# The more points, the less Hartigan's rule differs from Lloyd's. So transfers are tried:
TEN_ENDINGS_UP_TO = 300  # on the ten best endings, up to this many points;
THREE_ENDINGS_UP_TO = 2000  # on three, up to this many;
MEAN_SIZE_UP_TO = 250  # beyond that on the winner, if its clusters' mean size is at most this


class Run(NamedTuple):
    """Which start an algorithm took, and where it ended."""

    start: int
    algorithm: str
    last: Step


def named_starts(
    points: Points, k: int, init: str, n_starts: int, rng: np.random.Generator
) -> list[Start]:
    if init == "row-sums":
        return [row_sums(points, k)]
    if init == "random-partition":
        return [random_partition(len(points), k, rng) for _ in range(n_starts)]
    if init == "random-points":
        return list(random_points(points, k, n_starts, rng))
    size = max(START_CELLS // len(points), 1)
    starts: list[Start] = []
    for done in progress(range(0, n_starts, size), "K-means++"):
        starts.extend(plus_plus(points, k, min(size, n_starts - done), rng))
    return starts


def best_run(
    points: Points, starts: list[Start], k: int, algorithm: str | None, relocate: bool = True
) -> tuple[Run, Vector]:
    """The winner, and each start's objective. No algorithm means Lloyd's, and then improvements."""
    n = len(points)
    if len(starts) == 1 or algorithm not in (None, "lloyd"):
        name = algorithm or "lloyd"
        return _one_by_one(starts, name, lambda start: last_step(points, start, name))
    if n <= THREE_ENDINGS_UP_TO or n * k < BOUNDS_FROM:
        best, objectives = _side_by_side(points, starts, algorithm)
    else:
        best, objectives = _with_bounds(points, starts)
    if algorithm is None and relocate:
        best = _improved(points, starts[best.start], best)
    objectives[best.start] = best.last.objective
    return best, objectives


def _one_by_one(
    starts: list[Start], algorithm: str, end_of: Callable[[Start], Step]
) -> tuple[Run, Vector]:
    best, objectives = None, []
    for i, start in enumerate(progress(starts, "K-means starts")):
        run = Run(i, algorithm, end_of(start))
        objectives.append(run.last.objective)
        best = run if best is None else _better(best, run)
    assert best is not None
    return best, np.array(objectives)


def _with_bounds(points: Points, starts: list[Start]) -> tuple[Run, Vector]:
    """Lloyd's algorithm from every start, on many points."""
    ruler = Ruler(points)
    return _one_by_one(starts, "lloyd", lambda s: bounded_lloyd(ruler, as_centers(points, s)))


def _side_by_side(points: Points, starts: list[Start], algorithm: str | None) -> tuple[Run, Vector]:
    """Lloyd's algorithm from every start; by default, transfers from its best endings too."""
    centers = np.array([as_centers(points, start) for start in starts])
    objectives, ends = batched_lloyd(points, centers)
    winner = int(cheapest(objectives))
    best = Run(winner, "lloyd", last_step(points, starts[winner], "lloyd"))
    if algorithm is None and len(points) <= THREE_ENDINGS_UP_TO:
        for i, last in polished_endings(points, objectives, ends).items():
            objectives[i] = last.objective
            best = _better(best, Run(i, LLOYD_HARTIGAN, last))
    return best, objectives


def polished_endings(points: Points, objectives: Vector, ends: Matrix) -> dict[int, Step]:
    """Where transfers lead from Lloyd's best endings, by the first start that reached each."""
    most = 10 if len(points) <= TEN_ENDINGS_UP_TO else 3
    left = np.flatnonzero(objectives <= 1.2 * objectives.min())  # the rest would not catch up
    chosen: list[int] = []
    while len(left) and len(chosen) < most:
        start = int(left[cheapest(objectives[left])])
        chosen.append(start)
        left = left[objectives[left] > (1 + TIE) * objectives[start]]
    return {start: last_step(points, ends[start], "hartigan") for start in sorted(chosen)}


def _improved(points: Points, start: Start, best: Run) -> Run:
    """Try relocation, and then transfers, from where Lloyd's algorithm left the winning start."""
    stuck = best.last if best.algorithm == "lloyd" else last_step(points, start, "lloyd")
    moved = after_relocations(points, stuck)
    further = Run(best.start, LLOYD_RELOCATION, moved)
    if len(points) <= max(THREE_ENDINGS_UP_TO, MEAN_SIZE_UP_TO * len(stuck.centers)):
        name = LLOYD_HARTIGAN if moved is stuck else ALL_THREE
        further = _better(further, Run(best.start, name, after_transfers(points, moved.labels)))
    return _better(best, further)


def _better(first: Run, second: Run) -> Run:
    """The run with the lower objective; in a tie, the first."""
    if second.last.objective < (1 - TIE) * first.last.objective:
        return second
    return first
