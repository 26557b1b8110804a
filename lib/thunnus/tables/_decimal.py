"""Deciding whether a column's decimal mark is the point or the comma."""

import re
from typing import TYPE_CHECKING, Any

from thunnus.errors import InputError
from thunnus.tables import _cells, _numbers

if TYPE_CHECKING:
    from thunnus.tables._table import Table


def mark_of(table: "Table", name: str) -> str:
    """A column's decimal mark, as its own cells show it, or else as the other columns do."""
    cells = table.distinct(name)[1]
    own = _numbers.shown_mark(cells)
    if own == "." or (own and table.separator != ","):
        return own
    marked = (i for i, cell in enumerate(cells) if _numbers.has_mark(cell))
    unsure = next((i for i in marked if len(_numbers.marks(cells[i])) == 2), None)
    if unsure is None:
        return own or "."
    shown = {own} if own else _marks_in_file(table)
    point = "." in cells[unsure]
    # Where commas separate the cells, one slip such as "1,5" must not turn 1.234 into 1234.
    slip = shown == {","} and point and table.separator == "," and not _groups_by_points(table)
    if len(shown) == 1 and not slip:
        return shown.pop()
    if not shown and not _suggests_thousands(cells, table.separator):
        return "."
    raise InputError(
        f"{table.cell_place(name, unsure)}: {cells[unsure]!r} is ambiguous, because the file "
        f"does not show whether its {'point' if point else 'comma'} marks decimals or "
        "thousands. Give decimal='.' or decimal=',' to name the decimal mark."
    )


def _suggests_thousands(cells: list[Any], separator: str | None) -> bool:
    """1.234 is a decimal, unless commas, semicolons or a neighbour such as 950 raise a doubt."""
    texts = [_cells.as_text(cell) for cell in cells]
    hundreds = separator != "," and any(re.fullmatch(r"\d{3}", text) for text in texts)
    return separator == ";" or hundreds or any("," in text for text in texts)


def _written_numbers(table: "Table") -> list[list[Any]]:
    """The distinct cells of each number column that is still text."""
    written = (name for name in table.cells if table.cells[name].dtype.kind == "O")
    return [table.distinct(name)[1] for name in written if table.kind(name) == "number"]


def _marks_in_file(table: "Table") -> set[str]:
    return {*table.marks, *filter(None, map(_numbers.shown_mark, _written_numbers(table)))}


def _groups_by_points(table: "Table") -> bool:
    texts = (str(cell) for cells in _written_numbers(table) for cell in cells)
    return any("." in text and _numbers.marks(text) == "," for text in texts)
