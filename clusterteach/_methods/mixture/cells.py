"""The cells of the table of mixtures: scored by a race, and run to their end where it matters."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..._core.progress import progress
from ..._core.table import Table
from ...algorithms.common import Labels
from ...algorithms.mixture import bic, parameter_count
from . import MixtureResult, centred, likeliest_fit
from .race import Leader, Race
from .search import best_runs

CRITERIA = ("bic", "icl")
CLOSE = 5  # a fit whose score is this near the best is run to its end
THIN = 1e-5  # a variance below this share of the components' mean is suspect
MOST_FEATURES = 3e7  # numbers that a race may hold; beyond that, each start runs alone


@dataclass(eq=False)
class Run:
    """The leader of a race. Its scores come from the race, until it is run to its end."""

    start: Labels | None = None  # None if all collapsed
    scores: dict[str, float] = field(default_factory=lambda: dict.fromkeys(CRITERIA, np.nan))


@dataclass(eq=False)
class Cell:
    """One model with one k."""

    table: Table
    model: str
    starts: list[Labels]
    runs: list[Run]  # the leader from those starts, and then better ones from lent starts

    @property
    def scores(self) -> dict[str, float]:
        return self.runs[-1].scores

    @cached_property
    def fit(self) -> MixtureResult:
        for run in reversed(self.runs):
            if run.start is not None:
                fit = likeliest_fit(self.table, [run.start], self.model)
                if not fit.degenerate:
                    return fit
        return likeliest_fit(self.table, self.starts, self.model)

    def finish(self) -> None:
        self.runs[-1].scores = {"bic": self.fit.bic, "icl": self.fit.icl}

    def give_back(self) -> None:
        """Go back to the run before the last."""
        self.runs.pop()
        del self.fit


Cells = dict[str, list[Cell]]  # for each model, a cell for each k


def ranked_cells(cells: Cells, criterion: str) -> list[Cell]:
    """The best first; in a tie, as the table's rows have them."""
    by_rows = [cell for row in zip(*cells.values()) for cell in row]
    sound = [cell for cell in by_rows if not np.isnan(cell.scores[criterion])]
    return sorted(sound, key=lambda cell: -round(cell.scores[criterion], 6))


def cells_of(table: Table, starts: list[list[Labels]], models: list[str]) -> Cells:
    n, p = table.values.shape
    cells = {model: [Cell(table, model, some, [Run()]) for some in starts] for model in models}
    if n * p * p / 2 > MOST_FEATURES:
        for cell in progress([cell for row in cells.values() for cell in row], "fits"):
            cell.finish()
        return cells
    race = Race(centred(table))
    for (k, model), leaders in best_runs(race, centred(table), starts, models).items():
        count = parameter_count(model, k, p)
        cells[model][k - 1].runs = [_scored(race, leader, count) for leader in leaders]
    return cells


def _scored(race: Race, leader: Leader, n_parameters: int) -> Run:
    if np.isnan(leader.log_l):
        return Run()
    score = bic(leader.log_l, n_parameters, race.n)
    sureness = np.log(race.shares(leader).max(axis=0)).sum()
    return Run(leader.start, {"bic": score, "icl": score + 2 * sureness})


def finish_the_best(cells: Cells, criterion: str) -> None:
    """Run the first three to their end, and any that could still overtake the first."""
    finished: list[Run] = []
    while ranked := ranked_cells(cells, criterion):
        first = ranked[0]
        near = first.scores[criterion] - CLOSE
        best = ranked[:3] + [cell for cell in ranked[3:] if cell.scores[criterion] > near]
        if first.runs[-1] in finished and len(first.runs) > 1 and may_be_fluke(first.fit):
            first.give_back()  # lending is good at finding flukes, and must not crown one
        elif cell := next((cell for cell in best if cell.runs[-1] not in finished), None):
            cell.finish()
            finished.append(cell.runs[-1])
        else:
            return


def may_be_fluke(fit: MixtureResult) -> bool:
    """Has a component so few points that it could lie flat on them, or does it lie almost flat?"""
    n, p = fit.data.values.shape
    if round(n * fit.weights.min()) <= p + 1:
        return True
    pooled = np.average(fit.covariances, axis=0, weights=fit.weights)
    return bool(np.linalg.eigvals(np.linalg.solve(pooled, fit.covariances)).real.min() < THIN)
