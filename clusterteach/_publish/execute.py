"""Run cells in a fresh kernel."""

import ast
import asyncio
import copy
import json
import os
import re
import warnings
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from pathlib import Path
from threading import Event
from typing import Any

import nbformat
import yaml
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from .chapter import Cell

_stop = Event()  # tells the threads of `side_by_side` to end their kernels

# On Windows pyzmq says that it helps the default event loop with a thread, which is harmless.
warnings.filterwarnings("ignore", "Proactor event loop", RuntimeWarning)


def side_by_side(job: Callable[[Any], Any], items: Iterable[Any]) -> list[Any]:
    """Do a job that calls `execute` for each item. Ctrl-C, or one failure, stops them all."""
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 4))
    try:
        futures = [pool.submit(job, item) for item in items]
        waiting = set(futures)
        while waiting:  # Windows notices Ctrl-C only between waits
            done, waiting = wait(waiting, 0.2, FIRST_EXCEPTION)
            for future in done:
                future.result()
        return [future.result() for future in futures]
    finally:
        _stop.set()
        pool.shutdown(cancel_futures=True)
        _stop.clear()


def execute(cells: Iterable[Cell], source: Path, *, static: bool) -> list[Cell]:
    """Copies of the cells with their outputs. Explorers become sweeps if `static`, else stills.

    The figures of a cell that has a `room` (see `deck.with_rooms`) are also drawn for a slide.
    """
    cells = copy.deepcopy(list(cells))
    if not any(cell.cell_type == "code" for cell in cells):
        return cells
    notebook = nbformat.v4.new_notebook()
    written = [cell.source for cell in cells]
    for cell in cells:
        if "tour" in cell.metadata:
            cell.source = _with_tour(cell, source)
        room = cell.metadata.get("room")
        notebook.cells += [_expecting(room), cell, _expecting(None)] if room else [cell]
    client = NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=900,
        record_timing=False,
        coalesce_streams=True,
        store_widget_state=False,
        resources={"metadata": {"path": str(source.parent)}},
        extra_arguments=["--InlineBackend.figure_formats=retina", "--log-level=ERROR"],
    )
    settings = {"CLUSTERTEACH_PROGRESS": "0", "CLUSTERTEACH_STATIC": str(int(static))}
    settings["CLUSTERTEACH_STILLS"] = str(int(not static))
    environment = {"OPENBLAS_NUM_THREADS": "1"} | os.environ | settings
    environment.pop("MPLBACKEND", None)  # the kernel's own backend is what captures figures
    try:
        asyncio.run(_run_until_stopped(client, environment))
    except CellExecutionError as error:
        report = re.sub(r"\x1b\[[\d;]*m", "", str(error))
        raise ValueError(f"A cell of {source.name} failed.\n{report}") from None
    for cell, text in zip(cells, written):
        cell.source = text
        if cell.cell_type == "code":  # ct.check's records are outputs with nothing to show
            cell.outputs = [output for output in cell.outputs if output.get("data") != {}]
    return cells


def _with_tour(cell: Cell, source: Path) -> str:
    """The cell's code, with its option `:tour:` handed to the player in its last line."""
    tour = cell.metadata["tour"]
    try:
        *before, last = ast.parse(cell.source).body
        frames = tour if isinstance(tour, list) else yaml.safe_load(f"[{tour}]")
    except (SyntaxError, ValueError, yaml.YAMLError):
        last = None
    if not isinstance(last, ast.Expr):
        raise ValueError(
            f"{source.name}, line {cell.metadata['line']}: :tour: takes a list such as [0, 3, -1], "
            "in a cell of plain Python that ends with a player or an explorer."
        )
    # The frames travel as JSON, since the repr of .inf is not valid Python.
    stops = f"__import__('json').loads({json.dumps(frames, default=str)!r})"
    return "\n".join([*map(ast.unparse, before), f"({ast.unparse(last)}).tour(*{stops})"])


def _expecting(room: dict[str, Any] | None) -> Cell:
    stage = f"__import__('importlib').import_module('{__package__}.stage')"  # binds no name
    return nbformat.v4.new_code_cell(f"{stage}.expect({room!r})")


async def _run_until_stopped(client: NotebookClient, environment: dict[str, str]) -> None:
    run = asyncio.ensure_future(client.async_execute(env=environment))
    while not run.done():
        await asyncio.wait([run], timeout=0.1)
        if _stop.is_set() and client.kc and client.km and client.km.provisioner:
            await client.km.provisioner.kill()
    await run


def take_warnings(cells: Iterable[Cell]) -> list[str]:
    """Remove what the cells wrote to stderr, which names files on this machine, and return it."""
    said = []
    for cell in (cell for cell in cells if cell.cell_type == "code"):
        said += [output.text for output in cell.outputs if output.get("name") == "stderr"]
        cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
    return said
