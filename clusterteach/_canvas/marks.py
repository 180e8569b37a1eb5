"""The three things that a player can draw, in pixels, and their SVG."""

from dataclasses import dataclass
from html import escape

from .style import SHAPES, Color, color, marker

Pixels = tuple[tuple[float, float], ...]
Box = tuple[float, float, float, float]  # left, top, width, height


@dataclass(frozen=True)
class Dots:
    """Markers, each in the colour and shape of its cluster."""

    xy: Pixels
    groups: tuple[int, ...]
    size: float
    outlined: bool = False  # centres are
    opacity: tuple[float, ...] = ()
    names: tuple[str, ...] = ()  # shown when the pointer rests on a dot


@dataclass(frozen=True)
class Lines:
    """One or more polylines or polygons in one colour."""

    parts: tuple[Pixels, ...]
    color: Color = "ink"
    width: float = 1.0
    fill: float = 0.0  # opacity of the inside
    closed: bool = False
    dashed: bool = False
    opacity: float = 1.0
    clip: Box | None = None


@dataclass(frozen=True)
class Text:
    x: float
    y: float
    text: str
    color: Color = "ink"
    size: float = 13
    anchor: str = "middle"  # or "start", "end"
    angle: float = 0  # degrees, anticlockwise
    bold: bool = False
    kind: str = ""  # where room is short, an "xtick", a "ytick" or a point's "name" may give way


Mark = Dots | Lines | Text


def paint(which: Color) -> str:
    """A colour for SVG, in which ink and paper are left to the page."""
    return {"ink": "currentColor", "paper": "var(--ct-paper,#fff)"}.get(str(which)) or color(which)


def to_svg(mark: Mark) -> str:
    if isinstance(mark, Dots):
        return _dots(mark)
    return _lines(mark) if isinstance(mark, Lines) else _text(mark)


def _dots(dots: Dots) -> str:
    """player.js draws the same elements from the compact form of the dots."""
    paths = []
    for i, ((x, y), group) in enumerate(zip(dots.xy, dots.groups)):
        opacity = f' opacity="{dots.opacity[i]:g}"' if dots.opacity else ""
        title = f"<title>{escape(dots.names[i])}</title>" if dots.names else ""
        paths.append(
            f'<path d="{SHAPES[marker(group)]}" fill="{color(group)}"{opacity} '
            f'transform="translate({x:g} {y:g})scale({dots.size:g})">{title}</path>'
        )
    return f"<g {dots_style(dots)}>{''.join(paths)}</g>"


def stamped(dots: Dots, prefix: str) -> str:
    """The dots in a tenth of the space: each look is defined once, and stamped along a path."""
    looks: dict[tuple[int, float], list[str]] = {}
    for (x, y), group, opacity in zip(dots.xy, dots.groups, dots.opacity or [1] * len(dots.xy)):
        looks.setdefault((group, round(opacity, 1)), []).append(f"{x:g} {y:g}")
    stamps = [
        f'<marker id="{prefix}-{i}" overflow="visible" markerUnits="userSpaceOnUse">'
        f'<path d="{SHAPES[marker(group)]}" fill="{color(group)}" opacity="{opacity:g}" '
        f'transform="scale({dots.size:g})"/></marker><path d="M0 0 {" ".join(places)} 0 0" '
        f'fill="none" stroke="none" marker-mid="url(#{prefix}-{i})"/>'
        for i, ((group, opacity), places) in enumerate(looks.items())
    ]
    return f"<g {dots_style(dots)}>{''.join(stamps)}</g>"


def dots_style(dots: Dots) -> str:
    if dots.outlined:
        return f'stroke="currentColor" stroke-width="{2 / dots.size:.2f}" stroke-linejoin="round"'
    return 'fill-opacity=".85"'


def _lines(lines: Lines) -> str:
    end = "Z" if lines.closed else ""
    d = "".join("M" + " ".join(f"{x:g} {y:g}" for x, y in part) + end for part in lines.parts)
    ink = paint(lines.color)
    style = f'fill="{ink}" fill-opacity="{lines.fill:g}"' if lines.fill else 'fill="none"'
    style += f' stroke="{ink}" stroke-width="{lines.width:g}"' if lines.width else ""
    style += ' stroke-dasharray="5 4"' if lines.dashed else ""
    style += f' opacity="{lines.opacity:g}"' if lines.opacity < 1 else ""
    path = f'<path d="{d}" {style}/>'
    if lines.clip is None:
        return path
    x, y, w, h = (f"{side:g}" for side in lines.clip)
    return f'<svg x="{x}" y="{y}" width="{w}" height="{h}" viewBox="{x} {y} {w} {h}">{path}</svg>'


def _text(text: Text) -> str:
    x, y = f"{text.x:g}", f"{text.y:g}"
    style = f' font-size="{text.size:g}"' if text.size != 13 else ""
    style += f' text-anchor="{text.anchor}"' if text.anchor != "middle" else ""
    style += f' fill="{paint(text.color)}"' if text.color != "ink" else ""
    style += f' transform="rotate({-text.angle:g} {x} {y})"' if text.angle else ""
    style += ' font-weight="bold"' if text.bold else ""
    style += f' class="ct-{text.kind}"' if text.kind else ""
    return f'<text x="{x}" y="{y}" dy=".35em"{style}>{escape(text.text)}</text>'
