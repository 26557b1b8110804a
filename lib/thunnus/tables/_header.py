"""Finding the column names among the titles, notes and units at the top of a table."""

import re
from dataclasses import dataclass
from itertools import dropwhile, pairwise, zip_longest
from typing import Any

from thunnus.errors import InputError
from thunnus.tables import _cells, _dates, _numbers
from thunnus.tables._languages import month_number
from thunnus.tables._messages import warn

HEAD_ROWS = 200
"""How many rows are examined to find the separator and the header."""

_UNIT = re.compile(
    rf"[(\[].*[)\]]|({_numbers.UNIT}|n|no\.?|numbers?|deg(rees)?|1|yyyy\S*|dd\S*)( ?(/|per ).+)?",
    re.IGNORECASE,
)
_USUAL_NAME = re.compile(
    r"(years?|month|quarter|date|age|area|sex|fleet|vessel|length|mid|lower|class|fl|tl|count|n"
    r"|number|frequency|catch|effort|hooks|cpue|index|weight|maturity|selectivity)([\W_].*)?",
    re.IGNORECASE,
)
_LENGTH = r"[0-9]+(?:\.[0-9]+)?"
_CLASS = re.compile(r"[\[(<>≥]?=? ?\d[\d.,]* ?([-–—,;]|to) ?\d.*")


@dataclass(frozen=True)
class Header:
    """Where the names are and where the data start, as positions among the rows."""

    row: int
    body: int
    headings: list[str]
    units: list[str]


def find_header(rows: list[list[Any]], source: str, given: int | None) -> Header:
    """The header among the first rows, whose cells are cleaned. ``given`` counts from 1."""
    filled = [i for i, row in enumerate(rows) if any(cell != "" for cell in row)]
    if not filled:
        raise InputError(f"{source} is empty. Check that it was saved with its data.")
    if given is False:
        return Header(filled[0], filled[0], [""] * max(map(len, rows)), [])
    if given is not None and given - 1 not in filled:
        raise InputError(f"{source}: header={given}, but row {given} is blank. Rows count from 1.")
    row = _names_row(rows, filled, source) if given is None else given - 1
    below = [i for i in filled if i > row]
    headings = [_cells.heading(cell) for cell in rows[row]]
    if below and _continues(rows[row], rows[below[0]], [rows[i] for i in below[1:]]):
        headings = _joined(rows[row], rows[below.pop(0)], whole=True)
    elif row - 1 in filled and not _is_remark(rows[row - 1]):
        headings = _joined(rows[row - 1], rows[row], whole=False)
    units: list[str] = []
    if below and _is_units(rows[below[0]], [rows[i] for i in below[1:]]):
        units = [_cells.as_text(cell).strip("()[] ").lower() for cell in rows[below.pop(0)]]
    if not below:
        raise InputError(f"{source} has column names in row {row + 1}, but no data below them.")
    headings[0] = headings[0].removeprefix("# ")
    return Header(row, below[0], headings, units)


def _continues(names: list[Any], row: list[Any], below: list[list[Any]]) -> bool:
    """Whether a row is the lower half of the names: words between a span and the numbers."""
    filled = [j for j, cell in enumerate(row) if _cells.kind(cell) != "missing"]
    spans = len(set(names)) < len(names) or "" in names[1:] or len(row) > len(names)
    return (
        (spans or row[0] == "")
        and all(_kind(row[j]) == "text" for j in filled)
        and sum(_usual_kind(below, j) == "number" for j in filled) > 1
        and not _is_units(row, below)
    )


def _usual_kind(rows: list[list[Any]], column: int) -> _cells.Kind:
    return _cells.commonest(_kind(row[column]) for row in rows if column < len(row))


def _joined(upper: list[Any], lower: list[Any], whole: bool) -> list[str]:
    """Two rows of headings as one. The upper spans the blanks to its right, as merged cells do.

    Unless ``whole``, it is used only where the lower needs it: over blanks, repeats and months.
    """
    pairs = [tuple(map(_cells.heading, pair)) for pair in zip_longest(upper, lower, fillvalue="")]
    if not any(top for top, _ in pairs[1:]):
        return [_cells.heading(cell) for cell in lower]  # Only a title.
    names = [name.lower() for _, name in pairs if name]
    dated = sum(_dates.is_year(top) and bool(month_number(name)) for top, name in pairs) > 1
    whole = whole or dated or len(set(names)) < len(names)
    headings, span = [], ""
    for top, name in pairs:
        span = top or span
        headings.append(
            f"{span} {name}".strip() if name and whole and span != name else name or top
        )
        span = span if name else ""
    return headings


def _is_units(row: list[Any], below: list[list[Any]]) -> bool:
    """Whether a row has only units, such as kg or (cm), and has them above numbers or dates."""
    cells = {j: cell for j, cell in enumerate(row) if _cells.kind(cell) != "missing"}
    return bool(cells) and all(
        _cells.kind(cell) == "text"
        and _UNIT.fullmatch(str(cell))
        and (cell[0] in "([" or _usual_kind(below, j) != "text")
        for j, cell in cells.items()
    )


def is_years(row: list[Any]) -> bool:
    """Whether a row is labels and then years in order, as over a table with a column a year."""
    years = list(dropwhile(lambda text: not text.isdigit(), map(_cells.as_text, row)))
    years = list(filter(None, years))
    rising = len(years) > 1 and sorted(set(years)) in (years, years[::-1])
    return rising and all(re.fullmatch(r"(19|20)\d\d", year) for year in years)


def _is_classes(row: list[Any]) -> bool:
    """Whether a row is a word and then lengths or ranges in equal steps, a column for each."""
    ranges = [cell for cell in row if _kind(cell) != _cells.kind(cell)]  # Text such as 40-45.
    lengths = [re.findall(_LENGTH, text)[0] for text in ranges] if len(ranges) > 2 else row
    numbers = [float(text) for text in map(str, lengths) if re.fullmatch(_LENGTH, text)]
    steps = {round(b - a, 6) for a, b in pairwise(numbers)}
    return _kind(row[0]) == "text" and len(numbers) > 2 and len(steps) == 1 and min(steps) > 0


def _kind(cell: Any) -> _cells.Kind:
    """Like any cell's kind, except that a class such as 40-45 counts as a number."""
    kind = _cells.kind(cell)
    return "number" if kind == "text" and _CLASS.fullmatch(str(cell)) else kind


def _is_remark(row: list[Any]) -> bool:
    first = str(next(cell for cell in row if cell != ""))
    return first.startswith(("# ", "```")) or first.endswith(":")


def _names_row(rows: list[list[Any]], filled: list[int], source: str) -> int:
    """The fullest row above the first row of data."""
    width = max(map(len, rows))
    cells = {i: rows[i] + [""] * (width - len(rows[i])) for i in filled}
    kinds = {i: [_kind(cell) for cell in cells[i]] for i in filled}
    # Titles and notes are at the top, so the lower rows show what each column holds.
    lower = filled[len(filled) // 3 + 1 :] or filled
    usual = [_cells.commonest(kinds[i][j] for i in lower) for j in range(width)]
    valued = [j for j in range(width) if usual[j] in ("number", "date")]
    sizes = sorted(sum(cell != "" for cell in cells[i]) for i in lower)

    first_full = next((i for i in filled if sum(c != "" for c in cells[i]) >= sizes[-1]), None)

    def is_data(i: int) -> bool:
        return (
            kinds[i][valued[0]] == usual[valued[0]]
            and 2 * sum(cell != "" for cell in cells[i]) > sizes[len(sizes) // 2]
            and not _is_remark(cells[i])
            and not (_is_classes(cells[i]) and i == first_full)
            and (not is_years(cells[i]) or is_years(cells[filled[-1]]))
        )

    start = next((i for i in filled if is_data(i)), None) if valued else None
    used = [j for j in range(width) if any(cells[i][j] != "" for i in filled if i >= (start or 0))]
    above = [i for i in filled if start is None or i < start]
    # The first column may have no name, so it does not count.
    names = {i: sum(cells[i][j] != "" for j in used[1:] or used) for i in above}
    if not any(names.values()):
        raise InputError(
            f"{source} seems to have no column names: row {(start or 0) + 1} already holds data. "
            "Give header=False if it has none, or header= with the number of their row."
        )
    row, *later = (i for i in above if names[i] == max(names.values()))
    for i in later:
        # A second full row may be the header under a title, or else units or mistyped data.
        unlike = [kinds[i][j] != usual[j] for j in valued if kinds[i][j] != "missing"]
        if not unlike or not all(unlike) or _is_units(rows[i], [rows[k] for k in filled if k > i]):
            continue
        if i == row + 1 and len(set(cells[row])) < len(used) and not _is_remark(cells[row]):
            row = i  # The lower of two rows of names.
            continue
        gain = _usual_names(cells[i]) - _usual_names(cells[row])
        set_apart = i - 1 not in filled and len(unlike) == len(used)
        if gain > 0 or _is_remark(cells[row]) or (set_apart and gain == 0):
            row = i
        elif gain == 0 and len(unlike) > 1:
            warn(
                f"{source}: row {i + 1} was taken for the column names, and row {row + 1} for a "
                "title. Give header= to change that, or to silence this warning."
            )
            row = i
    return row


def _usual_names(row: list[Any]) -> int:
    return sum(bool(_USUAL_NAME.fullmatch(str(cell))) for cell in row)
