"""Race starts of EM against each other, and give up those that can no longer win."""

from dataclasses import dataclass

import numpy as np
from scipy.special import softmax

from ..._core.progress import progress
from ...algorithms.common import Indices, Labels, Matrix, Vector
from ...algorithms.mixture import SETTLED
from .batch import Batch, Runs, by_group, firsts, split

NEARLY_SETTLED = 1e-5  # a run that does not lead stops when a round adds less than this, per point
PATIENCE = 60  # or when so many rounds like its last would not bring it up to the leader
ROUNDS = 70  # for all runs
MOST_ROUNDS = 200  # for a leader that is not nearly settled, and so may yet collapse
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


class Race(Batch):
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
        places = split(np.arange(len(ks)), counts)
        best = [own[np.argsort(-log_l[own], kind="stable")[0]] for own in places]  # NaN comes last
        terms = self.m_step(runs.some(np.isin(np.arange(len(ks)), best)))[0]
        rough = np.logical_or.reduceat(np.isnan(log_l), firsts(counts)).tolist()
        parts = zip(best, split(terms, ks[best]), rough)
        return [Leader(starts[i], log_l[i], own, collapse) for i, own, collapse in parts]

    def _run(self, runs: Runs, counts: Indices, to_beat: Vector) -> tuple[Vector, Runs]:
        """A run goes on while it rises and has a chance. A leader's collapse may give it one."""
        log_l, runs = self.round(runs)
        assert runs.covariances is not None
        gain = np.full(len(log_l), np.inf)
        gain[np.isnan(log_l)] = np.nan  # it collapsed at once
        spared = np.zeros(len(log_l), dtype=bool)
        spared[firsts(counts)] = True  # the first of each heat starts from the tree,
        spared &= np.isnan(to_beat)  # unless the starts are lent
        for done in progress(range(MOST_ROUNDS), "EM rounds", total=0):
            lead = np.fmax(by_group(np.fmax, log_l, counts), to_beat)
            if done < ROUNDS:
                rising = gain >= self.n * np.where(log_l == lead, SETTLED, NEARLY_SETTLED)
                going = rising & (spared | (log_l + PATIENCE * gain >= lead))
            else:
                going = (log_l == lead) & (gain >= self.n * NEARLY_SETTLED)
            if not going.any():
                break
            new_log_l, after = self.round(runs.some(going))
            gain[going], log_l[going] = new_log_l - log_l[going], new_log_l
            rows = np.repeat(going, runs.ks)
            runs.sums[rows], runs.covariances[rows] = after.sums, after.covariances
        return log_l, runs
