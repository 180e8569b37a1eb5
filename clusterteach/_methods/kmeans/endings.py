"""One algorithm from one start: all its steps, or by a fast route only the last."""

from collections.abc import Iterator
from typing import Any

from ..._core.progress import last_of, progress
from ...algorithms.common import Labels, Points
from ...algorithms.kmeans import (
    Step,
    hartigan,
    lloyd,
    lloyd_hartigan,
    lloyd_relocation,
    lloyd_relocation_hartigan,
    macqueen,
    nearest,
    refill_empty,
    relocated,
)
from ...algorithms.squares import cluster_means
from .bounds import Ruler, bounded_lloyd
from .transfers import after_transfers

LLOYD_HARTIGAN = "lloyd-hartigan"
LLOYD_RELOCATION = "lloyd-relocation"
ALL_THREE = "lloyd-relocation-hartigan"
FROM_CENTERS = {
    "lloyd": lloyd,
    LLOYD_HARTIGAN: lloyd_hartigan,
    LLOYD_RELOCATION: lloyd_relocation,
    ALL_THREE: lloyd_relocation_hartigan,
}
FROM_PARTITION = {"hartigan": hartigan, "macqueen": macqueen}
BOUNDS_FROM = 30_000  # points × clusters; below this, bounds cost more than they save

Start = Any  # (k, p) centres or (n,) labels


def all_steps(points: Points, start: Start, algorithm: str) -> Iterator[Step]:
    """The steps of the readable algorithm."""
    if algorithm in FROM_CENTERS:
        return FROM_CENTERS[algorithm](points, as_centers(points, start))
    return FROM_PARTITION[algorithm](points, as_partition(points, start))


def last_step(points: Points, start: Start, algorithm: str) -> Step:
    """The partition, centres and objective at which `all_steps` would end."""
    if algorithm in FROM_PARTITION:
        return after_transfers(points, as_partition(points, start), algorithm)
    last = after_lloyd(points, as_centers(points, start))
    if algorithm in (LLOYD_RELOCATION, ALL_THREE):
        last = after_relocations(points, last)
    if algorithm in (LLOYD_HARTIGAN, ALL_THREE):
        last = after_transfers(points, last.labels)
    return last


def after_lloyd(points: Points, centers: Points) -> Step:
    if len(points) * len(centers) >= BOUNDS_FROM:
        return bounded_lloyd(Ruler(points), centers)
    return last_of(progress(lloyd(points, centers), "K-means steps"))


def after_relocations(points: Points, last: Step) -> Step:
    """The same step if no relocation pays."""
    while (labels := relocated(points, last.labels, last.centers)) is not None:
        last = after_lloyd(points, cluster_means(points, labels))
    return last


def as_centers(points: Points, start: Start) -> Points:
    if start.ndim == 2:
        return start
    return cluster_means(points, start)


def as_partition(points: Points, start: Start) -> Labels:
    if start.ndim == 1:
        return start
    labels, _ = refill_empty(points, nearest(points, start), start)
    return labels
