"""The course in a real JupyterLab."""

import shutil

import nbformat
import pytest
from playwright.sync_api import expect

import clusterteach as ct
from clusterteach._publish.markup import KERNEL, quiz

pytestmark = pytest.mark.slow

expect.set_options(timeout=30_000)


def opened(page, title):
    return page.locator(".jp-NotebookPanel", has=page.locator("h1", has_text=title))


def test_from_the_start_page_to_a_guide_a_chapter_its_solutions_and_its_practice(lab, page):
    lab.open(page)
    start, guide = opened(page, "step by step"), opened(page, "Studying on your own")
    expect(start.get_by_role("link", name="solutions", exact=True).first).to_be_visible()
    start.get_by_role("link", name="shorter routes").click()
    expect(guide.get_by_role("heading", name="Routes")).to_be_in_viewport()
    guide.get_by_role("link", name="chapter 3", exact=True).first.click()
    chapter = opened(page, "3. K-means").first
    expect(chapter).to_be_visible()

    hint = chapter.locator(".ct-hint").nth(3)
    hint.locator("summary").click()
    hint.get_by_role("link", name="Worked solution").click()
    headings = opened(page, "solutions").get_by_role("heading", name="Solution", level=4)
    expect(headings.nth(3)).to_be_in_viewport()

    page.get_by_role("tab", name="03-kmeans.ipynb").click()
    chapter.locator("a[href*='practice.ipynb']").first.click()
    expect(opened(page, "Practice").locator(".jp-Cell.jp-mod-active")).to_contain_text("chapter 3")


def test_an_untrusted_notebook_shows_quizzes_in_colour_and_a_still_of_a_player(lab, page):
    question = quiz("Which?\n\n- [x] This.\n  So it is.\n- [ ] That.\n  It is not.", tinted=True)
    html = ct.animate(ct.kmeans([0, 1, 5], 2, rng=0))._repr_html_()
    output = nbformat.v4.new_output("display_data", {"text/html": html})
    player = nbformat.v4.new_code_cell("player", outputs=[output])
    cells = [nbformat.v4.new_markdown_cell(question), player]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=KERNEL), lab.folder / "d.ipynb")
    lab.open(page, "d.ipynb")
    expect(page.locator(".ct-right > div")).to_have_css("border-left-color", "rgb(0, 158, 115)")
    expect(page.locator(".ct-wrong > div")).to_have_css("border-left-color", "rgb(213, 94, 0)")
    expect(page.locator(".ct-player img")).to_have_js_property("naturalWidth", 680)
    assert "function" not in page.locator(".ct-player").inner_text()


def test_run_all_gives_working_players_and_explorers(lab, page):
    lab.open(page, "03-kmeans.ipynb")
    lab.run_all(page)
    expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)
    assert page.locator(".jp-RenderedMarkdown mjx-container").count() > 50

    player = page.locator(".ct-player[data-scene]").first
    player.get_by_role("button", name="Forward").click()
    expect(player.locator(".ct-status")).to_have_text("S = 62")
    page.keyboard.press("ArrowRight")
    expect(player.locator(".ct-caption")).to_contain_text("S falls from 62 to 25.33")
    page.keyboard.press("End")
    expect(player.locator(".ct-status")).to_have_text("S = 14")

    expect(page.locator(".ct-still:visible")).to_have_count(0)
    _, geyser, arrests = page.locator(".widget-vbox .widget-vbox").all()
    geyser.locator(".noUi-handle").nth(1).press("ArrowRight")
    expect(geyser.locator(".ct-caption")).to_contain_text("Start 2 ends at S = 81.17")
    geyser.locator(".noUi-handle").nth(1).press("ArrowRight")
    expect(geyser.locator(".ct-caption")).to_contain_text("Start 3 ends at S = 203.4")
    expect(arrests).to_contain_text("PC1 (62% of variance)")
    arrests.locator("select").first.select_option(label="none")
    expect(arrests).to_contain_text("PC1 (97% of variance)")


def test_a_reopened_notebook_shows_a_still_of_its_explorer(lab, page):
    code = "import clusterteach as ct\nct.explore.kmeans([0, 1, 5, 6, 9])"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)], metadata=KERNEL)
    nbformat.write(notebook, lab.folder / "today.ipynb")
    lab.open(page, "today.ipynb")
    lab.run_all(page)
    expect(page.locator(".widget-vbox .ct-caption")).to_be_visible()
    expect(page.locator(".ct-still")).to_be_hidden()
    with page.expect_response(lambda response: response.request.method == "PUT" and
                              "contents/today" in response.url):  # fmt: skip
        page.locator("[data-command='docmanager:save']:visible").click()
    shutil.copy(lab.folder / "today.ipynb", lab.folder / "tomorrow.ipynb")  # it gets a new kernel
    lab.open(page, "tomorrow.ipynb")
    expect(page.get_by_text("model not found")).to_be_attached()
    expect(page.get_by_text("model not found")).to_be_hidden()
    expect(page.locator(".ct-still img")).to_be_visible()


def test_interrupting_stops_a_long_run_that_shows_its_progress(lab, page):
    code = (
        "import os, clusterteach as ct\n"
        "os.environ['CLUSTERTEACH_PROGRESS'] = '1'\n"
        "ct.kmeans(ct.simulate.noise(5000, rng=0)[0], 20, n_starts=5000, rng=0)"
    )
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)], metadata=KERNEL)
    nbformat.write(notebook, lab.folder / "slow.ipynb")
    lab.open(page, "slow.ipynb")
    page.locator(".jp-CodeCell .cm-content").press("Control+Enter")
    expect(page.locator(".jp-OutputArea").first).to_contain_text("K-means")
    page.locator("[data-command='notebook:interrupt-kernel']:visible").click()
    expect(page.locator(".jp-OutputArea").first).to_contain_text("KeyboardInterrupt")
