"""The saved lessons and the pages that point to them."""

import re

import jupytext
import nbformat
import pytest
from lessons import BOOKS, exercises

from tools import pairs

EACH = pytest.mark.parametrize("name", BOOKS)


@EACH
def test_the_jupytext_pair_agrees(name):
    source = jupytext.read(pairs.source_of(pairs.NOTEBOOKS / name))
    agreed = BOOKS[name].metadata.lossynet.cells
    assert pairs.digest(source) == pairs.digest(BOOKS[name]) == agreed, (
        "run: python3 run.py refresh"
    )


@EACH
def test_it_is_saved_from_one_clean_run(name):
    nbformat.validate(BOOKS[name])
    code = [cell for cell in BOOKS[name].cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    outputs = [output for cell in code for output in cell.outputs]
    assert not [o for o in outputs if o.output_type == "error" or o.get("name") == "stderr"]
    assert (pairs.NOTEBOOKS / name).stat().st_size < 1.5e6


@EACH
def test_each_widget_leaves_a_still_figure(name):
    cells = [cell for cell in BOOKS[name].cells if cell.source.startswith("widgets.")]
    assert cells
    assert all(set(cell.outputs[-1].data) == {"image/png", "text/plain"} for cell in cells)


@pytest.mark.parametrize("name", list(BOOKS)[1:])
def test_the_exercises_come_last_and_include_a_warm_up_and_a_derivation(name):
    found = list(exercises(BOOKS[name]))
    assert len(found) >= 3
    assert "(warm-up)" in found[0].task
    assert any("(derive)" in exercise.task for exercise in found)
    code = [cell.source for cell in BOOKS[name].cells if cell.cell_type == "code"]
    assert code[-len(found) :] == [exercise.stub for exercise in found]


def test_the_map_of_the_paper_names_real_tests():
    named = re.findall(
        r"`(tests/[\w/]+\.py)`", (pairs.ROOT / "docs/paper_map.md").read_text("utf-8")
    )
    assert named
    assert [name for name in named if not (pairs.ROOT / name).is_file()] == []
