"""Checks of a table of fishing records."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from typing import Any, Literal

import numpy as np
import pandas as pd

from thunnus import _checks
from thunnus._types import BoolArray, FloatArray
from thunnus.errors import InputError

BlankCatch = Literal["refuse", "zero", "drop"]


def table(records: Any, name: str = "records") -> pd.DataFrame:
    """A DataFrame with at least one row."""
    if _checks.instance(name, records, pd.DataFrame).empty:
        raise InputError(f"{name} has no rows. Check the filters applied to it.")
    return records


def names(columns: str | Sequence[str]) -> list[str]:
    """One column name, several or none, as a list."""
    if isinstance(columns, str) or not isinstance(columns, Iterable):
        return [] if columns is None else [columns]
    return list(columns)


def column(records: pd.DataFrame, name: str, owner: str = "records") -> pd.Series:
    """The one column of that name."""
    found = list(records.columns).count(name)
    if found > 1:
        raise InputError(f"{owner} has {found} columns named {name!r}. Rename all but one.")
    if not found:
        near = get_close_matches(str(name).lower(), [str(c) for c in records.columns], n=1)
        raise InputError(
            f"{owner} has no column {str(name)[:60]!r}. "
            + (f"Did you mean {near[0]!r}? " if near else "")
            + f"Its columns are {_checks.listing(records.columns, most=20)}."
        )
    return records[name]


def numbers(records: pd.DataFrame, name: str, owner: str = "records", **rules: Any) -> FloatArray:
    """A column as floats, under the rules of ``_checks.array``."""
    return _checks.array(f"Column {name!r} of {owner}", column(records, name, owner), **rules)


def rows_where(records: pd.DataFrame, flagged: Any) -> str:
    """How many rows are flagged and the first few, for a message."""
    labels = records.index[np.asarray(flagged)]
    more = ", ..." if len(labels) > 3 else ""
    return f"{len(labels):,} of {len(records):,} rows ({_checks.listing(labels[:3])}{more})"


def labels(records: pd.DataFrame, name: str) -> pd.Series:
    """A column that sorts rows into groups, and so may have no blanks."""
    values = column(records, name)
    if (blank := values.isna()).any():
        raise InputError(
            f"Column {name!r} is blank in {rows_where(records, blank)}. Fill them in, or leave "
            f"those rows out with records.dropna(subset={name!r})."
        )
    return values


def catches(records: pd.DataFrame, name: str, blank_catch: str) -> FloatArray:
    """A column of catches. A blank is refused, made zero, or (for "drop") left as NaN."""
    values = numbers(records, name, at_least=0, gaps=True)
    if blank_catch == "refuse" and (blank := np.isnan(values)).any():
        raise InputError(
            f"Column {name!r} is blank in {rows_where(records, blank)}. If a blank means that "
            "none was caught, pass blank_catch='zero'. If the catch is unknown, leave those rows "
            "out: but leaving out true zeros inflates the catch rate."
        )
    return np.nan_to_num(values) if blank_catch == "zero" else values


def efforts(records: pd.DataFrame, name: str) -> FloatArray:
    """A column of effort, which must be positive."""
    values = numbers(records, name, at_least=0, gaps=True)
    if (idle := ~(values > 0)).any():
        raise InputError(
            f"Column {name!r} is zero or blank in {rows_where(records, idle)}, so they have no "
            f"catch rate. Correct them, or keep only records[records[{name!r}] > 0]."
        )
    return values


def extreme(cpue: FloatArray) -> BoolArray:
    """Catch rates over 100 times the median of the positive ones: usually a slip in units."""
    return cpue > 100 * pd.Series(cpue[cpue > 0]).median()
