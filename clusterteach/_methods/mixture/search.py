"""Find a good run of EM for every model and every k, by racing starts and then lending the ends.

EM stops at the nearest local maximum. Where one model has found a better one, its partition often
leads the other models there too, and so does a neighbouring k's with a cluster split or dropped.
"""

from collections.abc import Iterator

import numpy as np

from ...algorithms.common import Labels, Matrix, Points, Vector
from ...algorithms.mixture import bic, parameter_count
from .race import Heat, Leader, Race
from .starts import distinct, renumbered

MOST_TO_LEND = 30_000  # features of all the points; beyond this, a second race takes too long

Place = tuple[int, str]  # k, and a model


def best_runs(
    race: Race, points: Points, starts: list[list[Labels]], models: list[str]
) -> dict[Place, Leader]:
    """`starts` has those for k = 1, 2, ..."""
    best = _raced(race, [Heat(model, some) for some in starts for model in models])
    if race.features.size > MOST_TO_LEND:
        return best
    shares = {at: race.shares(run) for at, run in best.items() if not np.isnan(run.log_l)}
    ends = {at: renumbered(each.argmax(axis=0)) for at, each in shares.items()}
    lent = {at: _lent(points, shares, ends, *at) for at in best if at[0] > 1}
    heats = [Heat(at[1], some, best[at].log_l) for at, some in lent.items() if some]
    top = max((_bic(race, at, best[at]) for at in shares), default=-np.inf)
    for at, run in _raced(race, heats).items():
        if np.isnan(run.log_l) or run.log_l <= best[at].log_l:
            continue
        thin = is_thin(race.shares(run).sum(axis=1), race.p)
        if not thin or _bic(race, at, run) < top:  # a fluke must not take the lead
            best[at] = run
    return best


def _raced(race: Race, heats: list[Heat]) -> dict[Place, Leader]:
    places = [(heat.k, heat.model) for heat in heats]
    return dict(zip(places, race.leaders(heats))) if heats else {}


def _lent(
    points: Points, shares: dict[Place, Matrix], ends: dict[Place, Labels], k: int, model: str
) -> list[Labels]:
    """Where the other models end; k - 1 with a cluster split; and k + 1 with one dropped."""
    found = [labels for at, labels in ends.items() if at[0] == k and at[1] != model]
    if (k - 1, model) in ends:
        found += _splits(points, ends[k - 1, model])
    if (k + 1, model) in shares:
        fewer = (np.delete(shares[k + 1, model], j, axis=0) for j in range(k + 1))
        found += [renumbered(each.argmax(axis=0)) for each in fewer]
    return [labels for labels in distinct(found) if labels.max() + 1 == k]


def _splits(points: Points, labels: Labels) -> Iterator[Labels]:
    """Each cluster in turn, halved across its longest axis in z-scores."""
    scaled = points / points.std(axis=0)
    for cluster in np.unique(labels):
        rows = np.flatnonzero(labels == cluster)
        residuals = scaled[rows] - scaled[rows].mean(axis=0)
        longest = np.linalg.eigh(residuals.T @ residuals)[1][:, -1]
        split = labels.copy()
        split[rows[residuals @ longest > 0]] = labels.max() + 1
        yield renumbered(split)


def _bic(race: Race, at: Place, run: Leader) -> float:
    k, model = at
    return bic(run.log_l, parameter_count(model, k, race.p), race.n)


def is_thin(sizes: Vector, p: int) -> bool:
    """Has a component so few points that it can lie almost flat on them, and gain much by it?"""
    return bool(sizes.min().round() <= p + 1)
