"""Many runs of EM side by side in array operations, to see which start leads and how far it gets.

The components of all runs lie in one long list. Both steps are one matrix product with the points'
features: 1, each variable, and each product of two. A test pins this to `em`.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import softmax

from ..._core.progress import progress
from ...algorithms.common import Indices, Labels, Matrix, Points, Vector
from ...algorithms.covariances import best_covariances
from ...algorithms.mixture import FLAT, SETTLED

NEARLY_SETTLED = 1e-5  # a run that does not lead stops when a round adds less than this, per point
PATIENCE = 60  # or when so many rounds like its last would not bring it up to the leader
ROUNDS = 70
MOST_ROUNDS = 200  # for a leader that is not nearly settled, and so may yet collapse
CELLS = 50_000  # responsibilities that are worked on at once
MOST_NUMBERS = 1_000_000  # in the covariance matrices of the runs that are under way at once


@dataclass(frozen=True, eq=False)
class Heat:
    """One model, from several starts that have the same k."""

    model: str
    starts: list[Labels]
    to_beat: float = np.nan  # a known log L; without one, the first run is never given up

    @property
    def k(self) -> int:
        return int(self.starts[0].max()) + 1


@dataclass(frozen=True, eq=False)
class Leader:
    """The best run of a heat. If every run collapsed, its log L is NaN."""

    start: Labels
    log_l: float
    terms: Matrix  # times a point's features, they give log(weight × density) of each component
    rough: bool  # some run of the heat collapsed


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


class Race:
    def __init__(self, points: Points) -> None:
        self.n, self.p = points.shape
        self.variances, self.pairs = points.var(axis=0), np.triu_indices(self.p)
        products = points[:, self.pairs[0]] * points[:, self.pairs[1]]
        self.features = np.column_stack([np.ones(self.n), points, products])

    def leaders(self, heats: list[Heat]) -> list[Leader]:
        """The leader of each heat. Give the heats by rising k."""
        largest = max(heat.k * len(heat.starts) for heat in heats) * self.p**2
        size = max(MOST_NUMBERS // largest, 1)
        leaders = []
        with np.errstate(all="ignore"):  # a collapse shows as NaN
            for first in progress(range(0, len(heats), size), "models"):
                leaders += self._leaders(heats[first : first + size])
        return leaders

    def shares(self, leader: Leader) -> Matrix:
        """(k, n): the responsibilities."""
        return softmax(leader.terms @ self.features.T, axis=0)

    def _leaders(self, heats: list[Heat]) -> list[Leader]:
        starts = [start for heat in heats for start in heat.starts]
        counts = np.array([len(heat.starts) for heat in heats])
        ks = np.repeat([heat.k for heat in heats], counts)
        sums = np.vstack([np.eye(k)[:, start] @ self.features for k, start in zip(ks, starts)])
        runs = Runs(ks, np.repeat([heat.model for heat in heats], counts), sums)
        log_l, runs = self._run(runs, counts, np.repeat([heat.to_beat for heat in heats], counts))
        places = _split(np.arange(len(ks)), counts)
        best = [own[np.argsort(-log_l[own], kind="stable")[0]] for own in places]  # NaN comes last
        terms = self._m_step(runs.some(np.isin(np.arange(len(ks)), best)))[0]
        rough = np.logical_or.reduceat(np.isnan(log_l), _firsts(counts)).tolist()
        parts = zip(best, _split(terms, ks[best]), rough)
        return [Leader(starts[i], log_l[i], own, collapse) for i, own, collapse in parts]

    def _run(self, runs: Runs, counts: Indices, to_beat: Vector) -> tuple[Vector, Runs]:
        """A run goes on while it rises and has a chance. A leader's collapse may give it one."""
        log_l, runs = self._round(runs)
        assert runs.covariances is not None
        gain = np.where(np.isnan(log_l), np.nan, np.inf)
        spared = np.isin(np.arange(len(log_l)), _firsts(counts)) & np.isnan(to_beat)
        for done in progress(range(MOST_ROUNDS), "EM rounds", total=0):
            lead = np.fmax(_by_group(np.fmax, log_l, counts), to_beat)
            if done < ROUNDS:
                rising = gain >= self.n * np.where(log_l == lead, SETTLED, NEARLY_SETTLED)
                going = rising & (spared | (log_l + PATIENCE * gain >= lead))
            else:
                going = (log_l == lead) & (gain >= self.n * NEARLY_SETTLED)
            if not going.any():
                break
            new_log_l, after = self._round(runs.some(going))
            gain[going], log_l[going] = new_log_l - log_l[going], new_log_l
            rows = np.repeat(going, runs.ks)
            runs.sums[rows], runs.covariances[rows] = after.sums, after.covariances
        return log_l, runs

    def _round(self, runs: Runs) -> tuple[Vector, Runs]:
        """An M step and an E step. The log L of a run that has collapsed is NaN."""
        terms, covariances, sound = self._m_step(runs)
        log_l, sums = self._e_step(terms, runs.ks)
        log_l[~np.logical_and.reduceat(sound, _firsts(runs.ks))] = np.nan
        return log_l, Runs(runs.ks, runs.models, sums, covariances)

    def _m_step(self, runs: Runs) -> tuple[Matrix, Matrix, np.ndarray]:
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
        pool = partial(_by_group, np.add, counts=runs.ks[chosen])
        covariances[rows] = best_covariances(scatter[rows], sizes[rows], model, last, pool)
    return covariances


def _firsts(counts: Indices) -> Indices:
    """Where each group begins, if groups of these sizes lie one after another."""
    return counts.cumsum() - counts


def _split(values: np.ndarray, counts: Indices) -> list[np.ndarray]:
    return np.split(values, _firsts(counts)[1:])


def _by_group(combine: np.ufunc, values: np.ndarray, counts: Indices) -> np.ndarray:
    """For each value, all those of its group combined."""
    return combine.reduceat(values, _firsts(counts)).repeat(counts, axis=0)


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
