"""The sandbox in a real JupyterLab, by mouse, finger and keyboard."""

import nbformat
from playwright.sync_api import Expect

expect = Expect()
expect.set_options(timeout=30_000)

CELLS = [
    "import clusterteach as ct\nbox = ct.explore.sandbox(None, 'single')\nbox",
    "ct.explore.challenge('pca')",
]


def test_drawing_dragging_stepping_and_a_challenge(lab, page):
    cells = [nbformat.v4.new_code_cell(source) for source in CELLS]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3 (ipykernel)"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), lab.folder / "s.ipynb")
    page.set_viewport_size({"width": 1280, "height": 1700})
    lab.open(page, "s.ipynb")
    lab.run_all(page)
    box, task = page.locator(".ct-sandbox").first, page.locator(".ct-sandbox").nth(1)
    caption, sheet = box.locator(".ct-caption"), box.locator(".ct-sheet")
    expect(caption).to_contain_text("Draw 2 more points")
    expect(page.locator(".ct-still:visible")).to_have_count(0)

    def at(across, down, panel=0):
        frame = sheet.locator("> div").nth(panel).bounding_box()
        return frame["x"] + across * frame["width"], frame["y"] + down * frame["height"]

    for across in (0.2, 0.3, 0.7, 0.9):
        page.mouse.click(*at(across, 0.5))
    expect(caption).to_contain_text("3 clusters (2, 1, 1)")
    box.get_by_role("button", name="Move").click()
    page.mouse.move(*at(0.7, 0.5))
    page.mouse.down()
    page.mouse.move(*at(0.4, 0.5), steps=20)
    expect(box).to_contain_text("Chosen: point 2")
    expect(page.locator("link.busy.favicon")).to_have_count(0)
    page.mouse.up()
    expect(page.locator("link.busy.favicon")).to_have_count(1)

    touch = page.context.new_cdp_session(page)  # a finger drags the cut from the foot to mid-height
    for kind, downs in (("touchStart", [0.85]), ("touchMove", [0.5]), ("touchEnd", [])):
        points = [dict(zip("xy", at(0.5, down, panel=1))) for down in downs]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    expect(caption).to_contain_text("2 clusters (3, 1)")  # it would be (2, 2) without the drag

    box.get_by_role("button", name="Step through").click()
    player = page.locator(".ct-steps .ct-player")
    expect(player.locator(".ct-count")).to_contain_text("1")
    sheet.press("a")
    expect(box).to_contain_text("Chosen: point 4")
    expect(player).to_have_count(0)
    box.get_by_role("button", name="Reset").click()
    expect(caption).to_contain_text("Draw 2 more points")
    sheet.press("u")
    expect(caption).to_contain_text("cluster")
    expect(page.locator(".jp-CodeCell")).to_have_count(2)  # JupyterLab's own A adds a cell

    for key in ["ArrowUp"] * 18 + ["ArrowLeft"] * 9:
        task.locator(".ct-sheet").press(key)
    expect(task.locator(".ct-learnt")).to_contain_text("Solved.")
    with page.expect_request(lambda sent: sent.method == "PUT" and "contents/s.ipynb" in sent.url):
        sheet.press("Control+s")
