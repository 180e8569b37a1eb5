"""Find a good run of EM for every model and every k, by racing starts and then lending the ends.

EM stops at the nearest local maximum. Where one model has found a better one, its partition often
leads the other models there too, and so does a neighbouring k's with a cluster split or dropped.
"""

from collections.abc import Iterator

import numpy as np

from ...algorithms.common import Labels, Matrix, Points
from .race import Heat, Leader, Race
from .starts import distinct, renumbered

MOST_TO_LEND = 30_000  # features of all the points; beyond this, a second race takes too long
ROUGH = 0.2  # if runs collapse in this share of the places, the maxima are many: lend again there
MOST_LOANS = 3

Place = tuple[int, str]  # k, and a model


def best_runs(
    race: Race, points: Points, starts: list[list[Labels]], models: list[str]
) -> dict[Place, list[Leader]]:
    """The leader from the `starts` for k = 1, 2, ..., and then each lent run that did better."""
    first = _raced(race, [Heat(model, some) for some in starts for model in models])
    found = {at: [run] for at, run in first.items()}
    if race.features.size > MOST_TO_LEND:
        return found
    places = [(k, model) for k, model in found if k > 1]
    for _ in range(MOST_LOANS):
        best = {at: runs[-1] for at, runs in found.items()}
        lent = _raced(race, _lent_heats(race, points, best, places))
        for at, run in lent.items():
            if np.isnan(run.log_l):
                continue
            if np.isnan(best[at].log_l) or run.log_l > best[at].log_l:
                found[at].append(run)
        places = [at for at, run in lent.items() if run.rough]
        if len(places) < ROUGH * len(found):
            break
    return found


def _raced(race: Race, heats: list[Heat]) -> dict[Place, Leader]:
    places = [(heat.k, heat.model) for heat in heats]
    return dict(zip(places, race.leaders(heats))) if heats else {}


def _lent_heats(
    race: Race, points: Points, best: dict[Place, Leader], places: list[Place]
) -> list[Heat]:
    shares = {at: race.shares(run) for at, run in best.items() if not np.isnan(run.log_l)}
    ends = {at: renumbered(each.argmax(axis=0)) for at, each in shares.items()}
    lent = {at: _lent(points, shares, ends, *at) for at in places}
    return [Heat(model, some, best[k, model].log_l) for (k, model), some in lent.items() if some]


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
