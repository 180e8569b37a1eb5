"""K-means: check the input, try several starts, and keep the best."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ..._core.arguments import as_rng, choice, whole_number
from ..._core.labels import starting_partition
from ..._core.new_rows import new_rows
from ..._core.result import Clustering, Result, Summary
from ..._core.table import Table, as_table, origin_of, same_names
from ..._core.types import Data, Seed
from ...algorithms.common import Labels, Points, Vector
from ...algorithms.kmeans import Step
from ...algorithms.large import assign_all
from .bounds import squared_residuals
from .endings import ALL_THREE, LLOYD_HARTIGAN, LLOYD_RELOCATION, Start, all_steps
from .search import best_run, named_starts

DEFAULT_STARTS = 50
ALGORITHMS = {"lloyd": "Lloyd", "hartigan": "Hartigan", "macqueen": "MacQueen"}
INITS = ("k-means++", "random-points", "random-partition", "row-sums")
TITLES = ALGORITHMS | {
    LLOYD_HARTIGAN: "Lloyd, then Hartigan",
    LLOYD_RELOCATION: "Lloyd, with relocation",
    ALL_THREE: "Lloyd, with relocation, then Hartigan",
}


@dataclass(frozen=True, eq=False, repr=False)
class KMeansResult(Clustering):
    """A K-means partition.

    Attributes
    ----------
    labels : (n,) integers from 0
    centers : (k, p), a DataFrame if X is one
    sizes, within_ss : (k,)
        Each cluster's number of points, and its sum of squared distances to its centre.
    objective, between_ss, total_ss : float
        The sum of `within_ss`; what the centres explain; and the two together.
    start_objectives : (n_starts,)
        The objective at which each start ended.
    algorithm : str
        What led from the winning start to the result, such as "lloyd" or "lloyd-hartigan".
    data : the checked X
        Its `values` are an (n, p) array, with the names in `rows` and `columns`.
    """

    labels: Labels
    within_ss: Vector
    total_ss: float
    start_objectives: Vector
    algorithm: str
    _centers: Points
    data: Table
    _start: Start  # of the winning run, measured from `origin_of` the data

    @property
    def centers(self) -> Data:
        return self.data.like(self._centers, rows=pd.RangeIndex(len(self.sizes), name="cluster"))

    @property
    def objective(self) -> float:
        return float(self.within_ss.sum())

    @property
    def between_ss(self) -> float:
        return max(self.total_ss - self.objective, 0.0)

    def predict(self, X: Data) -> Labels:
        """For each new row, the cluster of the nearest centre. Columns are matched by name."""
        return assign_all(new_rows(X, self.data).values, self._centers)

    def steps(self) -> Iterator[Step]:
        """Replay the winning start: each step has `line`, `labels`, `centers` and `objective`."""
        origin = origin_of(self.data.values)
        for step in all_steps(self.data.values - origin, self._start, self.algorithm):
            yield replace(step, centers=step.centers + origin)

    def _summary(self) -> Summary:
        title = f"K-means ({TITLES[self.algorithm]}): {len(self.sizes)} clusters"
        share = self.between_ss / self.total_ss if self.total_ss else 0
        table = pd.DataFrame(self._centers, columns=self.data.columns).rename_axis("cluster")
        table.insert(0, "within SS", self.within_ss, allow_duplicates=True)
        table.insert(0, "size", self.sizes, allow_duplicates=True)
        facts = {"objective S": self.objective, "between / total": f"{share:.1%}"}
        return Summary(f"{title} of {len(self.labels)} points", facts, table)


def kmeans(
    X: Data,
    k: int,
    *,
    algorithm: str | None = None,
    init: Any = "k-means++",
    n_starts: int = DEFAULT_STARTS,
    rng: Seed = None,
) -> KMeansResult:
    """Split the rows of X into k clusters with a small sum of squared distances to their means.

    Parameters
    ----------
    X : (n, p) DataFrame, array or list of rows
    k : int
        The number of clusters.
    algorithm : "lloyd", "hartigan", "macqueen" or a combination, optional
        By default Lloyd's. With several starts, two things then try to improve on the best.
        Relocation merges two clusters and splits another, as long as that lowers the objective.
        Hartigan's transfers follow, if there are at most 2,000 rows, or 250 for each cluster.
        To run a combination from every start, name it: "lloyd-hartigan", "lloyd-relocation" or
        "lloyd-relocation-hartigan".
    init : str, (k, p) centres or (n,) labels
        "k-means++", "random-points", "random-partition", or Hartigan's "row-sums".
    n_starts : int
        How many random starts to try. A start that involves no chance is run once.
    rng : int or numpy Generator, optional

    References
    ----------
    Lloyd (1982), MacQueen (1967), Hartigan (1975), Arthur and Vassilvitskii (2007),
    Hamerly (2010).

    Examples
    --------
    >>> fit = kmeans([0, 1, 10, 11], 2, init=[[0], [1]])
    >>> fit.labels, fit.objective
    (array([0, 0, 1, 1]), 1.0)
    """
    table = as_table(X)
    k = table.cluster_count(k)
    if algorithm is not None:
        algorithm = choice(algorithm, TITLES, "algorithm")
    n_starts = whole_number(n_starts, "n_starts")
    rng = as_rng(rng)
    origin = origin_of(table.values)
    points = table.values - origin if origin.any() else table.values  # spares a copy
    if isinstance(init, str):
        starts = named_starts(points, k, choice(init, INITS, "init"), n_starts, rng)
    else:
        starts = [_given_start(init, table, k, origin)]
    (winner, algorithm, last), objectives = best_run(points, starts, k, algorithm)
    squares = squared_residuals(points, last.labels, last.centers)
    within = np.bincount(last.labels, squares).astype(float)
    total = float(within.sum()) + _between_ss(last)
    centers = last.centers + origin
    return KMeansResult(
        last.labels, within, total, objectives, algorithm, centers, table, starts[winner]
    )


def _between_ss(last: Step) -> float:
    sizes = np.bincount(last.labels)
    mean = np.average(last.centers, axis=0, weights=sizes)
    return float(sizes @ np.square(last.centers - mean).sum(axis=1))


def _given_start(init: Any, table: Table, k: int, origin: Vector) -> Start:
    n, p = table.values.shape
    if isinstance(init, Result):
        init = getattr(init, "labels", init)
    shape = np.shape(np.asarray(init, dtype=object))
    if shape == (k, p) or (p == 1 and shape == (k,) and k != n):
        if isinstance(init, pd.DataFrame) and same_names(init.columns, table.columns):
            init = init[table.columns]
        return as_table(init, name="init").values - origin
    if shape != (n,):
        raise ValueError(
            f"init has shape {shape}. Give {k} centres as an array of shape ({k}, {p}), or one "
            f"label for each of the {n} rows, or one of {', '.join(INITS)}."
        )
    return starting_partition(init, table, k)
