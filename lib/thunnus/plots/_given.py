"""Checks of the results and tables that a figure is given."""

from collections.abc import Mapping
from typing import Any, TypeVar

import pandas as pd

from thunnus import _checks
from thunnus.errors import InputError

T = TypeVar("T")


def by_name(results: object, kind: type[T], alone: str = "Model") -> dict[str, T]:
    """One result, which takes the name ``alone``, or several by name."""
    named = dict(results) if isinstance(results, Mapping) else {alone: results}
    if not named:
        raise InputError("There is nothing to plot. Give a result, or a dict of them by name.")
    return {name: _checks.instance("Each result", each, kind) for name, each in named.items()}


def with_columns(name: str, table: Any, *columns: str) -> pd.DataFrame:
    """A table that has these columns."""
    if missing := set(columns) - set(_checks.instance(name, table, pd.DataFrame).columns):
        raise InputError(f"{name} needs a column named {' and one named '.join(sorted(missing))}.")
    return table
