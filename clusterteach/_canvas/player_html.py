"""A story as one self-contained piece of HTML."""

import json
import re
from base64 import b64encode
from html import escape
from typing import Any

from .._core.result import NO_MATHS
from .assets import asset
from .marks import Dots, Mark, dots_style, to_svg
from .panel import SVG_STYLE, Panel
from .scene import Handle, Option, Question, Scene, Story
from .style import NAMED, SHAPES, color, marker


def player_html(story: Story) -> str:
    """The player. Until its script runs, if it ever does, it shows one scene as a still."""
    scene = story.scenes[story.start if story.controls else -1]
    data = json.dumps(_Packer().story(story), separators=(",", ":"), ensure_ascii=False)
    data = re.sub(r"(?i)<(?=!|/?script)", r"\\u003c", data)  # no way out of the tag
    code = "".join(f"<li>{escape(line)}</li>" for line in story.pseudocode)
    script = "\n".join(asset(name) for name in ("lettering.js", "handles.js", "player.js"))
    image = b64encode(still_svg(scene).encode()).decode()
    widths, heights = zip(*(panel.size for panel in scene.panels))
    single = " ct-single" if all(len(each.panels) == 1 for each in story.scenes) else ""
    return (
        f'<div class="ct-player{single} {NO_MATHS}" tabindex="0" role="group" '
        f'style="--ct-aspect:{sum(widths) / max(heights):.2f}" '
        f'aria-label="{escape(story.title)}" data-lm-suppress-shortcuts="true" '
        f'data-keys="{",".join(map(str, story.key_scenes))}" '
        f'data-asks="{",".join(map(str, story.asking_scenes))}">'
        f"<style>{asset('player.css')}</style>"
        f'<p class="ct-title">{escape(story.title)}</p>'
        f'<div class="ct-panels"><img alt="{escape(scene.caption)}" '
        f'src="data:image/svg+xml;base64,{image}"></div>'
        '<div class="ct-bar"></div><div class="ct-question" hidden></div>'
        f'<div class="ct-words">{_words(scene)}'
        + (f'<ol class="ct-code">{code}</ol>' if code else "")
        + f"</div>{_note(story.note)}"
        f'<script type="application/json">{data}</script>'
        f"<script>(() => {{\n{script}\n}})()</script></div>"
    )


def scene_html(scene: Scene, note: str = "") -> str:
    """One scene with no script and no controls, as a live explorer shows it."""
    panels = "".join(panel.svg(_panel_attributes(panel)) for panel in scene.panels)
    status = f'<p class="ct-title">{escape(scene.status)}</p>' if scene.status else ""
    return (
        f'<div class="ct-player {NO_MATHS}"><style>{asset("player.css")}</style>'
        f'<div class="ct-panels">{panels}</div>{status}{_words(scene)}{_note(note)}</div>'
    )


def still_svg(scene: Scene) -> str:
    """The panels of a scene side by side, as an image of its own, dark on white."""
    width, body = 0, ""
    for panel in scene.panels:
        place = f'x="{width}" width="{panel.size[0]}" height="{panel.size[1]}"'
        body += panel.svg(place, stamps=f"d{width}")
        width += panel.size[0]
    height = max(panel.size[1] for panel in scene.panels)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'color="{NAMED["ink"]}"><rect width="100%" height="100%" fill="#fff"/>{body}</svg>'
    )


def _words(scene: Scene) -> str:
    return (
        f'<div class="ct-said" aria-live="polite"><p class="ct-caption">{escape(scene.caption)}</p>'
        f'<p class="ct-formula">{escape(scene.formula)}</p></div>'
    )


def _hint(story: Story) -> str:
    handles = story.scenes[story.start].handles
    dragged = dict.fromkeys(handle.name for handle in handles if not handle.sets)
    if len(dragged) > 2:
        return "Drag a blue handle."
    if dragged:
        return f"Drag {' or '.join(dragged)}."
    return "Click a dashed ring." if handles else ""


def _note(note: str) -> str:
    return f'<p class="ct-note">{escape(note)}</p>' if note else ""


def _panel_attributes(panel: Panel) -> str:
    width = panel.size[0]  # panels share a row in proportion, and wrap before they get too small
    return (
        f'role="img" aria-label="{escape(panel.title)}" style="flex:{width} 1 {0.72 * width:.0f}px"'
    )


class _Packer:
    """Turns a story into JSON in which whatever repeats from scene to scene is stored once."""

    def __init__(self) -> None:
        self.pool: list[Any] = [None]  # so that no position is 0, which JavaScript takes for false
        self.positions: dict[Any, int] = {}
        self.looks: dict[int, tuple[str, str]] = {}

    def story(self, story: Story) -> dict[str, Any]:
        scenes = [self.scene(scene) for scene in story.scenes]
        shared = {"pool": self.pool, "looks": self.looks, "controls": list(story.controls.items())}
        return {"scenes": scenes, "start": story.start, "hint": _hint(story)} | shared

    def scene(self, scene: Scene) -> dict[str, Any]:
        fields = {name: getattr(scene, name) for name in ("line", "status", "formula")}
        fields["question"] = scene.question and self.question(scene.question, scene)
        fields["handles"] = [self.handle(handle, scene) for handle in scene.handles]
        packed = {"caption": scene.caption, "panels": [self.panel(p) for p in scene.panels]}
        return packed | {name: value for name, value in fields.items() if value}

    def question(self, question: Question, scene: Scene) -> dict[str, Any]:
        options = [self.option(option, scene) for option in question.options]
        return {"prompt": question.prompt, "options": options}

    def option(self, option: Option, scene: Scene) -> dict[str, Any]:
        packed = {"label": option.label, "right": bool(option.right), "why": option.why}
        if option.at is not None:
            packed["panel"] = option.panel
            packed["at"] = scene.panels[option.panel].pixels(option.at)[0]
        return packed

    def handle(self, handle: Handle, scene: Scene) -> int:
        fields = {
            "name": handle.name,
            "panel": handle.panel,
            "at": scene.panels[handle.panel].pixels(handle.at)[0],
            "along": "" if handle.sets else handle.along,
            "scenes": self.pooled(handle.scenes),
        }
        return self.pooled(tuple(fields.items()), fields)

    def panel(self, panel: Panel) -> int:
        width, height = panel.size
        frame = f'<svg viewBox="0 0 {width} {height}" {SVG_STYLE} {_panel_attributes(panel)}></svg>'
        return self.pooled((self.pooled(frame), tuple(self.mark(mark) for mark in panel.marks)))

    def mark(self, mark: Mark) -> int:
        if mark not in self.positions:
            self.pooled(mark, self.dots(mark) if isinstance(mark, Dots) else to_svg(mark))
        return self.positions[mark]

    def dots(self, dots: Dots) -> dict[str, Any]:
        self.looks |= {group: (SHAPES[marker(group)], color(group)) for group in set(dots.groups)}
        xy = tuple(value for point in dots.xy for value in point)
        lists = {"xy": xy, "groups": dots.groups, "opacity": dots.opacity, "names": dots.names}
        pooled = {name: self.pooled(value) for name, value in lists.items()}
        return pooled | {"size": dots.size, "style": dots_style(dots)}

    def pooled(self, key: Any, value: Any = None) -> int:
        if key not in self.positions:
            self.positions[key] = len(self.pool)
            self.pool.append(key if value is None else value)
        return self.positions[key]
