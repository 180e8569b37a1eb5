"""A round of EM for many runs at once, in array operations. A test pins this to `em`.

The components of all runs lie in one long list. Both steps are one matrix product with the points'
features: 1, each variable, and each product of two.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ...algorithms.common import Indices, Matrix, Points, Vector
from ...algorithms.covariances import best_covariances
from ...algorithms.mixture import FLAT

CELLS = 50_000  # responsibilities that are worked on at once


@dataclass(frozen=True)
class Runs:
    """Where some runs stand, by rising k."""

    ks: Indices  # of each run, its number of components
    models: np.ndarray
    sums: Matrix  # for each component, the sums of the features, weighted by responsibility
    covariances: Matrix | None = None

    def some(self, kept: np.ndarray) -> "Runs":
        rows = np.flatnonzero(np.repeat(kept, self.ks))
        covariances = None if self.covariances is None else self.covariances[rows]
        return Runs(self.ks[kept], self.models[kept], self.sums[rows], covariances)


class Batch:
    def __init__(self, points: Points) -> None:
        self.n, self.p = points.shape
        self.variances, self.pairs = points.var(axis=0), np.triu_indices(self.p)
        products = points[:, self.pairs[0]] * points[:, self.pairs[1]]
        self.features = np.column_stack([np.ones(self.n), points, products])

    def round(self, runs: Runs) -> tuple[Vector, Runs]:
        """An M step and an E step. The log L of a run that has collapsed is NaN."""
        terms, covariances, sound = self.m_step(runs)
        log_l, sums = self._e_step(terms, runs.ks)
        log_l[~np.logical_and.reduceat(sound, firsts(runs.ks))] = np.nan
        return log_l, Runs(runs.ks, runs.models, sums, covariances)

    def m_step(self, runs: Runs) -> tuple[Matrix, Matrix, np.ndarray]:
        """For each component: its terms, its covariances, and whether it has not collapsed."""
        a, b = self.pairs
        sizes = runs.sums[:, 0] + 1e-300
        means = runs.sums[:, 1 : 1 + self.p] / sizes[:, None]
        scatter = np.empty((len(sizes), self.p, self.p))
        scatter[:, a, b] = runs.sums[:, 1 + self.p :] - sizes[:, None] * means[:, a] * means[:, b]
        scatter[:, b, a] = scatter[:, a, b]
        covariances = _covariances(runs, scatter, sizes)
        precisions, left = _inverses(covariances)
        floor = FLAT * np.maximum(self.variances, covariances.diagonal(0, 1, 2))
        sound = (left > floor).all(axis=1) & (sizes > FLAT * self.n)
        pull = np.einsum("lvw,lw->lv", precisions, means)
        log_peak = np.log(sizes / self.n) - np.log(2 * np.pi * left).sum(axis=1) / 2
        constant = log_peak - (pull * means).sum(axis=1) / 2
        terms = np.column_stack([constant, pull, precisions[:, a, b] * np.where(a == b, -0.5, -1)])
        terms[~sound], covariances[~sound] = 0, np.eye(self.p)  # so that nothing else fails
        return terms, covariances, sound

    def _e_step(self, terms: Matrix, ks: Indices) -> tuple[Vector, Matrix]:
        log_l, sums, first, row = np.empty(len(ks)), np.empty_like(terms), 0, 0
        while first < len(ks):  # a block of runs with one k, small enough for the cache
            k = ks[first]
            count = min(np.searchsorted(ks, k, "right") - first, 1 + CELLS // (k * self.n))
            rows = slice(row, row + count * k)
            shares = (terms[rows] @ self.features.T).reshape(count, k, self.n)
            largest = shares.max(axis=1, keepdims=True)
            shares -= largest
            np.exp(shares.clip(-300, 0, out=shares), out=shares)  # tiny numbers are slow
            total = shares.sum(axis=1, keepdims=True)
            shares *= 1 / total
            log_l[first : first + count] = (largest + np.log(total)).sum(axis=(1, 2))
            sums[rows] = shares.reshape(-1, self.n) @ self.features
            first, row = first + count, rows.stop
        return log_l, sums


def _covariances(runs: Runs, scatter: Matrix, sizes: Vector) -> Matrix:
    covariances = np.empty_like(scatter)
    for model in set(runs.models.tolist()):
        chosen = runs.models == model
        rows = np.flatnonzero(np.repeat(chosen, runs.ks))
        last = None if runs.covariances is None else runs.covariances[rows]
        pool = partial(by_group, np.add, counts=runs.ks[chosen])
        covariances[rows] = best_covariances(scatter[rows], sizes[rows], model, last, pool)
    return covariances


def firsts(counts: Indices) -> Indices:
    """Where each group begins, if groups of these sizes lie one after another."""
    return counts.cumsum() - counts


def split(values: np.ndarray, counts: Indices) -> list[np.ndarray]:
    return np.split(values, firsts(counts)[1:])


def by_group(combine: np.ufunc, values: np.ndarray, counts: Indices) -> np.ndarray:
    """For each value, all those of its group combined."""
    return combine.reduceat(values, firsts(counts)).repeat(counts, axis=0)


def _inverses(matrices: Matrix) -> tuple[Matrix, Matrix]:
    """The inverses by elimination, and the pivots. Unlike numpy's, one failure spoils no other."""
    inverses, pivots = matrices.copy(), np.empty(matrices.shape[:2])
    for v in range(matrices.shape[1]):
        pivots[:, v] = inverses[:, v, v]
        column = inverses[:, :, v].copy()
        scaled = column / pivots[:, v, None]
        inverses -= column[:, :, None] * scaled[:, None, :]
        inverses[:, :, v] = inverses[:, v, :] = scaled
        inverses[:, v, v] = -1 / pivots[:, v]
    return -inverses, pivots
