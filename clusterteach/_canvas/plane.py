"""Lay objects out in two dimensions for a picture, and say how that was done."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._core.names import shortened
from .._core.objects import as_objects, euclidean_table
from .._core.table import Table
from .._core.types import Data
from ..algorithms.common import Indices, Matrix, Points, Vector
from ..algorithms.mds import classical_scaling
from ..algorithms.pca import principal_axes
from .panel import MARGINS, SIZE, Panel, span

MOST_POINTS = 1500  # more would slow a player down and add nothing to the picture
MOST_NAMES = 30
LEAST_WIDTH = 270  # of a panel, for its title and ticks


@dataclass(frozen=True, eq=False)
class Plane:
    xy: Points  # every object's place
    xlabel: str
    ylabel: str
    names: list[str]
    named: bool  # the names are more than row numbers
    how: str = ""  # empty if the picture shows the data as it is
    origin: Vector | None = None
    basis: Matrix | None = None  # (p, 2); None for a map made from dissimilarities

    def project(self, points: Points) -> Points:
        """Where other points, such as centres, fall in the picture."""
        if self.basis is None or self.origin is None:
            raise ValueError("A map made from dissimilarities has no place for new points.")
        return (np.atleast_2d(points) - self.origin) @ self.basis

    @property
    def shown(self) -> Indices:
        """The rows that a player draws: all, or a fixed random sample of them."""
        if len(self.xy) <= MOST_POINTS:
            return np.arange(len(self.xy))
        return np.sort(np.random.default_rng(0).choice(len(self.xy), MOST_POINTS, replace=False))

    @property
    def note(self) -> str:
        n = len(self.xy)
        thinned = f"{MOST_POINTS:,} of the {n:,} points are drawn; all are used."
        return " ".join(filter(None, [self.how, thinned if n > MOST_POINTS else ""]))

    def name(self, i: int) -> str:
        """What a caption calls row i."""
        return self.names[i] if self.named else f"point {self.names[i]}"

    def axes(self, *others: Points, **options: Any) -> Panel:
        """An empty panel with equal scales that holds the objects, and any other plane points."""
        x, y = np.vstack([self.xy, *others]).T
        flat = not np.ptp(y)
        limits = (y[0] - 1e-3 * (np.ptp(x) or 1), y[0] + 1e-3 * (np.ptp(x) or 1))
        defaults: dict[str, Any] = {"xlabel": self.xlabel, "ylabel": self.ylabel, "equal": True}
        if not self.ylabel:
            options.setdefault("yticks", {})
        options = defaults | options
        if options["equal"] and not flat and not self._writes_names and "margins" not in options:
            options["size"] = _narrowed(options.get("size", SIZE), np.ptp(x) / np.ptp(y))
        room = 0.08 if self._writes_names else 0.05
        return Panel(span(x, room), limits if flat else span(y, room), **options)

    @property
    def _writes_names(self) -> bool:
        return len(self.xy) <= (MOST_NAMES if self.named else 12)

    def dots(self, panel: Panel, labels: Any = None, *, opacity: Any = None) -> Panel:
        """The objects by cluster."""
        rows = self.shown
        labels = labels[rows] if np.ndim(labels) else labels
        names = [self.names[i] for i in rows] if self.named else []
        faded = () if opacity is None else opacity[rows]
        return panel.points(self.xy[rows], labels, names=names, opacity=faded)

    def draw(self, panel: Panel, labels: Any = None, *, opacity: Any = None) -> Panel:
        """The objects by cluster, with their names when they are few."""
        panel = self.dots(panel, labels, opacity=opacity)
        if self._writes_names:
            panel = panel.names(self.xy, shortened(self.names, 20))
        return panel


def _narrowed(size: tuple[int, int], aspect: float) -> tuple[int, int]:
    """A panel's size, less the width that data of this shape would leave empty."""
    width, height = size
    left, top, right, bottom = MARGINS
    needed = round(aspect * (height - top - bottom)) + left + right
    return min(width, max(needed, LEAST_WIDTH)), height


def plane_of(data: Data) -> Plane:
    """Two variables as they are, more on their principal plane, and a dissimilarity by MDS."""
    table = euclidean_table(as_objects(data))
    if table is not None:
        return _of_table(table)
    xy = np.zeros((len(data), 2))
    xy[:, : min(len(data), 2)] = classical_scaling(data.matrix, min(len(data), 2))[0]
    named = not all(isinstance(name, int | np.integer) for name in data.names)
    how = "The map is drawn by classical MDS, so its distances only approximate the real ones."
    return Plane(xy, "MDS 1", "MDS 2", [str(name) for name in data.names], named, how)


def _of_table(table: Table) -> Plane:
    p = table.values.shape[1]
    plane = Plane(table.values, table.axis_label(0), "", table.row_names, table.has_row_names)
    if p <= 2:
        ylabel = table.axis_label(1) if p == 2 else ""
        plane = replace(plane, ylabel=ylabel, origin=np.zeros(p), basis=np.eye(p, 2))
    else:
        axes, sdev = principal_axes(table.values)
        shares = np.append(sdev**2 / (np.sum(sdev**2) or 1), 0)
        plane = replace(
            plane,
            xlabel=f"PC1 ({shares[0]:.0%} of variance)",
            ylabel=f"PC2 ({shares[1]:.0%})",
            how=f"The {p} variables are drawn on their principal plane.",
            origin=table.values.mean(axis=0),
            basis=np.column_stack([axes, np.zeros(p)])[:, :2],
        )
    return replace(plane, xy=plane.project(table.values))
