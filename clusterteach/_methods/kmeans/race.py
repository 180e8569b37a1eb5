"""Run Lloyd's algorithm from many starts side by side, to see which ends best.

This is the fast route. Tests pin it to the readable algorithm in algorithms/kmeans.py.
"""

from typing import Any

import numpy as np

from ..._core.progress import progress
from ...algorithms.common import Matrix, Points, Vector
from ...algorithms.kmeans import nearest, refill_empty

MOST_ROUNDS = 1000  # rounding could make a start alternate between two partitions for ever
FEW_CELLS = 20_000  # below this many starts × clusters × points, single precision saves nothing


def race_lloyd(points: Points, starts: Matrix, precise: bool = True) -> tuple[Vector, Matrix]:
    """The objective and the centres that Lloyd's algorithm reaches from each (k, p) start."""
    radius = np.sqrt(np.square(points).sum(axis=1).max())  # rounding errors are relative to this
    if radius == 0:
        radius = 1.0
    points, centers = points / radius, starts.T / radius  # centers[v, l, s]: variable, label, start
    single = centers[0].size * len(points) > FEW_CELLS  # single precision is twice as fast
    if single:
        centers, sizes = _rounds(points, centers, np.float32, doubt=1e-6)
    if precise or not single:
        centers, sizes = _rounds(points, centers, np.float64, doubt=1e-13)
    between = (sizes * np.square(centers).sum(axis=0)).sum(axis=0)
    return radius**2 * np.maximum(np.square(points).sum() - between, 0), radius * centers.T


def _rounds(points: Points, centers: Matrix, kind: Any, doubt: float) -> tuple[Matrix, Matrix]:
    """Each start's last centres and sizes. Differences below `doubt` may be rounding errors."""
    (n, p), k = points.shape, centers.shape[1]
    padded = np.column_stack([points, np.ones(n)]).astype(kind)  # one product: sums and sizes
    factors = np.vstack([-2 * points.T, np.ones(n)]).astype(kind, order="C")
    ends, running = np.empty((p + 1, *centers.shape[1:])), np.arange(centers.shape[2])
    room = np.empty((k * len(running), n), kind)  # fresh memory in each round would be slow
    for _ in progress(range(MOST_ROUNDS), "K-means rounds", total=0):
        # |x - c|² = |x|² - 2 x·c + |c|², and |x|² is the same for every centre
        terms = np.concatenate([centers, np.square(centers).sum(0, keepdims=True)], dtype=kind)
        member = np.matmul(terms.reshape(p + 1, -1).T, factors, out=room[: k * len(running)])
        member = member.reshape(k, -1, n)  # label, start, point
        np.less_equal(member, member.min(axis=0) + doubt, out=member)  # now 1 for the nearest
        sums = (member.reshape(-1, n) @ padded).T.astype(float, order="C").reshape(p + 1, k, -1)
        sizes = sums[p]
        if sizes.sum() != n * len(running) or not sizes.all():
            _settle(points, centers, sums)
        sums[:p] /= sizes  # now the means
        ends[:, :, running] = sums
        moving = np.abs(sums[:p] - centers).max(axis=(0, 1)) > doubt
        running, centers = running[moving], sums[:p].compress(moving, axis=2)
        if not len(running):
            break
    return ends[:p], ends[p]


def _settle(points: Points, centers: Matrix, sums: Matrix) -> None:
    """Where a point was counted twice or a cluster is empty, ask the readable algorithm."""
    sizes = sums[-1]
    counted_twice = sizes.sum(axis=0) != len(points)
    has_empty = (sizes == 0).any(axis=0)
    for s in np.flatnonzero(counted_twice | has_empty):
        own = centers[:, :, s].T
        labels, _ = refill_empty(points, nearest(points, own), own)
        sums[:-1, :, s] = [np.bincount(labels, variable) for variable in points.T]
        sums[-1, :, s] = np.bincount(labels)
