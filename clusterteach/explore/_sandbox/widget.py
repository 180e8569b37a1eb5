"""The sandbox in a notebook. The browser reports pointers and keys, and gets a picture back."""

from functools import partial
from pathlib import Path
from typing import Any

import anywidget
import numpy as np
import traitlets

from ..._canvas.assets import asset
from ..._canvas.panel import Panel
from ..._canvas.stills import hiding
from ..._core.result import short
from ...algorithms.common import Vector
from .board import Grip
from .box import Sandbox
from .sketch import Sketch

STRIDE, SCATTER = 7, 8  # in pixels: a stroke leaves a point this often, and about this far off
# Jupyter's server holds a small message back until the one before it is acknowledged, which on
# Linux takes 40 ms (Nagle's algorithm). A message that fills a packet leaves at once.
FILLER = " " * 2**16


def _beside(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


class SandboxWidget(anywidget.AnyWidget):
    """Each event `{"do": "drag", ...}` calls `_on_drag(...)`, and is answered by one frame."""

    _esm = _beside("sandbox.js")
    _css = asset("player.css") + _beside("sandbox.css")
    frame = traitlets.Dict().tag(sync=True)

    def __init__(self, box: Sandbox) -> None:
        super().__init__()
        self.still_name = f"ct-{self.model_id}"
        self._box, self._rng = box, np.random.default_rng(0)
        self._tool, self._reach = "move", 14.0
        self._cursor = np.zeros(2)  # in pixels: the held thing, or the last point of a stroke
        self._offset = np.zeros(2)  # from the pointer to the held thing
        self.on_msg(lambda _, event, buffers: self.receive(event))
        self.start_afresh()

    def start_afresh(self) -> None:
        """Let go of everything, because the sketch was changed by other means."""
        self._held: str | int | None = None  # the key of a grip
        self._recorded = False  # whether the gesture under way is in the history yet
        self._send_frame()

    def receive(self, event: dict[str, Any]) -> None:
        details = dict(event)
        extras: dict[str, str] = {}
        with self.hold_sync():  # only the last frame is sent
            try:
                extras = getattr(self, f"_on_{details.pop('do')}")(**details) or {}
            except ValueError as error:
                extras = {"message": str(error)}
            finally:  # the browser waits for an answer
                self._send_frame(**extras)

    def _on_press(self, panel: int, at: list[float], tool: str, reach: float) -> None:
        self._recorded, self._reach, self._tool = False, reach, "move"
        grip = None
        if panel or tool != "erase":
            grip = self._nearest(self._box._handles(), panel, at)
        if not grip and tool == "move":
            grip = self._nearest(self._points(), panel, at)
        self._hold(grip)
        self._offset = np.zeros(2) if panel else self._cursor - at
        if panel:
            self._on_drag(at)
        elif not grip:
            self._tool, self._cursor = tool, np.array(at)
            if tool == "draw":
                self._draw(np.array(at))
            elif tool == "erase":
                self._on_drag(at)

    def _on_drag(self, at: list[float]) -> dict[str, str]:
        if self._tool == "move":
            self._carry(at + self._offset)
        elif self._tool == "erase":
            self._rub(np.array(at))
        elif np.linalg.norm(at - self._cursor) >= STRIDE:
            self._cursor = np.array(at)
            self._draw(self._rng.normal(at, SCATTER))
        return {"filler": FILLER}

    def _on_release(self) -> dict[str, str]:
        self._recorded = False
        self._box._settle()
        return {"message": self.frame["message"]}  # a refusal stays up long enough to be read

    def _on_choose(self, by: int) -> None:
        grips = self._box._handles() + self._points()
        keys = [grip.key for grip in grips]
        if self._held in keys:
            self._hold(grips[(keys.index(self._held) + by) % len(grips)])
        elif grips:
            self._hold(grips[0 if by > 0 else -1])

    def _on_nudge(self, by: list[float]) -> None:
        if not self._grip():
            self._on_choose(1)
        self._carry(self._cursor + by)

    def _on_add(self) -> None:
        grip, (left, top, width, height) = self._grip(), self._box._sketch.axes.box
        middle = np.array([left + width / 2, top + height / 2])
        self._recorded = False
        self._draw(self._cursor + STRIDE if grip and grip.panel == 0 else middle)
        self._hold(self._points()[-1])
        self._on_release()

    def _on_delete(self) -> None:
        if not isinstance(self._held, int):
            raise ValueError("Choose a point first, with N or P.")
        self._box.erase(self._held)

    def _on_set(self, values: dict[str, Any]) -> None:
        self._box.set(**values)

    def _on_undo(self) -> None:
        self._box.undo()

    def _on_reset(self) -> None:
        self._box.reset()

    def _on_steps(self) -> dict[str, str]:
        return {"player": self._box.animate()._repr_html_()}

    def _carry(self, to: Vector) -> None:
        if grip := self._grip():
            panel = self._box._scene.panels[grip.panel]
            self._cursor = _within(panel, to)
            self._change(grip.move(_place(panel, self._cursor)))

    def _draw(self, at: Vector) -> None:
        sketch = self._box._sketch
        self._change(sketch.added(_place(sketch.axes, _within(sketch.axes, at))[None]))

    def _rub(self, to: Vector) -> None:
        """Erase along the whole way, since a quick stroke arrives as few positions."""
        sketch, way = self._box._sketch, np.linspace(self._cursor, to, 30)
        dots = np.reshape(sketch.axes.pixels(sketch.points), (-1, 1, 2))
        near = np.linalg.norm(dots - way, axis=2).min(axis=1) <= self._reach
        self._cursor, self._held = to, None
        if rows := [row for row in self._box._free_rows() if near[row]]:
            self._change(sketch.erased(rows))

    def _change(self, sketch: Sketch) -> None:
        """A whole gesture is one entry in the history."""
        before = self._box._sketch
        self._box._show(sketch, dragging=True)
        if not self._recorded:
            self._box._history.append(before)
            self._recorded = True

    def _points(self) -> list[Grip]:
        return [self._point(i) for i in self._box._free_rows()]

    def _point(self, i: int) -> Grip:
        sketch = self._box._sketch
        return Grip(i, sketch.points[i], partial(sketch.moved, "points", i))

    def _grip(self) -> Grip | None:
        if isinstance(self._held, int):
            return self._point(self._held)
        return next((grip for grip in self._box._handles() if grip.key == self._held), None)

    def _hold(self, grip: Grip | None) -> None:
        self._held = grip.key if grip else None
        if grip:
            self._cursor = np.array(self._box._scene.panels[grip.panel].pixels(grip.at)[0])

    def _nearest(self, grips: list[Grip], panel: int, at: list[float]) -> Grip | None:
        """The grip within reach; the side panel has one at most, and anywhere will do for it."""
        grips = [grip for grip in grips if grip.panel == panel]
        if not grips:
            return None
        places = self._box._scene.panels[panel].pixels([grip.at for grip in grips])
        distances = np.linalg.norm(np.subtract(places, at), axis=1)
        return grips[distances.argmin()] if panel or distances.min() <= self._reach else None

    def _send_frame(self, message: str = "", player: str = "", filler: str = "") -> None:
        box, held = self._box, ""
        panels = list(box._scene.panels)
        if grip := self._grip():
            panels[grip.panel] = panels[grip.panel].rings(grip.at, "ink", radius=14)
            name = grip.key if isinstance(grip.key, str) else f"point {box._sketch.rows[grip.key]}"
            held = f"Chosen: {name}" + ("." if grip.panel else f", at ({short(grip.at, 3)}).")
        self.frame = box._page() | {
            "serial": self.frame.get("serial", 0) + 1,
            "panels": [
                panel.svg('aria-hidden="true"', stamps=f"{self.still_name}-{i}")
                for i, panel in enumerate(panels)
            ],
            "stamps": self.still_name,
            "draggable": [True, any(grip.panel for grip in box._handles())],
            "caption": box._scene.caption,
            "note": box._note,
            "method": box._sketch.method,
            "steps": box._board.has_steps,
            "undo": bool(box._history),
            "held": held,
            "message": message,
            "player": player,
            "filler": filler,
            "style": hiding(self.still_name),
        }


def _within(panel: Panel, at: Vector) -> Vector:
    left, top, width, height = panel.box
    return np.clip(at, (left + 1, top + 1), (left + width - 1, top + height - 1))


def _place(panel: Panel, at: Vector) -> Vector:
    """From pixels to data units: the inverse of `Panel.pixels`."""
    left, top, width, height = panel.box
    (x0, x1), (y0, y1) = panel.x, panel.y
    across, down = (at[0] - left) / width, (at[1] - top) / height
    return np.array([x0 + across * (x1 - x0), y1 - down * (y1 - y0)])
