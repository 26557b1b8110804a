"""Model formulas. They are split into column names, and never evaluated."""

from itertools import combinations
from typing import TypeAlias

import pandas as pd

from thunnus import _checks
from thunnus.cpue import _records
from thunnus.errors import InputError

Term: TypeAlias = tuple[str, ...]

_MOST_VARIABLES_IN_A_TERM = 6
_MOST_CHARACTERS = 5_000
_GRAMMAR = (
    "A formula is column names joined by +, : or *, such as 'year + area + month + area:month'. "
    "It has no left-hand side and no functions: make a new column for anything else."
)


def label(term: Term) -> str:
    """A term as it is written."""
    return ":".join(term)


def subsets(term: Term) -> list[Term]:
    """Every selection from a term, from the empty one to the whole."""
    return [part for size in range(len(term) + 1) for part in combinations(term, size)]


def parse(formula: str, records: pd.DataFrame) -> list[Term]:
    """The terms in the order written, except that main effects come before interactions."""
    _checks.size(
        "The formula's length", len(_checks.instance("formula", formula, str)), _MOST_CHARACTERS
    )
    terms: dict[frozenset[str], Term] = {}
    for piece in formula.split("+"):
        crossed = [[name.strip() for name in part.split(":")] for part in piece.split("*")]
        written = [name for part in crossed for name in part]
        _checks.size("The number of columns in one term", len(written), _MOST_VARIABLES_IN_A_TERM)
        for name in written:
            if name not in records.columns and (not name or set(name) & set("~()[]-/^|'\"")):
                raise InputError(f"The formula cannot use {name[:60]!r}. {_GRAMMAR}")
            _records.column(records, name)
        for chosen in subsets(tuple(map(label, map(tuple, crossed))))[1:]:
            term = tuple(dict.fromkeys(label(chosen).split(":")))
            terms.setdefault(frozenset(term), term)
    return sorted(terms.values(), key=len)


def linked(terms: list[Term]) -> list[Term]:
    """The variables, in groups that interactions tie together."""
    order = list(dict.fromkeys(name for term in terms for name in term))
    groups: list[set[str]] = []
    for term in terms:
        joined = set(term).union(*(group for group in groups if group & set(term)))
        groups = [group for group in groups if not group & joined] + [joined]
    named = [tuple(name for name in order if name in group) for group in groups]
    return sorted(named, key=lambda group: order.index(group[0]))
