"""A Panel is one picture in a scene: you draw on it in data units, and it keeps pixels."""

import copy
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Any, Self

import numpy as np
from matplotlib.ticker import MaxNLocator

from .._core.result import short
from ..algorithms.common import Matrix
from .labelling import place_labels
from .marks import Box, Dots, Lines, Mark, Pixels, Text, stamped, to_svg
from .style import UNASSIGNED, Color
from .typeface import FAMILY

Ticks = dict[float, str] | None  # position -> label; None chooses round numbers
SIZE = (400, 320)
MARGINS = (54, 26, 12, 42)  # left, top, right, bottom
SVG_STYLE = (
    f'font-family="{FAMILY},sans-serif" font-size="13" text-anchor="middle" fill="currentColor"'
)


def span(values: Any, margin: float = 0.06) -> tuple[float, float]:
    """Axis limits that hold all the finite values, with some room to spare."""
    values = np.asarray(values, dtype=float)
    low, high = values[np.isfinite(values)].min(), values[np.isfinite(values)].max()
    room = margin * (high - low) or 0.1 * abs(high) or 1.0
    return low - room, high + room


class Panel:
    """Axes, and the marks on them. Every drawing method returns a new panel.

    So a story makes its axes once, and each scene draws on top of them:
    `axes.points(xy, labels).centers(means)`. A limit pair in falling order flips that axis.
    """

    def __init__(
        self,
        x: tuple[float, float],
        y: tuple[float, float],
        *,
        xlabel: str = "",
        ylabel: str = "",
        title: str = "",
        equal: bool = False,
        xticks: Ticks = None,
        yticks: Ticks = None,
        axes: bool = True,
        size: tuple[int, int] = SIZE,
        margins: tuple[float, float, float, float] = MARGINS,
    ) -> None:
        self.size, self.title = size, title or " against ".join(filter(None, [ylabel, xlabel]))
        left, top, right, bottom = margins
        self.box: Box = (left, top, size[0] - left - right, size[1] - top - bottom)
        self.x: tuple[float, float]
        self.y: tuple[float, float]
        self.x, self.y = _equal_scales(x, y, self.box) if equal else (x, y)
        marks: list[Mark] = [Text(left + self.box[2] / 2, 11, title, bold=True)] if title else []
        if axes:
            marks += self._axes(xlabel, ylabel, xticks, yticks)
        self.marks: tuple[Mark, ...] = tuple(marks)

    def pixels(self, xy: Any) -> Pixels:
        left, top, width, height = self.box
        x, y = np.asarray(xy, dtype=float).reshape(-1, 2).T
        across = left + width * (x - self.x[0]) / (self.x[1] - self.x[0])
        down = top + height * (self.y[1] - y) / (self.y[1] - self.y[0])
        return tuple(zip(across.round(1).tolist(), down.round(1).tolist()))

    def add(self, *marks: Mark) -> Self:
        new = copy.copy(self)
        new.marks = self.marks + marks
        return new

    def points(
        self,
        xy: Any,
        labels: Any = None,
        *,
        size: float | None = None,
        opacity: Any = (),
        names: Sequence[str] = (),
    ) -> Self:
        """Dots by cluster: one label for all or one each, -1 for noise, None for plain grey."""
        at = self.pixels(xy)
        groups = np.broadcast_to(UNASSIGNED if labels is None else labels, len(at))
        size = size or (6 if len(at) <= 20 else 4.5 if len(at) <= 100 else 3.2)
        faded = tuple(np.round(opacity, 1).tolist())
        return self.add(Dots(at, tuple(groups.tolist()), size, False, faded, tuple(names)))

    def centers(self, xy: Any, labels: Any = None, *, size: float = 8.5) -> Self:
        """Large outlined markers, by default of clusters 0, 1, ... in turn."""
        at = self.pixels(xy)
        groups = range(len(at)) if labels is None else np.asarray(labels).tolist()
        return self.add(Dots(at, tuple(groups), size, outlined=True))

    def lines(self, parts: Any, color: Color = "ink", **style: Any) -> Self:
        """Polylines, each an (m, 2) array; `style` is any field of marks.Lines."""
        parts = [part for part in parts if len(part)]
        if not parts:
            return self
        corners = self.pixels(np.concatenate(parts))  # all at once, for there may be hundreds
        ends = pairwise(accumulate(map(len, parts), initial=0))
        left, top, width, height = self.box
        inside = all(left <= x <= left + width and top <= y <= top + height for x, y in corners)
        style.setdefault("clip", None if inside else self.box)
        return self.add(Lines(tuple(corners[a:b] for a, b in ends), color, **style))

    def line(self, xy: Any, color: Color = "ink", *, width: float = 1.8, **style: Any) -> Self:
        return self.lines([xy], color, width=width, **style)

    def segments(self, starts: Any, ends: Any, color: Color = "muted", **style: Any) -> Self:
        starts, ends = np.broadcast_arrays(np.reshape(starts, (-1, 2)), np.reshape(ends, (-1, 2)))
        return self.lines(np.stack([starts, ends], axis=1), color, **style)

    def polygon(self, xy: Any, color: Color = "ink", *, fill: float = 0.12, **style: Any) -> Self:
        return self.lines([xy], color, fill=fill, closed=True, **style)

    def boxes(self, corners: Any, color: Color = 0, *, fill: float = 0.85, **style: Any) -> Self:
        """Rectangles, each (x0, y0, x1, y1): bars, or the cells of a matrix."""
        x0, y0, x1, y1 = np.reshape(corners, (-1, 4)).T
        parts = np.column_stack([x0, y0, x1, y0, x1, y1, x0, y1]).reshape(-1, 4, 2)
        return self.lines(parts, color, fill=fill, closed=True, **({"width": 0} | style))

    def ellipse(self, center: Any, shape: Matrix, color: Color = "ink", **style: Any) -> Self:
        """The points at Mahalanobis distance 1 under `shape`; r² I gives a circle of radius r."""
        values, vectors = np.linalg.eigh(shape)
        outline = (unit_circle(48) * np.sqrt(np.maximum(values, 0))) @ vectors.T
        return self.polygon(center + outline, color, **style)

    def rings(self, xy: Any, color: Color = "accent", *, radius: float = 11) -> Self:
        """Circles of a fixed size on the screen, to say "this one"."""
        parts = [(at + radius * unit_circle(20)).round(1).tolist() for at in self.pixels(xy)]
        return self.add(Lines(tuple(tuple(map(tuple, p)) for p in parts), color, 2, closed=True))

    def text(self, at: Any, text: str, *, dx: float = 0, dy: float = 0, **style: Any) -> Self:
        """Text at a point, shifted by (dx, dy) pixels; `style` is any field of marks.Text."""
        ((x, y),) = self.pixels(at)
        return self.add(Text(round(x + dx, 1), round(y + dy, 1), str(text), **style))

    def names(self, xy: Any, names: Sequence[str], *, size: float = 12) -> Self:
        """A name beside each point, placed clear of the other names and points where it can be."""
        return self.add(*_placed_names(self.pixels(xy), tuple(names), size, self.box))

    def svg(self, attributes: str = "", *, stamps: str = "") -> str:
        """With `stamps`, a prefix for ids that nothing else on the page has, dots are stamped."""
        body = "".join(
            stamped(mark, f"{stamps}-{i}") if stamps and isinstance(mark, Dots) else to_svg(mark)
            for i, mark in enumerate(self.marks)
        )
        width, height = self.size
        return f'<svg viewBox="0 0 {width} {height}" {SVG_STYLE} {attributes}>{body}</svg>'

    def _axes(self, xlabel: str, ylabel: str, xticks: Ticks, yticks: Ticks) -> list[Mark]:
        left, top, width, height = self.box
        bottom = top + height
        strokes: list[Pixels] = [((left, top), (left, bottom), (left + width, bottom))]
        marks: list[Mark] = []
        for value, label in (round_ticks(self.x) if xticks is None else xticks).items():
            x = self.pixels((value, self.y[0]))[0][0]
            strokes.append(((x, bottom), (x, bottom + 4)))
            marks.append(Text(x, bottom + 13, label, size=12, kind="xtick"))
        for value, label in (round_ticks(self.y) if yticks is None else yticks).items():
            y = self.pixels((self.x[0], value))[0][1]
            strokes.append(((left - 4, y), (left, y)))
            marks.append(Text(left - 6, y, label, size=12, anchor="end", kind="ytick"))
        marks.append(Text(left + width / 2, self.size[1] - 10, xlabel))
        marks.append(Text(9, top + height / 2, ylabel, angle=90))
        return [Lines(tuple(strokes), "muted"), *marks]


@lru_cache(maxsize=32)  # a story asks for the same in every scene
def _placed_names(at: Pixels, names: tuple[str, ...], size: float, box: Box) -> list[Text]:
    left, top, width, height = box
    sizes = np.array([(0.58 * size * len(name), size) for name in names])
    spots = place_labels(np.array(at), sizes, (left, top, width + 10, height)).round(1)
    return [Text(x, y, name, size=size, kind="name") for (x, y), name in zip(spots, names)]


def round_ticks(limits: tuple[float, float], *, whole: bool = False) -> dict[float, str]:
    """Ticks at round numbers; with `whole`, at integers only."""
    low, high = sorted(limits)
    locator = MaxNLocator(6, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1 if whole else 2)
    return {
        t: _tick_label(t, high - low) for t in locator.tick_values(low, high) if low <= t <= high
    }


def _tick_label(value: float, extent: float) -> str:
    if abs(value) < 1e-9 * extent:
        return "0"
    for unit, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if extent >= (10 if suffix == "k" else 5) * unit:
            return short(value / unit).replace("-", "−") + suffix
    return short(float(value), 6).replace("-", "−")


def _equal_scales(x: Any, y: Any, box: Box) -> tuple[Any, Any]:
    """Widen one pair of limits, so that a unit is as long across as it is up."""
    per_pixel = max(abs(x[1] - x[0]) / box[2], abs(y[1] - y[0]) / box[3])
    x, y = (
        tuple(np.mean(ends) + np.sign(ends[1] - ends[0]) * per_pixel * side * np.array([-0.5, 0.5]))
        for ends, side in ((x, box[2]), (y, box[3]))
    )
    return x, y


def unit_circle(corners: int) -> Matrix:
    angles = np.linspace(0, 2 * np.pi, corners, endpoint=False)
    return np.column_stack([np.cos(angles), np.sin(angles)])
