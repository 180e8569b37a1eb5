"""How soon the sandbox's picture follows a drag, on 300 points, in a real JupyterLab.

    python benchmarks/sandbox.py [METHOD ...]

The mouse drags a point in 40 moves. Each is timed from the browser's pointer event until the
frame with Python's new picture has been painted, and the next move waits for that. The release,
on which a slow method runs, is timed too. The exit status is 1 if a median is above 50 ms.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from clusterteach._publish.browser import chromium  # noqa: E402
from tests.browser.lab import running_lab  # noqa: E402

METHODS = ["kmeans", "pam", "single", "ward", "dbscan", "mixture", "pca", "silhouette", "gap"]
MOVES, LIMIT_MS = 40, 50
CELL = "import clusterteach as ct\nct.explore.sandbox(ct.simulate.blobs(300, rng=0)[0])"

# Sets window.timed to a promise of the time from the next such event to the painted answer.
ARM = """(sheet, type) => { window.timed = new Promise((resolve) => {
  sheet.addEventListener(type, (event) => new MutationObserver((_, observer) => {
    if (sheet.getAttribute("aria-busy") === "true") return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - event.timeStamp)));
  }).observe(sheet, { attributeFilter: ["aria-busy"] }), { once: true, capture: true });
}) }"""

# Where on the screen a dot is: the dots of one look are the corners of a path that starts at 0 0.
DOT = """(path) => {
  const [x, y] = path.getAttribute("d").split(" ").slice(20, 22).map(Number);
  const at = new DOMPoint(x, y).matrixTransform(path.getScreenCTM());
  return [at.x, at.y];
}"""


def measure(page, method):
    """The milliseconds of each move, and of the release."""
    box = page.locator(".ct-sandbox")
    sheet, idle = box.locator(".ct-sheet"), box.locator('.ct-sheet[aria-busy="false"]')

    def timed(event, action, *arguments):
        sheet.evaluate(ARM, event)
        action(*arguments)
        return page.evaluate("window.timed")

    box.get_by_role("button", name="Reset").click()
    box.locator("select").select_option(method)
    idle.wait_for()
    x, y = sheet.locator("g[fill-opacity] > path").first.evaluate(DOT)
    page.mouse.move(x, y)
    timed("pointerdown", page.mouse.down)
    box.get_by_text("Chosen: point").wait_for()
    moves, places = [], set()
    for turn in np.linspace(0, 5, MOVES):
        to = x + 40 * np.cos(turn), y + 40 * np.sin(turn)
        moves.append(timed("pointermove", page.mouse.move, *to))
        places.add(page.evaluate("document.querySelector('[data-text=held]').textContent"))
    assert len(places) == MOVES, "the point did not follow the mouse"
    return moves, timed("pointerup", page.mouse.up)


def main():
    medians = []
    with TemporaryDirectory() as home, running_lab(Path(home)) as lab, chromium() as browser:
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CELL)])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3 (ipykernel)"}
        nbformat.write(notebook, lab.folder / "drag.ipynb")
        page = browser.new_page(viewport={"width": 1280, "height": 1000})
        page.set_default_timeout(120_000)
        lab.open(page, "drag.ipynb")
        lab.run_all(page)
        print(f"{'ms':12}{'median':>8}{'95%':>8}{'release':>9}")
        for method in sys.argv[1:] or METHODS:
            moves, release = measure(page, method)
            medians.append(np.median(moves))
            print(f"{method:12}{medians[-1]:8.0f}{np.quantile(moves, 0.95):8.0f}{release:9.0f}")
    return int(max(medians) > LIMIT_MS)


if __name__ == "__main__":
    sys.exit(main())
