"""Yearly catches and indices of abundance, from one table or several."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from thunnus import _checks
from thunnus._display import Presented, View
from thunnus.errors import InputError
from thunnus.tables import _contents, _dates, _series_columns
from thunnus.tables._messages import quoted, warn
from thunnus.tables._read import load, wrap
from thunnus.tables._reading import Reading, account
from thunnus.tables._table import Table, listed

_Source: TypeAlias = str | os.PathLike[str] | pd.DataFrame
_Names = str | Sequence[str] | None


@dataclass(frozen=True, eq=False)
class CatchAndIndex(Presented):
    """A stock's catches and indices of abundance, by year.

    Parameters
    ----------
    catch
        The catch of all fleets together, in every year.
    index
        A Series, or a DataFrame if there are several indices. NaN where there is no value.
    fleets
        The catch, with a column for each fleet.
    reading
        How the file was understood.
    """

    catch: pd.Series
    index: pd.Series | pd.DataFrame
    fleets: pd.DataFrame
    reading: Reading

    def _view(self) -> View:
        return self.reading._view()


def read_series(
    path: _Source | Sequence[_Source],
    year: _Names = None,
    catch: _Names = None,
    index: _Names | os.PathLike[str] = None,
    effort: _Names = None,
    where: Mapping[str, Any] | None = None,
    *,
    fleet: _Names = None,
    **reading: Any,
) -> CatchAndIndex:
    """Read yearly catches and indices of abundance, whatever their columns are called.

    Columns are known by their names and by what they hold. A warning names any that had to be
    guessed, and last years that have no catch yet are left off.

    Parameters
    ----------
    path
        A CSV, TSV or Excel file, or a DataFrame. Or a list: the catches, and then the indices.
    year
        The column of years. A fishing year such as 2004/05 counts as 2004.
    catch
        The column of catches, or a list with one for each fleet.
    index
        The column of the index, or a list of them; or the file that has them.
    effort
        The column of effort, or one for each fleet. The index is then catch over effort.
    where
        The rows to use, as in ``{"stock": "North"}``.
    fleet
        The column that names the fleet or index, if a year has a row for each.
    reading
        As for :func:`read_table`. ``sheet`` may be a list: the catches, and then the indices.

    Examples
    --------
    >>> table = pd.DataFrame({"Season": ["2004/05", "2005/06"], "Landings": 60, "Days": [20, 30]})
    >>> read_series(table, effort="days").index.to_dict()
    {2004: 3.0, 2005: 2.0}
    """
    sources: list[Any] = list(path) if isinstance(path, list | tuple) else [path]
    if isinstance(index, os.PathLike) or (isinstance(index, str) and os.path.isfile(index)):  # noqa: PTH113
        sources, index = [*sources, index], None
    sheets, ignore = listed(reading.pop("sheet", None)), reading.pop("ignore", ())
    tables = [
        wrap(one, **reading) if isinstance(one, pd.DataFrame) else load(one, sheet=tab, **reading)
        for one in sources
        for tab in sheets
    ]
    if not tables:
        raise InputError("path is an empty list. Give a file.")
    given = {"catch": catch, "index": index, "effort": effort}
    _require(tables, where=where, ignore=ignore)
    tables = [_years_down(table.select(where, ignore, lenient=True)) for table in tables]
    _require(tables, year=year, fleet=fleet, **given)

    used: dict[str, list[str]] = {}
    parts: dict[str, list[pd.DataFrame]] = {role: [] for role in given}
    for place, table in enumerate(tables):
        years, keys = _series_columns.keys(table, year, fleet)
        wanted = list(given)[:2] if len(tables) == 1 else ["index" if place else "catch"]
        roles = _series_columns.roles(table, years, keys, given, wanted)
        for role, names in ({"year": keys[:1], "fleet": keys[1:]} | roles).items():
            used[role] = list(dict.fromkeys(used.get(role, []) + names))
            if role in parts and names:
                parts[role].append(_by_year(table, years, keys[1:], names))

    source = " and ".join(table.source for table in tables)
    if not parts["catch"] or not (parts["index"] or parts["effort"]):
        lacking = "index= or effort=" if parts["catch"] else "catch="
        columns = quoted(name for table in tables for name in table.cells)
        raise InputError(
            f"{source}: a catch and an index are needed, but not both were found. Give {lacking} "
            f"one of {columns}; or, if they are in two files, give a list of both."
        )
    found = {role: _side_by_side(frames) for role, frames in parts.items() if frames}
    for name, (what, _) in _checks.derived_columns(found["catch"]).items() if used["fleet"] else ():
        tables[0].left_out[name] = what  # The rows of a fleet called 'All' would double the catch.
        del found["catch"][name]
    indices = found["index"] if parts["index"] else _rates(found["catch"], found["effort"], source)
    fleets, indices = _reported_years(found["catch"], indices, source, tables[0].left_out)
    seen = indices.dropna(how="all").index
    understood = account(
        tables,
        f"A row for each year{' and fleet' if used['fleet'] else ''}",
        used,
        _series_columns.unit(tables, used["catch"]),
        years=f"{fleets.index[0]}-{fleets.index[-1]}, with an index in {len(seen)} of them",
    )
    one = indices.iloc[:, 0] if indices.shape[1] == 1 else indices
    return CatchAndIndex(fleets.sum(axis=1).rename("catch"), one, fleets, understood)


def _require(tables: list[Table], **arguments: Any) -> None:
    """Each column that an argument names must be in one of the tables."""
    for argument, names in arguments.items():
        for name in () if names is None else listed(names):
            next((table for table in tables if table.has(name)), tables[0]).find(argument, name)


def _years_down(table: Table) -> Table:
    """A table with a column for each year is turned, so that its rows become columns."""
    across = [n for n in table.cells if _dates.is_year(n) or _dates.is_season(n)]
    labels = [n for n in table.cells if n not in across and table.kind(n) == "text"]
    if len(across) < 3 or not labels:
        return table
    labels = [n for n in labels if table.cells[n].nunique() > 1] or labels[:1]
    names = table.cells[labels].astype(str).agg(" ".join, axis=1)
    turned = pd.DataFrame({name: table.numbers(name) for name in across}).set_axis(names).T
    result = wrap(turned.rename_axis("year"))
    result.source, result.left_out = table.source, table.left_out
    return result


def _by_year(table: Table, years: np.ndarray, fleets: list[str], names: list[str]) -> pd.DataFrame:
    """These columns with the year as their index, and spread out by fleet."""
    values = pd.DataFrame({name: table.numbers(name) for name in names}, dtype=float)
    for name in names:
        if len(bad := values[name][values[name] < 0]):
            raise InputError(
                f"{table.place(name, bad.index[0])}: {bad.iloc[0]:g} is negative. Correct it, or "
                f"give missing=[{bad.iloc[0]:g}] if it means no value."
            )
        logs = np.log(values[name].where(values[name] > 0).to_numpy())
        odd = _contents.isolated(logs, np.log(50))
        if not fleets and odd.any() and odd[row := np.nanargmax(logs)]:
            place = table.place(name, values.index[row])
            warn(f"{place}: this is over 50 times the other years' values. Check its unit.")
    if not fleets:
        return values.set_axis(years).sort_index()
    labels = pd.DataFrame({name: table.labels(name) for name in fleets}).fillna("unnamed")
    spread = values.set_index([years, labels.astype(str).agg(" ".join, axis=1)]).unstack()
    spread.columns = [" ".join(pair[len(names) == 1 :]) for pair in spread.columns]
    return spread.dropna(axis=1, how="all")


def _side_by_side(frames: list[pd.DataFrame]) -> pd.DataFrame:
    joined = pd.concat(frames, axis=1).sort_index()
    if joined.columns.has_duplicates:
        joined.columns = [f"{name} {j}" for j, name in enumerate(joined.columns, 1)]
    return joined


def _rates(catch: pd.DataFrame, effort: pd.DataFrame, source: str) -> pd.DataFrame:
    """Each effort divides the catch whose name is most like its own, or the one in its place."""
    rates = {}
    for place, name in enumerate(effort):
        own = set(re.split("[ _]", name))
        shared = np.array([len(own.intersection(re.split("[ _]", fleet))) for fleet in catch])
        if shared.size > 1 and (shared == shared.max()).sum() == 1:
            caught = catch.iloc[:, shared.argmax()]
        elif effort.shape[1] == catch.shape[1]:
            caught = catch.iloc[:, place]
        else:
            raise InputError(
                f"{source}: it is not clear whose catch goes with the effort in {name!r}. Give "
                "catch= and effort= lists of the same length, or give index=."
            )
        label = name if caught.name == name else f"{caught.name} over {name}"
        rates[label] = caught / effort[name].where(effort[name] > 0)
    return pd.DataFrame(rates)


def _reported_years(
    catch: pd.DataFrame, indices: pd.DataFrame, source: str, left_out: dict[str, str]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Both tables, from the first year with a catch to the last."""
    reported = catch.dropna(how="all").index
    if reported.empty:
        raise InputError(f"{source} has no catches. Check catch= and where=.")
    span = pd.RangeIndex(reported[0], reported[-1] + 1, name="year")
    if len(gaps := span.difference(reported)):
        raise InputError(
            f"{source} has no catch for {_checks.listing(gaps)}. Every year needs one: enter 0 if "
            "it was truly zero, or else your best estimate."
        )
    problems = []
    if len(beyond := catch.index.union(indices.dropna(how="all").index).difference(span)):
        left_out |= dict.fromkeys(map(str, beyond), "no catch")
        problems.append(f"Years with no catch were left off: {_checks.listing(beyond)}.")
    catch, indices = catch.reindex(span), indices.reindex(span).dropna(axis=1, how="all")
    if indices.empty:
        raise InputError(f"{source}: no year has both a catch and an index. Check index=.")
    for name, blank in (catch.isna() & catch.ffill().notna()).items():
        if blank.any():
            problems.append(f"{name!r} is blank in {_checks.listing(span[blank])}: taken as zero.")
    if not catch.iloc[-1].any() and indices.iloc[-1].isna().all():
        problems.append(f"{span[-1]} has a catch of zero. If it is not yet known, leave it blank.")
    if problems:
        warn(f"{source}: {' '.join(problems)}")
    return catch.fillna(0), indices
