"""Partitions from which to start EM: a cut of a model-based tree, and runs of K-means."""

from collections import deque
from functools import cached_property

import numpy as np
import pandas as pd

from ..._core.progress import progress
from ...algorithms.common import Indices, Labels, Points, Vector
from ...algorithms.kmeans import lloyd, nearest, plus_plus
from ...algorithms.mixture import likelihood_merges
from ...algorithms.squares import cluster_means

TREE_ROWS = 2000  # of more rows, the tree is grown on a sample


class Starts:
    """The starts for one data set. What does not depend on k is worked out once."""

    def __init__(self, points: Points, n_starts: int, rng: np.random.Generator) -> None:
        self.points, self.n_starts, self.rng = points, n_starts, rng
        scaled = points / points.std(axis=0)
        u, lengths, _ = np.linalg.svd(scaled, full_matrices=False)
        real = lengths > 1e-6 * lengths[0]
        self.softened = u[:, real] * np.sqrt(lengths[real])  # Scrucca and Raftery (2015)
        self.scalings = [points, scaled, u[:, real]]  # as given, z-scores, and sphered

    def __call__(self, k: int) -> list[Labels]:
        """Different partitions into k clusters. The first involves no chance if n is small."""
        if k == 1:
            return [np.zeros(len(self.points), dtype=int)]
        found = [self._quantiles(k) if self.points.shape[1] == 1 else self._cut(k)]
        for i in progress(range(self.n_starts - 1), "K-means starts"):
            points = self.scalings[i % len(self.scalings)]
            steps = lloyd(points, plus_plus(points, k, 1, self.rng)[0])
            found.append(deque(steps, maxlen=1).pop().labels)
        return distinct([renumbered(labels) for labels in found])

    def _quantiles(self, k: int) -> Labels:
        x = self.points[:, 0]
        labels = np.searchsorted(np.quantile(x, np.arange(1, k) / k), x, side="right")
        return labels if len(np.unique(labels)) == k else _ranks(x) * k // len(x)

    def _cut(self, k: int) -> Labels:
        rows, merges = self._tree
        if k > len(rows):
            return _ranks(self.softened[:, 0]) * k // len(self.points)
        groups = np.arange(len(rows))
        for kept, gone in merges[: len(rows) - k]:
            groups[groups == gone] = kept
        groups = np.unique(groups, return_inverse=True)[1]
        labels = nearest(self.softened, cluster_means(self.softened[rows], groups))
        labels[rows] = groups
        return labels

    @cached_property
    def _tree(self) -> tuple[Indices, list[tuple[int, int]]]:
        n = len(self.points)
        rows = np.arange(n) if n <= TREE_ROWS else self.rng.choice(n, TREE_ROWS, replace=False)
        merges = likelihood_merges(self.softened[rows])
        return rows, list(progress(merges, "a tree to start EM from", len(rows) - 1))


def renumbered(labels: Labels) -> Labels:
    """By first appearance, so that equal partitions have equal labels."""
    return pd.factorize(labels)[0]


def distinct(partitions: list[Labels]) -> list[Labels]:
    return list({labels.tobytes(): labels for labels in partitions}.values())


def _ranks(x: Vector) -> Indices:
    return x.argsort(kind="stable").argsort()
