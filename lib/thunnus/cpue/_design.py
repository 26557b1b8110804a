"""The design of a linear model, with one row for each cell.

A cell is a combination of the predictors' values. Records in one cell share a row of the design,
so a fit to the cells' means, weighted by their sizes, has the same coefficients as one to all the
records.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np
import pandas as pd
from scipy import sparse

from thunnus import _checks, limits
from thunnus._types import BoolArray, FloatArray, IntArray
from thunnus.cpue import _records
from thunnus.cpue._formula import Term, label, subsets
from thunnus.errors import InputError


@dataclass(frozen=True, eq=False)
class Layout:
    """Records sorted into cells.

    ``levels`` and ``codes`` describe the factors, and ``values`` the numeric predictors. Codes and
    values have an entry for each cell; ``cell`` gives the cell of each record.
    """

    levels: dict[str, pd.Index]
    codes: dict[str, IntArray]
    values: dict[str, FloatArray]
    cell: IntArray

    @classmethod
    def of(cls, records: pd.DataFrame, terms: list[Term], numeric: Collection[str]) -> "Layout":
        levels, codes = {}, {}
        cell = np.zeros(len(records), dtype=np.int64)
        for name in dict.fromkeys(name for term in terms for name in term):
            read = _records.numbers if name in numeric else _records.labels
            codes[name], found = pd.factorize(read(records, name), sort=True)
            levels[name] = pd.Index(found.tolist(), name=name)
            cell = pd.factorize(cell * len(found) + codes[name], sort=True)[0]
        example = np.empty(cell.max() + 1, dtype=np.int64)
        example[cell] = np.arange(len(cell))
        codes = {name: code[example] for name, code in codes.items()}
        values = {name: levels.pop(name).to_numpy()[codes.pop(name)] for name in numeric}
        return cls(levels, codes, values, cell)

    @cached_property
    def sizes(self) -> IntArray:
        return np.bincount(self.cell)

    @cached_property
    def centres(self) -> dict[str, float]:
        return {name: float(np.average(v, weights=self.sizes)) for name, v in self.values.items()}

    def factors(self, term: Term) -> Term:
        return tuple(name for name in term if name in self.levels)

    def shape(self, factors: Term) -> tuple[int, ...]:
        return tuple(len(self.levels[name]) for name in factors)

    def position(self, factors: Term) -> IntArray:
        """Each cell's place in the flattened table of those factors."""
        if not factors:
            return np.zeros(len(self.sizes), dtype=np.int64)
        return np.ravel_multi_index([self.codes[name] for name in factors], self.shape(factors))

    def counts(self, factors: Term, sizes: IntArray | None = None) -> IntArray:
        """Records in each combination of the factors, with an axis for each."""
        shape = self.shape(factors)
        _checks.size(f"The cells of {label(factors)}", math.prod(shape), limits.MAX_GRID_POINTS)
        weights = self.sizes if sizes is None else sizes
        totals = np.bincount(self.position(factors), weights, math.prod(shape))
        return totals.astype(np.int64).reshape(shape)

    def describe(self, factors: Term, flagged: BoolArray) -> list[str]:
        """The flagged entries of such a table, in words."""
        return [
            ", ".join(f"{name} {self.levels[name][i]}" for name, i in zip(factors, at, strict=True))
            for at in np.argwhere(flagged)
        ]

    def empty_cells(self, terms: list[Term], sizes: IntArray | None = None) -> pd.DataFrame:
        """The combinations in each interaction that have no records."""
        rows = [
            (label(factors), cell)
            for factors in dict.fromkeys(map(self.factors, terms))
            for cell in self.describe(factors, self.counts(factors, sizes) == 0)
        ]
        return pd.DataFrame(rows, columns=["term", "cell"])


def _contrasts(levels: int) -> sparse.csr_array:
    """Sum-to-zero coding, under which dropping a term's columns gives its Type III test."""
    return sparse.csr_array(
        sparse.vstack([sparse.eye_array(levels - 1), -np.ones((1, levels - 1))])
    )


@dataclass(frozen=True, eq=False)
class Block:
    """Adjacent columns of the design: the product of some variables, on behalf of a term."""

    term: Term
    variables: Term
    columns: slice
    coding: sparse.csr_array


@dataclass(frozen=True, eq=False)
class Design:
    """The model matrix of the cells. Its first column is the intercept."""

    layout: Layout
    terms: list[Term]
    blocks: list[Block]
    matrix: sparse.csr_array

    @classmethod
    def of(cls, layout: Layout, terms: list[Term]) -> "Design":
        owners = _owners(layout, terms)
        check_width(layout, terms)
        blocks, pieces, start = [], [], 0
        for term, variables in owners:
            factors = layout.factors(variables)
            codings = [_contrasts(size) for size in layout.shape(factors)]
            coding = sparse.csr_array(reduce(sparse.kron, codings, sparse.csr_array([[1.0]])))
            coding.eliminate_zeros()
            piece = coding[layout.position(factors)]
            for name in set(variables) - set(factors):
                piece = piece * (layout.values[name] - layout.centres[name])[:, None]
            blocks.append(Block(term, variables, slice(start, start + coding.shape[1]), coding))
            pieces.append(piece)
            start += coding.shape[1]
        return cls(layout, terms, blocks, sparse.csr_array(sparse.hstack(pieces, format="csr")))

    def columns(self, terms: Collection[Term]) -> BoolArray:
        """Which columns belong to those terms."""
        chosen = np.zeros(self.matrix.shape[1], dtype=bool)
        for block in self.blocks:
            chosen[block.columns] = block.term in terms
        return chosen


def _owners(layout: Layout, terms: list[Term]) -> list[tuple[Term, Term]]:
    """Each term with its blocks. An interaction takes on any of its margins that are not terms."""
    owners: dict[frozenset[str], tuple[Term, Term]] = {frozenset(): ((), ())}
    for term in terms:
        slopes = tuple(name for name in term if name in layout.values)
        for factors in subsets(layout.factors(term)):
            owners.setdefault(frozenset(factors + slopes), (term, factors + slopes))
    return list(owners.values())


def check_width(layout: Layout, terms: list[Term]) -> int:
    """The number of columns in the model, which is refused beyond the limit."""
    for name, levels in layout.levels.items():
        if len(levels) < 2:
            raise InputError(
                f"Column {name!r} is {levels[0]} in every row, so its effect cannot be estimated. "
                "Remove it from the formula, or supply more records."
            )
    width = sum(
        math.prod(size - 1 for size in layout.shape(layout.factors(variables)))
        for _, variables in _owners(layout, terms)
    )
    if width > limits.MAX_MODEL_COLUMNS:
        widest = max(layout.levels, key=lambda name: len(layout.levels[name]))
        raise InputError(
            f"The model would have {width:,} columns; the limit is {limits.MAX_MODEL_COLUMNS:,}. "
            f"{widest!r} has {len(layout.levels[widest]):,} levels. Group its values into classes, "
            "list it in numeric= if it is a measurement, or remove an interaction."
        )
    return width
