"""Choose a mixture's covariance model and its number of components, by BIC or ICL."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from ..._core.arguments import as_rng, choice, whole_number
from ..._core.progress import progress
from ..._core.result import Result, Summary
from ..._core.table import Table
from ..._core.types import Data, Seed
from ...algorithms.common import Labels
from ...algorithms.mixture import MODELS, bic, parameter_count
from . import MixtureResult, announced, centred, likeliest_fit, model_name, varying_table
from .race import Leader, Race
from .search import best_runs
from .starts import Starts

CRITERIA = ("bic", "icl")
USUAL_K_MAX = 9
CLOSE = 5  # a fit whose score is this near the best is run to its end
THIN = 1e-5  # a variance below this share of the components' mean is suspect
MOST_FEATURES = 3e7  # numbers that a race may hold; beyond that, each start runs alone


@dataclass(eq=False)
class _Run:
    """The leader of a race. Its scores come from the race, until it is run to its end."""

    start: Labels | None = None  # None if all collapsed
    scores: dict[str, float] = field(default_factory=lambda: dict.fromkeys(CRITERIA, np.nan))


@dataclass(eq=False)
class _Cell:
    """One model with one k."""

    table: Table
    model: str
    starts: list[Labels]
    runs: list[_Run]  # the leader from those starts, and then better ones from lent starts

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


@dataclass(frozen=True, eq=False, repr=False)
class MixtureSelection(Result):
    """Mixtures of several models and sizes, compared.

    Attributes
    ----------
    bic, icl : DataFrame
        A row for each k from 1, and a column for each model. NaN marks a degenerate fit. Far
        behind the best, a slow run is stopped early; `fit` runs it on, to a larger value or, now
        and then, into a collapse, and then takes another start.
    table : DataFrame
        The one of those two that `criterion` names.
    best : the mixture with the largest value in `table`; in a tie, the first
    at_edge : bool
        The best has the largest k that was tried, so a larger one may be better still.
    criterion : "bic" or "icl"
    fits : dict
        For each model, the list of its mixtures with k = 1, 2, ...
    """

    criterion: str
    _cells: dict[str, list[_Cell]]

    @property
    def fits(self) -> dict[str, list[MixtureResult]]:
        return {model: [cell.fit for cell in cells] for model, cells in self._cells.items()}

    @property
    def at_edge(self) -> bool:
        return len(self.best.weights) == len(self.table)

    @property
    def bic(self) -> pd.DataFrame:
        return self._tabulate("bic")

    @property
    def icl(self) -> pd.DataFrame:
        return self._tabulate("icl")

    @property
    def table(self) -> pd.DataFrame:
        return self._tabulate(self.criterion)

    @property
    def best(self) -> MixtureResult:
        return ranked_fits(self, self.criterion)[0]

    def fit(self, k: int, model: str) -> MixtureResult:
        """The mixture behind one cell of the table."""
        cells = self._cells[choice(model_name(model, self.best.data), self._cells, "model")]
        if whole_number(k, "k") > len(cells):
            raise ValueError(f"k={k} was not fitted: the table ends at k={len(cells)}.")
        return announced(cells[int(k) - 1].fit)

    def _tabulate(self, criterion: str) -> pd.DataFrame:
        values = {m: [cell.scores[criterion] for cell in row] for m, row in self._cells.items()}
        table = pd.DataFrame(values).rename_axis(columns="model")
        return table.set_axis(pd.RangeIndex(1, len(table) + 1, name="k"))

    def _summary(self) -> Summary:
        table, name = self.table, self.criterion.upper()
        facts = {}
        for place, fit in zip(["best", "second", "third"], ranked_fits(self, self.criterion)):
            value = getattr(fit, self.criterion)
            facts[place] = f"{fit.model} with k = {len(fit.weights)}, {name} {value:.1f}"
        if self.at_edge:
            facts["note"] = "the best is at the edge of the search; try a larger k_max"
        if _may_be_fluke(self.best):
            facts["caution"] = "a component of the best is tiny or almost flat; it may be a fluke"
        if lost := int(table.isna().sum().sum()):
            facts["degenerate, shown as -"] = f"{lost} of the {table.size} fits"
        shown = table.map(lambda value: "-" if np.isnan(value) else f"{value:.1f}")
        if len(shown.columns) > 9:  # too wide for a page
            shown = shown.T
        return Summary(f"Gaussian mixtures by {name} (larger is better)", facts, shown)


def select_mixture(
    X: Data,
    k_max: int | None = None,
    *,
    models: Sequence[str] | None = None,
    criterion: str = "bic",
    n_starts: int = 7,
    rng: Seed = None,
) -> MixtureSelection:
    """Fit every covariance model with 1 to k_max components, and pick the best.

    A degenerate fit has no BIC, and never wins.

    Parameters
    ----------
    X : (n, p) DataFrame, array or list of rows
    k_max : int, optional
        By default 9, or the number of distinct rows if that is less.
    models : list of names, optional
        By default all fourteen of `mixture`; for one variable, "E" and "V".
    criterion : "bic" or "icl"
        ICL is BIC less a charge for points of uncertain label.
    n_starts, rng
        As for `mixture`. On small data, each fit is also tried from where its neighbours in the
        table have ended.

    References
    ----------
    Schwarz (1978), Biernacki, Celeux and Govaert (2000).

    Examples
    --------
    >>> best = select_mixture([0, 1, 2, 3, 20, 21, 22, 23], 3, rng=0).best
    >>> best.model, len(best.weights)
    ('E', 2)
    """
    table = varying_table(X)
    if k_max is None:
        k_max = min(USUAL_K_MAX, len(np.unique(table.values, axis=0)))
    k_max = table.cluster_count(k_max, name="k_max")
    criterion = choice(criterion, CRITERIA, "criterion")
    wanted = MODELS if models is None else np.ravel(models).tolist()
    names = list(dict.fromkeys(model_name(model, table) for model in wanted))
    if not names:
        raise ValueError("models is empty. Name at least one, or leave it out to try all.")
    starts_for = Starts(centred(table), whole_number(n_starts, "n_starts"), as_rng(rng))
    starts = [starts_for(k) for k in progress(range(1, k_max + 1), "starts")]
    selection = MixtureSelection(criterion, _cells(table, starts, names))
    for each in CRITERIA:
        _finish_the_best(selection, each)
    if not ranked_fits(selection, criterion):
        raise ValueError(
            "Every fit is degenerate, because the covariance matrix of X is singular. Drop a "
            "column that is a linear function of the others, or add 'EEI' to the models."
        )
    announced(selection.best)
    return selection


def ranked_fits(selection: MixtureSelection, criterion: str) -> list[MixtureResult]:
    """The three best fits, as far as there are any that are not degenerate."""
    return [cell.fit for cell in _ranked(selection, criterion)[:3]]


def _ranked(selection: MixtureSelection, criterion: str) -> list[_Cell]:
    """The best first; in a tie, as the table's rows have them."""
    cells = [cell for row in zip(*selection._cells.values()) for cell in row]
    sound = [cell for cell in cells if not np.isnan(cell.scores[criterion])]
    return sorted(sound, key=lambda cell: -round(cell.scores[criterion], 6))


def _cells(table: Table, starts: list[list[Labels]], models: list[str]) -> dict[str, list[_Cell]]:
    """For each model, a cell for each k."""
    n, p = table.values.shape
    cells = {model: [_Cell(table, model, some, [_Run()]) for some in starts] for model in models}
    if n * p * p / 2 > MOST_FEATURES:
        for cell in progress([cell for row in cells.values() for cell in row], "fits"):
            cell.finish()
        return cells
    race = Race(centred(table))
    for (k, model), leaders in best_runs(race, centred(table), starts, models).items():
        count = parameter_count(model, k, p)
        cells[model][k - 1].runs = [_scored(race, leader, count) for leader in leaders]
    return cells


def _scored(race: Race, leader: Leader, n_parameters: int) -> _Run:
    if np.isnan(leader.log_l):
        return _Run()
    score = bic(leader.log_l, n_parameters, race.n)
    sureness = np.log(race.shares(leader).max(axis=0)).sum()
    return _Run(leader.start, {"bic": score, "icl": score + 2 * sureness})


def _finish_the_best(selection: MixtureSelection, criterion: str) -> None:
    """Run the first three to their end, and any that could still overtake the first."""
    finished: list[_Run] = []
    while ranked := _ranked(selection, criterion):
        first = ranked[0]
        near = first.scores[criterion] - CLOSE
        best = ranked[:3] + [cell for cell in ranked[3:] if cell.scores[criterion] > near]
        if first.runs[-1] in finished and len(first.runs) > 1 and _may_be_fluke(first.fit):
            first.give_back()  # lending is good at finding flukes, and must not crown one
        elif cell := next((cell for cell in best if cell.runs[-1] not in finished), None):
            cell.finish()
            finished.append(cell.runs[-1])
        else:
            return


def _may_be_fluke(fit: MixtureResult) -> bool:
    """Has a component so few points that it could lie flat on them, or does it lie almost flat?"""
    n, p = fit.data.values.shape
    if round(n * fit.weights.min()) <= p + 1:
        return True
    pooled = np.average(fit.covariances, axis=0, weights=fit.weights)
    return bool(np.linalg.eigvals(np.linalg.solve(pooled, fit.covariances)).real.min() < THIN)
