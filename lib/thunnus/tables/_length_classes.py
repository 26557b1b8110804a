"""Placing each row of a table on one grid of equal length classes."""

import re
from dataclasses import dataclass

import numpy as np

from thunnus import _checks
from thunnus._types import FloatArray
from thunnus.errors import InputError
from thunnus.limits import MAX_LENGTH_CLASSES
from thunnus.tables import _cells, _contents, _length_columns
from thunnus.tables._messages import warn
from thunnus.tables._table import Table

TO_MIDPOINT = {"midpoints": 0.0, "lower edges": 0.5, "upper edges": -0.5}
"""Class widths to add to a length to reach its class's midpoint."""

_OPEN_ENDED = re.compile(r"(?:>=?|≥) ?(\d+(?:[.,]\d+)?)|(\d+(?:[.,]\d+)?) ?\+")
_ABSURD = 1e15  # Beyond this, arithmetic on classes would overflow or lose whole units.
_DIGITS = 9  # Rounding that removes floating-point dust and nothing else.


@dataclass(frozen=True)
class Classes:
    """Every class from the smallest to the largest, in cm, and the class of each row."""

    midpoints: FloatArray
    of_row: np.ndarray


def _grid(table: Table, name: str, first: float, width: float, steps: FloatArray) -> Classes:
    if steps.max() >= MAX_LENGTH_CLASSES:
        raise InputError(
            f"{table.place(name, table.cells.index[steps.argmax()])}: reaching this length in "
            f"classes of {width:g} cm would take {steps.max() + 1:,.0f} of them; the limit is "
            f"{MAX_LENGTH_CLASSES:,}. Correct the length, or use wider classes."
        )
    midpoints = first + width * np.arange(max(int(steps.max()) + 1, 2))
    return Classes(midpoints.round(_DIGITS), steps.astype(int))


def of_fish(table: Table, name: str, width: float | None, per_cm: int) -> Classes:
    """Classes for single fish, with edges at multiples of the width."""
    lengths = table.numbers(name).to_numpy(dtype=float) / per_cm
    bad = (lengths <= 0) | (lengths > _ABSURD)
    table.refuse(name, bad, "is not a length. Correct it, or leave the cell blank.")
    if width is None:
        width = 1.0
        warn(
            f"{table.source} was read as one row for each fish, measured in "
            f"{'cm' if per_cm == 1 else 'mm'}, and grouped in classes of 1 cm. Give unit= if that "
            "is wrong, and width= to choose the classes and silence this warning."
        )
    steps = np.floor((lengths / width).round(_DIGITS))
    return _grid(table, name, (steps.min() + 0.5) * width, width, steps - steps.min())


def of_classes(
    table: Table,
    name: str,
    upper: str | None,
    lengths_are: str | None,
    width: float | None,
    per_cm: int,
) -> Classes:
    """Classes for rows that are classes already, with those left out put back."""
    width = None if width is None else width * per_cm
    ranges = _length_columns.has_ranges(table, name)
    tops: FloatArray | None
    if ranges:
        lengths, tops = _ranges(table, name)
    else:
        lengths = table.numbers(name).to_numpy(dtype=float)
        tops = None if upper is None else table.numbers(upper).to_numpy(dtype=float)
    bad = ~(lengths >= 0) | (lengths > _ABSURD)
    table.refuse(name, bad, "is not a length class. Correct it, or remove the row.")
    if tops is not None:
        if lengths_are not in (None, "lower edges"):
            raise InputError(f"{table.source} gives both edges of a class. Leave out lengths_are=.")
        lengths_are, width = "lower edges", _range_width(table, name, lengths, tops, width)

    gaps = np.diff(np.unique(lengths.round(_DIGITS)))
    if width is None and not gaps.size:
        raise InputError(
            f"{table.source}, column {name!r}: one class does not show a width. Give width=."
        )
    width = width or round(float(gaps.min()), _DIGITS)
    steps = (lengths - lengths.min()) / width
    table.refuse(
        name,
        np.abs(steps - steps.round()) > 1e-4,
        f"is not a whole number of classes of {width:g} from {lengths.min():g}, so class widths "
        "are unequal. Regroup to one width; give width= if neighbouring classes were all left "
        "out, or layout='fish' if each row is one fish.",
    )
    lengths_are = lengths_are or _length_columns.named_edge(name)
    lengths_are = lengths_are or _evident_edge(table, name, lengths.min(), width)
    first = lengths.min() + TO_MIDPOINT[lengths_are] * width
    table.refuse(
        name, (lengths == lengths.min()) & (first <= 0), "has no length. Check lengths_are=."
    )
    return _grid(table, name, first / per_cm, width / per_cm, steps.round())


def _evident_edge(table: Table, name: str, first: float, width: float) -> str:
    """What lengths are when no name says: 12.5, 13.5 suggest midpoints, and 0 a lower edge."""
    if first % 1 == 0.5 and width % 2 == 1:
        edge = "midpoints"
    elif first == 0:
        edge = "lower edges"
    else:
        raise InputError(
            f"{table.source}, column {name!r}: it is ambiguous whether {first:g}, "
            f"{first + width:g}, ... are the classes' midpoints or their edges. Give "
            "lengths_are='midpoints' or lengths_are='lower edges', or call the column "
            "'mid_length' or 'lower_length'."
        )
    warn(
        f"{table.source}, column {name!r}: {first:g}, {first + width:g}, ... were taken as {edge}. "
        "Give lengths_are= to change that, or to silence this warning."
    )
    return edge


def _ranges(table: Table, name: str) -> tuple[FloatArray, FloatArray]:
    """Each row's two ends. An open-ended class has no upper end."""
    codes, cells = table.distinct(name)
    ends = np.full((len(cells) + 1, 2), np.nan)
    for position, cell in enumerate(cells):
        if found := _length_columns.as_range(cell):
            ends[position] = found[:2]
        elif plus := _OPEN_ENDED.fullmatch(str(cell)):
            ends[position, 0] = float((plus[1] or plus[2]).replace(",", "."))
            warn(
                f"{table.cell_place(name, position)}: the open-ended {cell!r} was read as one "
                "class of the usual width. Keep it out of a catch curve's range."
            )
    table.refuse(
        name,
        np.isnan(ends[codes, 0]),
        "is not a range such as 40-45. Correct it. (A spreadsheet turns 10-12 into a date unless "
        "the column is formatted as text.)",
    )
    return ends[codes, 0], ends[codes, 1]


def _range_width(
    table: Table, name: str, lows: FloatArray, tops: FloatArray, given: float | None
) -> float | None:
    """The width of ranges: 40-45, 40-44 and 40-44.9 are all 5 wide if 45 starts the next."""
    spans = (tops - lows).round(_DIGITS)
    closed = spans[~np.isnan(spans)]
    if not closed.size:
        return given
    found, times = np.unique(closed, return_counts=True)
    span = float(found[times.argmax()])
    table.refuse(
        name,
        (spans < 0) | ((spans != span) & ~np.isnan(spans)),
        f"does not span {span:g} as the other classes do, so class widths are unequal. "
        "Regroup to one width.",
    )
    gaps = np.diff(np.unique(lows)).round(_DIGITS)
    last_digit = next((d for d in (1, 0.5, 0.1) if np.allclose((span / d + 0.5) % 1, 0.5)), 0.01)
    widths = [w for w in (span, round(span + last_digit, _DIGITS)) if w > 0]
    if given is not None:
        if not widths[0] - 1e-9 <= given <= widths[-1] + 1e-9:
            raise InputError(f"{table.source}: its ranges show the width. Leave out width=.")
        return given
    if gaps.size and widths[0] <= gaps.min() <= widths[-1]:
        return float(gaps.min())
    fitting = [w for w in widths if np.allclose((gaps / w + 0.5) % 1, 0.5)] or widths[:1]
    if len(fitting) > 1:
        warn(
            f"{table.source}, column {name!r}: no two classes are neighbours, so they may be "
            f"{fitting[0]:g} or {fitting[1]:g} wide. {fitting[0]:g} was taken. Give width=, in cm."
        )
    return fitting[0]


def check_gaps(table: Table, name: str, classes: Classes, fish: FloatArray) -> None:
    """Refuse gaps that look like wider classes, and not like empty ones left out.

    Empty classes are scattered, and lie between thinly filled ones. Wider classes make a run of
    equal gaps between well-filled ones.
    """
    if _length_columns.has_ranges(table, name):
        return
    listed = np.unique(classes.of_row)
    gaps = np.diff(listed)
    few = 5 if (fish == fish.round()).all() else 0
    well_filled = fish[listed] >= max(few, 0.01 * fish.sum())
    for i in range(1, len(gaps)):
        run = gaps[i - 1 : i + 2]
        if run[0] > 1 and (run == run[0]).all() and well_filled[i]:
            table.refuse(
                name,
                classes.of_row == listed[i],
                f"is {run[0]} times as far from its neighbours as other classes are, so class "
                "widths seem unequal. Regroup to one width; or, if the classes between are "
                f"empty, give width={np.diff(classes.midpoints)[0]:g}.",
            )


def warn_of_isolated(table: Table, name: str, lengths: FloatArray, fish: FloatArray) -> None:
    """Name the rows of a very few fish far from the others, or of any number in another unit."""
    logs = np.log(np.where(fish > 0, lengths, np.nan))
    # Small samples leave wide gaps by chance, and so do the youngest fish.
    long = _contents.isolated(logs, np.log(1.6 if fish.sum() >= 50 else 3))
    odd = np.where(logs > np.nanmedian(logs), long, _contents.isolated(logs, np.log(4)))
    odd &= fish[odd].sum() <= max(2, 0.01 * fish.sum())
    found = np.unique(logs[fish > 0])
    if not odd.any() and (gaps := np.diff(found)).max(initial=0) > np.log(3):
        above = logs > found[gaps.argmax()]
        tenfold = 6 < np.exp(logs[above].mean() - np.nanmean(logs[~above])) < 16
        odd = tenfold & (above if 2 * fish[above].sum() <= fish.sum() else ~above & (fish > 0))
    if odd.any():
        rest, rows = lengths[(fish > 0) & ~odd], table.cells.index[odd].unique()
        warn(
            f"{table.place(name, _checks.listing(rows))}: "
            f"{_cells.as_text(table.cells[name].iloc[odd.argmax()])} is far from the other "
            f"lengths, of about {rest.min():g}-{rest.max():g} cm. Correct it, if it is a slip."
        )
