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
from ...algorithms.kmeans import Step, refill_empty
from ...algorithms.large import assign_all

BLOCK_ROWS = 8000  # points handled at once: small enough for the cache
FLOAT32_EPS = float(np.finfo(np.float32).eps)

Singles = NDArray[np.float32]


def bounded_lloyd(ruler: "Ruler", centers: Points) -> Step:
    """The last step of Lloyd's algorithm from these centres."""
    points = ruler.points
    k = len(centers)
    used = 0.0  # the slack that the rounds so far can have used up
    # A point is measured again when `used` reaches its `safe_until`.
    labels, safe_until = ruler.measure(np.arange(len(points)), centers)
    sums = _sums(points, labels, k)
    sizes = np.bincount(labels, minlength=k)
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
        found, slack = ruler.measure(due, centers)
        safe_until[due] = used + slack
        has_moved = found != labels.take(due)
        if not has_moved.any():
            break

        rows = due[has_moved]
        old = labels[rows]
        new = found[has_moved]
        labels[rows] = new
        sums += _gains(points.take(rows, axis=0), old, new, k)
        sizes += np.bincount(new, minlength=k) - np.bincount(old, minlength=k)
    centers = _sums(points, labels, k) / sizes[:, None]  # afresh, to the last digit
    return Step(3, labels, centers, float(squared_residuals(points, labels, centers).sum()))


class Ruler:
    """Measures the points quickly, in single precision, with a margin for what that may lose."""

    def __init__(self, points: Points) -> None:
        self.points = points
        squares = np.einsum("ij,ij->i", points, points)
        self.radius = float(np.sqrt(squares.max())) or 1.0
        # With rows (x, 1, |x|²), one product gives |x - c|² = -2 x·c + |c|² + |x|².
        self.padded = np.ones((len(points), points.shape[1] + 2), dtype=np.float32)
        np.divide(points, self.radius, out=self.padded[:, :-2], casting="same_kind")
        self.padded[:, -1] = squares / self.radius**2
        self.margin = 4 * (points.shape[1] + 4) * FLOAT32_EPS

    def measure(self, rows: Indices, centers: Points) -> tuple[Labels, Vector]:
        """For each of these rows its nearest centre, and its slack at the least."""
        if np.abs(centers).max() > 1e9 * self.radius:  # too far off for single precision
            return assign_all(self.points[rows], centers), np.zeros(len(rows))
        c = centers / self.radius
        terms = np.ones((len(c), c.shape[1] + 2), dtype=np.float32)
        terms[:, :-2] = -2 * c
        terms[:, -2] = np.einsum("ij,ij->i", c, c)
        labels = np.empty(len(rows), dtype=np.intp)
        slack = np.empty(len(rows))
        for block in _blocks(len(rows)):
            x = self.padded.take(rows[block], axis=0)
            labels[block], own, other = _two_least(terms @ x.T)
            error = self.margin * (x[:, -1] + own) + 1e-30  # smaller squares may have vanished
            slack[block] = np.sqrt(np.maximum(other - error, 0)) - np.sqrt(own + error)
        close_calls = np.flatnonzero(slack <= 0)
        if len(close_calls):
            labels[close_calls] = assign_all(self.points[rows[close_calls]], centers)
        return labels, self.radius * slack


def _two_least(d2: Singles) -> tuple[Labels, Singles, Singles]:
    """For each column the row of its least entry, that entry, and the next. It spoils d2."""
    k, n = d2.shape
    least = d2.min(axis=0)
    numbers = np.arange(k, dtype=np.min_scalar_type(k))[:, None]
    is_least = d2 == least
    rows = (numbers * is_least).max(axis=0).astype(np.intp)  # d2.argmin(axis=0), but quicker
    d2.ravel()[rows * n + np.arange(n)] = np.inf  # d2[rows, np.arange(n)], but quicker
    return rows, least, d2.min(axis=0)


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
