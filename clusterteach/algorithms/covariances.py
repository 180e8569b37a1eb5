"""The M step for the covariances of a mixture, in each of fourteen models.

A covariance matrix is a volume, times a shape, turned to an orientation. A model's three letters
say whether each is Equal in all components, Variable, or the Identity's. Nine models have a
formula; in five, one part is fitted given the others, in turns (Celeux and Govaert 1995).

>>> scatter = np.array([np.diag([8.0, 2.0]), np.diag([4.0, 16.0])])
>>> best_covariances(scatter, np.array([2.0, 4.0]), "VII")[:, 0, 0]
array([2.5, 2.5])
>>> best_covariances(scatter, np.array([2.0, 4.0]), "EEI")[0].diagonal()
array([2., 3.])
"""

from collections.abc import Callable

import numpy as np

from .common import Matrix, Vector

Pool = Callable[[Matrix], Matrix]  # something of each component -> for each, the sum over all
_TURNS = 50  # at the first M step; later ones go on from the last covariances, for one turn


def _total(values: Matrix) -> Matrix:
    return values.sum(axis=0, keepdims=True).repeat(len(values), axis=0)


def best_covariances(
    scatter: Matrix, sizes: Vector, model: str, last: Matrix | None = None, pool: Pool = _total
) -> Matrix:
    """(k, p, p): the likeliest covariances in the model, given each component's scatter matrix."""
    volume, shape, orientation = list(model.ljust(3, "I"))
    p, n = scatter.shape[1], sizes[:, None, None]
    if shape == "I":  # round: only the trace counts
        scatter = np.einsum("lvv->l", scatter)[:, None, None] / p * np.eye(p)
    elif orientation == "I":  # along the axes: only the diagonal counts
        scatter = scatter * np.eye(p)
    if shape + orientation in ("EV", "VE"):  # find the axes, and fit along them
        return _along_axes(scatter, sizes, model, last, pool)
    if volume + shape == "VE":
        return _of_one_shape(scatter, n, last, pool)
    if volume == "V":  # nothing is shared
        return scatter / n
    if shape == "V":  # pool the volumes
        volumes = _volumes(scatter)
        return scatter / volumes * pool(volumes) / pool(n)
    return pool(scatter) / pool(n)


def _volumes(matrices: Matrix) -> Matrix:
    """(k, 1, 1): the p-th root of each determinant."""
    return np.exp(np.linalg.slogdet(matrices)[1] / matrices.shape[1])[:, None, None]


def _of_one_shape(scatter: Matrix, n: Matrix, last: Matrix | None, pool: Pool) -> Matrix:
    """In turns: the common shape given the volumes, and the volumes given that shape."""
    volumes = np.ones_like(n) if last is None else _volumes(last)
    for _ in range(_TURNS if last is None else 1):
        shape = pool(scatter / volumes)
        size = _volumes(shape)
        inverse = size * np.linalg.inv(np.where(size > 0, shape, np.nan))  # NaN: it has collapsed
        volumes = (scatter * inverse).sum(axis=(1, 2), keepdims=True) / (scatter.shape[1] * n)
    return volumes * shape / size


def _along_axes(
    scatter: Matrix, sizes: Vector, model: str, last: Matrix | None, pool: Pool
) -> Matrix:
    """In the right axes, the model is one whose last letter is I."""

    def variances_along(axes: Matrix) -> Matrix:
        return best_covariances(axes.mT @ scatter @ axes, sizes, model[:2] + "I", last, pool)

    if model[2] == "V":  # each component's own principal axes, the shortest first
        axes = np.linalg.eigh(scatter)[1]
    else:  # common axes, in turns with the variances along them
        axes = np.linalg.eigh(pool(scatter if last is None else last))[1]
        for _ in range(_TURNS if last is None else 1):
            axes = _turned(axes, scatter, 1 / variances_along(axes).diagonal(0, 1, 2), pool)
    return axes @ variances_along(axes) @ axes.mT


def _turned(axes: Matrix, scatter: Matrix, precisions: Matrix, pool: Pool) -> Matrix:
    """Turn each pair of the common axes in its plane, to the angle that fits best."""
    k, p = precisions.shape
    first, second = np.triu_indices(p, 1)
    for group in np.unique((first + second) % p):  # pairs that share no axis can turn together
        a, b = first[(first + second) % p == group], second[(first + second) % p == group]
        w, gap = axes.mT @ scatter @ axes, precisions[:, b] - precisions[:, a]
        angles = np.arctan2(pool(2 * gap * w[:, a, b]), pool(gap * (w[:, a, a] - w[:, b, b]))) / 2
        turn = np.tile(np.eye(p), (k, 1, 1))
        turn[:, a, a] = turn[:, b, b] = np.cos(angles)
        turn[:, b, a], turn[:, a, b] = np.sin(angles), -np.sin(angles)
        axes = axes @ turn
    return axes
