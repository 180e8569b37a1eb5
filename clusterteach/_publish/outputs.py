"""Give a chapter's cells their outputs, for the book, the slides and the sheets."""

import sys

from .chapter import Cell, Chapter
from .execute import execute, take_warnings
from .keys import key_loader


def with_outputs(chapter: Chapter, to_run: list[Cell]) -> Chapter:
    """The chapter after these of its cells have run, in this order. Their warnings are printed."""
    loading = key_loader(chapter)
    done = execute(loading + to_run, chapter.path, static=True)[len(loading) :]
    for warning in take_warnings(done):
        print(f"{chapter.name}: {warning}", file=sys.stderr)
    by_id = {cell.id: cell for cell in done}
    return chapter.with_cells(by_id.get(cell.id, cell) for cell in chapter.cells)
