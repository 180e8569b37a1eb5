"""Settings shared by the tests and by nbval's run of the notebooks."""

import gc
import os

import nbval.plugin
import pytest

from tests.kernel import SharedKernel

LONGEST = ("test_site", "test_promises", "test_upgrade", "test_book")

os.environ["CLUSTERTEACH_PROGRESS"] = "0"  # a bar would make output depend on the machine's speed
os.environ.setdefault("OMP_NUM_THREADS", "1")  # the tests already run side by side
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
nbval.plugin.RunningKernel = SharedKernel
gc.set_threshold(100_000)  # at 700, searching the many modules and tests for garbage is slow


def pytest_collectstart(collector):
    """Have nbval compare every text output, and nothing that is drawn."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html", "image/svg+xml", "text/markdown")


@pytest.hookimpl(tryfirst=True)  # before -m chooses
def pytest_collection_modifyitems(items):
    """The longest files come first and the notebooks last, so that both workers end together."""
    for item in items:
        if item.path.name.endswith("-solutions.ipynb"):
            item.add_marker("slow")
    items.sort(key=lambda item: (item.path.suffix == ".ipynb", item.path.stem not in LONGEST))
