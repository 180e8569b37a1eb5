"""Lloyd's algorithm for many points, measuring only those that could have changed cluster.

A point's slack is how much farther the next centre is than its own. A round uses up no more of it
than the two longest moves of the centres, and while some is left the point stays where it is
(Hamerly 2010). This is a fast route: tests pin it to `lloyd` in algorithms/kmeans.py.
"""

from itertools import count

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array

from ..._core.progress import progress
from ...algorithms.common import Indices, Labels, Points, Vector
from ...algorithms.kmeans import Step, nearest, refill_empty
from ...algorithms.large import assign_all

BLOCK_ROWS = 8000  # points handled at once: small enough for the cache
FLOAT32_EPS = float(np.finfo(np.float32).eps)

Singles = NDArray[np.float32]


def bounded_lloyd(points: Points, centers: Points) -> Step:
    """The last step of Lloyd's algorithm from two or more centres."""
    k = len(centers)
    ruler = Ruler(points)
    labels = ruler.nearest(centers)
    sums = _sums(points, labels, k)
    sizes = np.bincount(labels, minlength=k)
    used = 0.0  # the slack that the rounds so far can have used up
    safe_until = np.zeros(len(points))  # a point is measured again when `used` reaches this
    seen = set()
    for _ in progress(count(), "K-means rounds"):
        if not sizes.all():
            labels, centers = refill_empty(points, labels, centers)
            sums = _sums(points, labels, k)
            sizes = np.bincount(labels)
            safe_until[:] = 0
        means = sums / sizes[:, None]
        if means.tobytes() in seen:  # rounding errors have led in a circle
            break
        seen.add(means.tobytes())
        moves = np.linalg.norm(means - centers, axis=1)
        centers = means
        used += np.sort(moves)[-2:].sum()

        due = np.flatnonzero(safe_until <= used)
        slack = ruler.slack(due, labels, centers)
        safe_until[due] = used + slack
        rows = due[slack <= 0]  # another centre is nearer, or about as near
        if not len(rows):
            break
        doubtful = points.take(rows, axis=0)
        old = labels[rows]
        new = assign_all(doubtful, centers)
        if (old == new).all():
            break

        labels[rows] = new
        sums += _gains(doubtful, old, new, k)
        sizes += np.bincount(new, minlength=k) - np.bincount(old, minlength=k)
    centers = _sums(points, labels, k) / sizes[:, None]  # afresh, to the last digit
    return Step(3, labels, centers, float(squared_residuals(points, labels, centers).sum()))


class Ruler:
    """Measures quickly, in single precision, with a margin for what that may lose."""

    def __init__(self, points: Points) -> None:
        self.points = points
        squares = np.einsum("ij,ij->i", points, points)
        self.radius = float(np.sqrt(squares.max()))
        # With rows (x, 1, |x|²), one product gives |x - c|² = -2 x·c + |c|² + |x|².
        self.padded = np.ones((len(points), points.shape[1] + 2), dtype=np.float32)
        np.divide(points, self.radius, out=self.padded[:, :-2], casting="same_kind")
        self.padded[:, -1] = squares / self.radius**2
        self.margin = 4 * (points.shape[1] + 4) * FLOAT32_EPS

    def nearest(self, centers: Points) -> Labels:
        """Each point's nearest centre. Close calls are left to the readable algorithm."""
        if np.abs(centers).max() > 1e9 * self.radius:  # too far off for single precision
            return assign_all(self.points, centers)
        terms = self._terms(centers)
        numbers = np.arange(len(centers), dtype=np.float32)
        labels = np.empty(len(self.points), dtype=np.intp)
        for block in _blocks(len(labels)):
            x = self.padded[block]
            d2 = terms @ x.T
            least = d2.min(axis=0)
            is_near = np.less_equal(d2, least + 2 * self._error(x, least), out=d2)
            labels[block] = numbers @ is_near  # right wherever a single centre is near
            close_calls = block.start + np.flatnonzero(is_near.sum(axis=0) != 1)
            labels[close_calls] = nearest(self.points[close_calls], centers)
        return labels

    def slack(self, rows: Indices, labels: Labels, centers: Points) -> Vector:
        """How much farther the next centre is than their own, at the least, for these rows."""
        terms = self._terms(centers)
        slack = np.empty(len(rows))
        for block in _blocks(len(rows)):
            x = self.padded.take(rows[block], axis=0)
            d2 = (terms @ x.T).ravel()
            at_own = labels.take(rows[block]) * len(x) + np.arange(len(x))
            own = d2.take(at_own)
            d2[at_own] = np.inf
            other = d2.reshape(len(centers), len(x)).min(axis=0)
            error = self._error(x, own)
            slack[block] = np.sqrt(np.maximum(other - error, 0)) - np.sqrt(own + error)
        return self.radius * slack

    def _terms(self, centers: Points) -> Singles:
        """Rows (-2 c, |c|², 1)."""
        c = centers / self.radius
        terms = np.ones((len(c), c.shape[1] + 2), dtype=np.float32)
        terms[:, :-2] = -2 * c
        terms[:, -2] = np.einsum("ij,ij->i", c, c)
        return terms

    def _error(self, x: Singles, d2: Singles) -> Singles:
        """How far off the squared distances of these padded rows can be."""
        return self.margin * (x[:, -1] + d2) + 1e-30  # smaller squares may have vanished


def squared_residuals(points: Points, labels: Labels, centers: Points) -> Vector:
    """(n,): each point's squared distance to its centre, with no second copy of the points."""
    squares = np.empty(len(points))
    for block in _blocks(len(points)):
        residuals = points[block] - centers.take(labels[block], axis=0)
        squares[block] = np.einsum("ij,ij->i", residuals, residuals)
    return squares


def _sums(points: Points, labels: Labels, k: int) -> Points:
    """(k, p): the sum of the points in each cluster."""
    n = len(points)
    is_member = csc_array((np.ones(n), labels, np.arange(n + 1)), shape=(k, n))
    return is_member @ points


def _gains(points: Points, old: Labels, new: Labels, k: int) -> Points:
    """(k, p): what each cluster's sum gains as these points go from their old clusters to new."""
    gains = np.zeros((k, points.shape[1]))
    clusters = np.arange(k)[:, None]
    for block in _blocks(len(points)):
        joins = new[block] == clusters
        leaves = old[block] == clusters
        gains += np.subtract(joins, leaves, dtype=float) @ points[block]
    return gains


def _blocks(n: int) -> list[slice]:
    return [slice(first, first + BLOCK_ROWS) for first in range(0, n, BLOCK_ROWS)]
