"""Lloyd's algorithm for many points, measuring only those that could have changed cluster.

A point's slack is how much farther its second-nearest centre is than its nearest. A round uses up
no more of it than the two longest moves of the centres, and while some is left the point stays
where it is (Hamerly 2010). This is a fast route: tests pin it to `lloyd` in algorithms/kmeans.py.
"""

from itertools import count

import numpy as np
from scipy.sparse import csc_array

from ..._core.progress import progress
from ...algorithms.common import Indices, Labels, Matrix, Points, Vector
from ...algorithms.kmeans import Step, nearest, refill_empty

BLOCK = 8000  # points handled at once: small enough for the cache
EPS = float(np.finfo(np.float32).eps)


class BoundedLloyd:
    """Prepares the points once, for any number of starts."""

    def __init__(self, points: Points) -> None:
        n, p = points.shape
        squares = np.einsum("ij,ij->i", points, points)
        self.points = points
        self.radius = float(np.sqrt(squares.max())) or 1.0
        # With rows (x, 1, |x|²), one product gives |x - c|² = -2 x·c + |c|² + |x|².
        self.by_row = np.ones((n, p + 2), dtype=np.float32)  # quick to pick a few points from
        np.divide(points, self.radius, out=self.by_row[:, :p], casting="same_kind")
        self.by_row[:, -1] = squares / self.radius**2
        self.blocks = [self.by_row[rows].T.copy() for rows in _blocks(n)]  # quick to multiply

    def __call__(self, centers: Points) -> Step:
        """The last step of Lloyd's algorithm from these centres."""
        points, n, k = self.points, len(self.points), len(centers)
        if np.abs(centers).max() < 1e12 * self.radius:
            labels, due = self._measure(centers, None)
        else:  # too far off for single precision
            labels, due = nearest(points, centers), np.zeros(n)
        sums, sizes = _sums(points, labels, k), np.bincount(labels, minlength=k)
        used = 0.0  # the slack used up so far; a point is measured again when this reaches its due
        for _ in progress(count(), "K-means rounds"):
            if not sizes.all():
                labels, centers = refill_empty(points, labels, centers)
                sums, sizes = _sums(points, labels, k), np.bincount(labels)
                due[:] = used
            before, centers = centers, sums / sizes[:, None]
            moves = np.sqrt(np.square(centers - before).sum(axis=1))
            used += sum(sorted(moves.tolist())[-2:]) / self.radius
            movers, to = self._movers(centers, labels, due, used)
            if not len(movers):
                break
            for block in _blocks(len(movers)):
                change = _change(labels[movers[block]], to[block], k)
                sums += change @ points.take(movers[block], axis=0)
                sizes += change.sum(axis=1).astype(int)
            labels[movers] = to
        centers = _sums(points, labels, k) / sizes[:, None]  # afresh, to the last digit
        return Step(3, labels, centers, float(squared_residuals(points, labels, centers).sum()))

    def _movers(
        self, centers: Points, labels: Labels, due: Vector, used: float
    ) -> tuple[Indices, Labels]:
        """The points that change cluster, and where to. Sets a new due for those it measures."""
        is_due = due <= used
        if np.count_nonzero(is_due) > 0.4 * len(due):  # picking them out would take longer
            found, slack = self._measure(centers, None)
            np.add(slack, used, out=due)
            movers = (found != labels).nonzero()[0]
            return movers, found[movers]
        rows = is_due.nonzero()[0]
        found, slack = self._measure(centers, rows)
        due[rows] = slack + used
        changed = (found != labels[rows]).nonzero()[0]
        return rows[changed], found[changed]

    def _measure(self, centers: Points, rows: Indices | None) -> tuple[Labels, Vector]:
        """For these points, or for all: the nearest centre, and the slack in units of radius."""
        c = centers / self.radius
        terms = np.ones((len(c), c.shape[1] + 2), dtype=np.float32)
        terms[:, :-2], terms[:, -2] = -2 * c, np.square(c).sum(axis=1)
        rounding = EPS * (4 * (c.shape[1] + 4) + _last_bits(len(c)))  # more than can be lost
        n = len(self.points if rows is None else rows)
        labels, slack = np.empty(n, dtype=int), np.empty(n)
        for i, block in enumerate(_blocks(n)):
            x = self.blocks[i] if rows is None else self.by_row.take(rows[block], axis=0).T
            labels[block], first, second = _two_least(terms @ x)
            error = rounding * (x[-1] + second) + 1e-30
            slack[block] = np.sqrt(np.maximum(second - error, 0)) - np.sqrt(first + error)
        close = (slack <= 0).nonzero()[0]  # too close to call, so ask the readable algorithm
        if len(close):
            doubtful = self.points[close if rows is None else rows[close]]
            labels[close], slack[close] = nearest(doubtful, centers), 0
        return labels, slack


def squared_residuals(points: Points, labels: Labels, centers: Points) -> Vector:
    """(n,): each point's squared distance to its centre, with no second copy of the points."""
    squares = np.empty(len(points))
    for block in _blocks(len(points)):
        residuals = points[block] - centers.take(labels[block], axis=0)
        squares[block] = np.einsum("ij,ij->i", residuals, residuals)
    return squares


def _two_least(d2: Matrix) -> tuple[Labels, Vector, Vector]:
    """For each column: the row of its least entry, that entry, and the next. Spoils d2.

    Floats that are not negative sort as their bits do. With each entry's row written into its
    last bits, one minimum gives the entry and its row, many times faster than argmin.
    """
    bits, last_bits = d2.view(np.int32), _last_bits(len(d2))
    bits &= ~last_bits
    bits |= np.arange(len(d2), dtype=np.int32)[:, None]
    first = bits.min(axis=0)
    bits -= first + 1  # now only the least is negative, which makes it the largest if unsigned
    second = bits.view(np.uint32).min(axis=0).view(np.int32) + first + 1
    return first & last_bits, first.view(np.float32), second.view(np.float32)


def _last_bits(k: int) -> int:
    """A mask with room for the numbers below k."""
    return 2 ** k.bit_length() - 1


def _change(old: Labels, new: Labels, k: int) -> Matrix:
    """(k, m): -1 for the cluster that each point leaves, and 1 for the one that it joins."""
    change, columns = np.zeros((k, len(old))), np.arange(len(old))
    change[old, columns], change[new, columns] = -1, 1
    return change


def _sums(points: Points, labels: Labels, k: int) -> Points:
    n = len(points)
    return csc_array((np.ones(n), labels, np.arange(n + 1)), shape=(k, n)) @ points


def _blocks(n: int) -> list[slice]:
    return [slice(first, first + BLOCK) for first in range(0, n, BLOCK)]
