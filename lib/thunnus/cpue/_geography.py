"""Squares and areas. Positions are the columns ``lat`` and ``lon``, in degrees north and east."""

from collections.abc import Hashable, Mapping, Sequence

import numpy as np
import pandas as pd

from thunnus import _checks
from thunnus._types import FloatArray
from thunnus.cpue import _records
from thunnus.errors import DataWarning, InputError


def _positions(table: pd.DataFrame, name: str) -> tuple[FloatArray, FloatArray]:
    _records.table(table, name)
    return (
        _records.numbers(table, "lat", name, at_least=-90, at_most=90),
        _records.numbers(table, "lon", name, at_least=-180, at_most=360),
    )


def _squares(table: pd.DataFrame, name: str, by: str | Sequence[str], size: float) -> pd.DataFrame:
    """Each row's ``by`` columns and the centre of its square, with longitude from -180 to 180."""
    size = _checks.number("size", size, above=0, at_most=90)
    lat, lon = _positions(table, name)
    keys = {key: _records.column(table, key, name).to_numpy() for key in _records.names(by)}
    for key, degrees in (("lat", lat), ("lon", (lon + 180) % 360 - 180)):
        keys[key] = (np.floor(degrees / size) + 0.5) * size
    return pd.DataFrame(keys)


def average_grid(
    grid: pd.DataFrame, value: str, *, by: str | Sequence[str] = (), size: float = 5
) -> pd.DataFrame:
    """Average a fine grid to larger squares (Huang et al. 2003, Section 2.2).

    Parameters
    ----------
    grid
        A row for each point, with ``lat``, ``lon`` and the column ``value``, blank on land.
    by
        Columns to keep apart, such as ``["year", "month"]``.
    size
        The side of a square, in degrees.

    Returns
    -------
    pandas.DataFrame
        The ``by`` columns, each square's centre, the plain mean of its values, and the number of
        ``points`` in that mean.

    Examples
    --------
    >>> grid = pd.DataFrame({"lat": [-30.5, -31.5], "lon": [60.5, 64.5], "sst": [19, 18]})
    >>> average_grid(grid, "sst").to_dict("records")
    [{'lat': -32.5, 'lon': 62.5, 'sst': 18.5, 'points': 2}]
    """
    squares = _squares(grid, "grid", by, size)
    values = pd.Series(_records.numbers(grid, value, "grid", gaps=True))
    if value in (*squares, "points"):
        raise InputError(f"The result has another column named {value!r}. Average a copy of it.")
    groups = values.groupby([squares[key] for key in squares], dropna=False)
    return pd.DataFrame({value: groups.mean(), "points": groups.count()}).reset_index()


def join_grid(
    records: pd.DataFrame,
    grid: pd.DataFrame,
    value: str,
    *,
    by: str | Sequence[str] = (),
    size: float = 5,
) -> pd.Series:
    """Look up each record's square in a grid, and return the grid's ``value`` there.

    The grid has one row for each square and combination of the ``by`` columns, as from
    :func:`average_grid`. A record with no match gets NaN.

    Examples
    --------
    >>> grid = pd.DataFrame({"month": [1, 2], "lat": -32.5, "lon": 62.5, "sst": [21.0, 22.0]})
    >>> records = pd.DataFrame({"month": [2, 2], "lat": [-31.2, -10.0], "lon": 63.8})
    >>> join_grid(records, grid, "sst", by="month").tolist()
    [22.0, nan]
    """
    wanted = pd.MultiIndex.from_frame(_squares(records, "records", by, size))
    known = pd.MultiIndex.from_frame(_squares(grid, "grid", by, size))
    if known.has_duplicates:
        raise InputError(
            f"grid repeats a square in {_records.rows_where(grid, known.duplicated())}. Name the "
            "columns that tell them apart in by=, or apply average_grid first."
        )
    values = pd.Series(_records.numbers(grid, value, "grid", gaps=True), known).reindex(wanted)
    if values.isna().all():
        raise InputError(
            "No record matches the grid. Check that south and west are negative in both, and "
            "that the by= columns are written alike."
        )
    return values.set_axis(records.index).rename(value)


def checked_box(name: Hashable, edges: Sequence[float]) -> FloatArray:
    """An area's southern, northern, western and eastern edges."""
    box = _checks.array(f"Area {name!r}", edges, ndim=1)
    if box.size != 4 or box[0] >= box[1] or box[2] >= box[3]:
        raise InputError(
            f"Area {name!r} must be (south, north, west, east), with south below north and "
            f"west below east, but is ({_checks.listing(box)})."
        )
    return box


def assign_areas(records: pd.DataFrame, areas: Mapping[Hashable, Sequence[float]]) -> pd.Series:
    """Name the area of each record. One outside them all gets NaN, with a warning.

    Parameters
    ----------
    areas
        By name, boxes ``(south, north, west, east)`` that do not overlap. A box includes its
        southern and western edges. Across the date line, give east as more than 180. To make
        other shapes, merge boxes with ``Series.replace``.

    Examples
    --------
    >>> records = pd.DataFrame({"lat": [-32.5, -2.5], "lon": [62.5, 62.5]})
    >>> assign_areas(records, {"south": (-45, -15, 20, 120), "north": (-15, 25, 20, 120)}).tolist()
    ['south', 'north']
    """
    lat, lon = _positions(records, "records")
    names = list(_checks.instance("areas", areas, dict))
    codes = np.full(len(records), -1)
    for code, name in enumerate(names):
        south, north, west, east = checked_box(name, areas[name])
        inside = (lat >= south) & (lat < north) & ((lon - west) % 360 < east - west)
        if (twice := inside & (codes >= 0)).any():
            raise InputError(
                f"Areas {names[codes[twice][0]]!r} and {name!r} overlap, and both hold "
                f"{_records.rows_where(records, twice)}. Move a boundary."
            )
        codes[inside] = code
    if (codes < 0).any():
        _checks.warn(
            f"{_records.rows_where(records, codes < 0)} lie in no area, and are left blank.",
            DataWarning,
        )
    return pd.Series(names).reindex(codes).set_axis(records.index).rename("area")
