"""Write each chapter's notebook without its solutions or outputs, to ``_build/handouts``."""

import re
from pathlib import Path

import nbformat

from refresh import BOOK

_START = re.compile(r"^:{3,}\{solution-start\}", re.MULTILINE)
_END = re.compile(r"^:{3,}\{solution-end\}\s*\n:{3,}", re.MULTILINE)


def handout(path: Path) -> nbformat.NotebookNode:
    """A notebook with an empty cell in place of each solution."""
    notebook = nbformat.read(path, as_version=4)
    del notebook.metadata["jupytext"]  # a handout has no paired script
    cells, in_solution = [], False
    for cell in notebook.cells:
        if start := _START.search(cell.source):
            in_solution = True
            cell.source = cell.source[: start.start()]
            cells += [cell, nbformat.v4.new_code_cell("# Your answer")]
        elif end := _END.search(cell.source):
            in_solution = False
            cell.source = cell.source[end.end() :]
            cells.append(cell)
        elif not in_solution:
            if cell.cell_type == "code":
                cell.outputs, cell.execution_count = [], None
            cells.append(cell)
    if in_solution:
        raise ValueError(f"{path.name} has a solution that never ends.")
    notebook.cells = [cell for cell in cells if cell.source.strip()]
    return notebook


if __name__ == "__main__":
    folder = BOOK.parent / "_build" / "handouts"
    folder.mkdir(parents=True, exist_ok=True)
    for chapter in sorted(BOOK.glob("*.ipynb")):
        nbformat.write(handout(chapter), folder / chapter.name)
    print(f"Wrote the handouts to {folder}")
