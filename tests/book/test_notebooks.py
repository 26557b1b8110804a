"""What nbval does not check."""

import nbformat
import pytest

import refresh

each_notebook = pytest.mark.parametrize("script", refresh.scripts(), ids=lambda path: path.stem)


def stored(script):
    return nbformat.read(script.with_suffix(".ipynb"), as_version=4)


def code_cells(script):
    return [cell for cell in stored(script).cells if cell.cell_type == "code"]


def test_every_notebook_has_a_script():
    notebooks = [p for p in refresh.BOOK.rglob("*.ipynb") if ".ipynb_checkpoints" not in p.parts]
    assert sorted(path.with_suffix(".py") for path in notebooks) == refresh.scripts()


@each_notebook
def test_the_pair_agrees(script):
    def content(notebook):
        return [(c.cell_type, c.source, c.metadata.get("tags", [])) for c in notebook.cells]

    assert content(stored(script)) == content(refresh.read_script(script)), "Run `make refresh`."


@each_notebook
def test_it_was_run_in_order(script):
    counts = [cell.execution_count for cell in code_cells(script)]
    assert counts == list(range(1, len(counts) + 1))


@each_notebook
def test_no_output_is_an_error_or_cut_short(script):
    for cell in code_cells(script):
        for output in cell.outputs:
            assert output.output_type != "error", cell.source
            assert output.get("name") != "stderr", cell.source
            # nbval cannot see the rows that pandas hides.
            assert "<td>...</td>" not in output.get("data", {}).get("text/html", ""), cell.source
