"""What students and lecturers kept from a release still works."""

import json
import os

import nbformat
import pytest
from jupyter_client.manager import KernelManager
from nbclient import NotebookClient

from clusterteach._core.paths import NOTEBOOKS
from clusterteach._judge.stored import packaged
from clusterteach._publish.chapter import checked_in, has
from clusterteach._publish.deck import slides_of
from clusterteach._publish.execute import take_warnings
from clusterteach._publish.markup import output_text
from clusterteach._publish.notebooks import notebooks_of
from clusterteach._publish.outline import SUBJECTS
from clusterteach._publish.progress import exercise_id, quiz_id
from clusterteach._publish.sources import doubtful_cells, read_chapter, read_chapters
from tests.kernel import AFRESH, ARGUMENTS
from tests.released import RELEASES, unpack

SOURCES = {
    "96c104c": list(SUBJECTS)[:17] + ["choosing-a-method"],
    "57be48c": list(SUBJECTS) + ["choosing-a-method"],
}
UNDO_SETTINGS = """\
get_ipython().events.callbacks["pre_run_cell"].clear()
%matplotlib inline
%config InlineBackend.figure_formats = []"""


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    return {each: unpack(each, tmp_path_factory.mktemp(each)) / "notebooks" for each in RELEASES}


@pytest.mark.parametrize("release", RELEASES)
def test_its_sources_are_read_whole(released, release):
    chapters = read_chapters(released[release])
    assert [chapter.name for chapter in chapters] == SOURCES[release]
    for chapter in chapters:
        assert set(checked_in(chapter.cells)) <= packaged().keys()
        assert doubtful_cells(chapter) == []
        assert notebooks_of(chapter, []) and (len(slides_of(chapter)) > 12 or not chapter.number)


def test_a_record_of_progress_means_the_same_questions(released):
    def names(chapter):
        quizzes = {quiz_id(cell) for cell in chapter.cells if has(cell, "quiz")}
        return quizzes, [exercise_id(chapter, exercise) for exercise in chapter.exercises]

    for old in read_chapters(released["57be48c"]):
        old_quizzes, old_exercises = names(old)
        quizzes, exercises = names(read_chapter(NOTEBOOKS / old.path.name))
        assert old_quizzes <= quizzes, old.name
        assert old_exercises == exercises[: len(old_exercises)], old.name


@pytest.fixture(scope="module")
def kernel():
    manager = KernelManager(kernel_name="python3")
    manager.start_kernel(
        env=os.environ | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"},
        extra_arguments=ARGUMENTS,
    )
    yield manager
    manager.shutdown_kernel(now=True)


@pytest.mark.slow
@pytest.mark.parametrize(("release", "name"), [(r, n) for r in RELEASES for n in SOURCES[r]])
def test_its_chapters_run_and_their_solutions_pass(released, release, name, kernel):
    """All the code of the source is run, and whatever else its notebooks held."""
    chapter = read_chapter(released[release] / f"{name}.md")
    cells = [cell for cell in chapter.cells if cell.cell_type == "code"]
    further = {}
    for path in released[release].rglob(f"{name}*.ipynb"):
        for cell in json.loads(path.read_bytes())["cells"]:
            if cell["cell_type"] == "code":
                further["".join(cell["source"])] = True
    known = {cell.source for cell in cells}
    first = [UNDO_SETTINGS, AFRESH.format(folder=str(chapter.path.parent))]
    first += [code for code in further if code not in known]
    notebook = nbformat.v4.new_notebook()
    notebook.cells = [nbformat.v4.new_code_cell(code) for code in first] + cells

    client = NotebookClient(notebook, km=kernel, coalesce_streams=True, store_widget_state=False)
    try:
        client.execute()
    finally:
        client.kc.stop_channels()
    for cell in cells:
        said = take_warnings([cell])
        if "wrongly_scaled=good.predict" in cell.source:  # chapter 3 shows this mistake on purpose
            assert len(said) == 1 and said[0].count("Warning") == 1
            assert "standardised by their own centres" in said[0]
        else:
            assert said == []
    solutions = [cell for cell in cells if has(cell, "solution")]
    printed = "".join(output_text(output) for cell in solutions for output in cell.outputs)
    checks = sum(cell.source.count('ct.check("') for cell in solutions)
    assert printed.count("Correct.") == checks
