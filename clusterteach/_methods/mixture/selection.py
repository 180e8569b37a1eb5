"""Choose a mixture's covariance model and its number of components, by BIC or ICL."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..._core.arguments import as_rng, choice, whole_number
from ..._core.progress import progress
from ..._core.result import Result, Summary
from ..._core.types import Data, Seed
from ...algorithms.mixture import MODELS
from . import MixtureResult, announced, centred, model_name, varying_table
from .cells import CRITERIA, Cells, cells_of, finish_the_best, may_be_fluke, ranked_cells
from .starts import Starts

USUAL_K_MAX = 9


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
    _cells: Cells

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
        if may_be_fluke(self.best):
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
    cells = cells_of(table, starts, names)
    for each in CRITERIA:
        finish_the_best(cells, each)
    selection = MixtureSelection(criterion, cells)
    if not ranked_fits(selection, criterion):
        raise ValueError(
            "Every fit is degenerate, because the covariance matrix of X is singular. Drop a "
            "column that is a linear function of the others, or add 'EEI' to the models."
        )
    announced(selection.best)
    return selection


def ranked_fits(selection: MixtureSelection, criterion: str) -> list[MixtureResult]:
    """The three best fits, as far as there are any that are not degenerate."""
    return [cell.fit for cell in ranked_cells(selection._cells, criterion)[:3]]
