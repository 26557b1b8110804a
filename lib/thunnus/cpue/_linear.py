"""Weighted least squares on the cells, and the sums of squares of its terms."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import linalg, sparse, stats
from statsmodels.regression.linear_model import OLS

from thunnus._types import BoolArray, FloatArray
from thunnus.cpue._design import Design
from thunnus.cpue._formula import label

_ALIASED = 1e-9
_BLOCK_NUMBERS = 4_000_000


def _cross_products(matrix: sparse.csr_array, weights: FloatArray) -> FloatArray:
    return (matrix.T @ sparse.csr_array(matrix * weights[:, None])).toarray()


def _cholesky(products: FloatArray) -> FloatArray:
    """A Cholesky factor, taken in order, with zeros for each column that earlier ones explain."""
    factor = np.zeros_like(products)
    for j in range(len(products)):
        rest = products[j:, j] - factor[j:, :j] @ factor[j, :j]
        if rest[0] > _ALIASED * products[j, j]:
            factor[j:, j] = rest / np.sqrt(rest[0])
    return factor


@dataclass(frozen=True, eq=False)
class Basis:
    """The columns that the occupied cells determine, and the directions that they leave free."""

    kept: BoolArray
    free: FloatArray

    @classmethod
    def of(cls, design: Design, occupied: BoolArray) -> "Basis":
        products = _cross_products(design.matrix, occupied.astype(float))
        factor = _cholesky(products)
        kept = np.diag(factor) > 0
        free = np.eye(len(kept))[:, ~kept]
        free[kept] = -linalg.cho_solve((factor[kept][:, kept], True), products[kept][:, ~kept])
        return cls(kept, free)

    @property
    def rank(self) -> int:
        return int(self.kept.sum())

    def determines(self, rows: FloatArray) -> bool:
        """Whether those combinations of coefficients are the same for every best fit."""
        return bool((np.abs(rows @ self.free) < 1e-6).all())


@dataclass(frozen=True, eq=False)
class Linear:
    """A fitted linear predictor. ``covariance`` is for an error variance of one."""

    design: Design
    basis: Basis
    weights: FloatArray
    response: FloatArray
    coefficients: FloatArray
    covariance: FloatArray

    @property
    def predicted(self) -> FloatArray:
        """The predictor for each record."""
        return (self.design.matrix @ self.coefficients)[self.design.layout.cell]


def fit_cells(design: Design, basis: Basis, response: FloatArray, weights: FloatArray) -> Linear:
    """Fit a response and weights, given for each record, through the cells' weighted means."""
    cell = design.layout.cell
    total = np.bincount(cell, weights).astype(float)
    mean = np.bincount(cell, weights * response) / np.where(total > 0, total, 1)
    matrix = design.matrix[:, np.flatnonzero(basis.kept)]
    rows = np.empty((0, basis.rank + 1))
    step = max(_BLOCK_NUMBERS // basis.rank, 4 * basis.rank)
    for low in range(0, len(total), step):
        part = slice(low, low + step)
        block = np.column_stack([matrix[part].toarray(), mean[part]]) * np.sqrt(total[part, None])
        # The triangle of a QR factorisation poses the same problem as all the cells so far.
        rows = np.asarray(np.linalg.qr(np.vstack([rows, block]), mode="r"))
    lengths = np.linalg.norm(rows[:, :-1], axis=0)
    result = OLS(rows[:, -1], rows[:, :-1] / lengths, hasconst=False).fit()
    coefficients, covariance = np.zeros(len(basis.kept)), np.zeros((len(basis.kept),) * 2)
    coefficients[basis.kept] = result.params / lengths
    unscaled = result.normalized_cov_params / np.outer(lengths, lengths)
    covariance[np.ix_(basis.kept, basis.kept)] = unscaled
    return Linear(design, basis, total, mean, coefficients, covariance)


def sums_of_squares(fit: Linear, kind: int) -> pd.DataFrame:
    """What each term adds to those before it (``kind`` 1) or to all the others (3)."""
    design = fit.design
    centred = fit.response - np.average(fit.response, weights=fit.weights)
    both = sparse.csr_array(sparse.hstack([design.matrix, centred[:, None]]))
    products = _cross_products(both, fit.weights)
    sequential = _cholesky(products)
    rows = {}
    for term in design.terms:
        own, factor = design.columns([term]), sequential
        if kind == 3:
            order = np.append(np.argsort(own, kind="stable"), len(own))
            own, factor = np.sort(own), _cholesky(products[np.ix_(order, order)])
        df = np.count_nonzero(np.diag(factor)[:-1][own])
        rows[label(term)] = df, (factor[-1, :-1][own] ** 2).sum()
    return pd.DataFrame(rows.values(), pd.Index(rows, name="term"), ["df", "ss"])


def anova(fit: Linear, kind: int, variance: float, df_residual: float) -> pd.DataFrame:
    """F tests of the terms. With infinite ``df_residual`` they are Wald chi-square tests."""
    table = sums_of_squares(fit, kind)
    df = table["df"].where(table["df"] > 0)
    table["f"] = table["ss"] / df / variance
    exact = np.isfinite(df_residual)
    table["p"] = (
        stats.f.sf(table["f"], df, df_residual) if exact else stats.chi2.sf(table["ss"], df)
    )
    return table
