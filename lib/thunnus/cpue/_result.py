"""A fitted standardisation, and the tables that are read from it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd
from scipy import stats

from thunnus import _checks
from thunnus._types import FloatArray
from thunnus.cpue._design import Design
from thunnus.cpue._families import Part
from thunnus.cpue._formula import label
from thunnus.cpue._linear import anova
from thunnus.cpue._means import least_squares_means
from thunnus.errors import DataWarning


@dataclass(frozen=True, eq=False)
class CpueFit:
    """The result of :func:`standardize`.

    Attributes
    ----------
    constant
        What was added to CPUE before taking logarithms. It is zero outside the lognormal family.
    n, rank
        The number of records, and of coefficients that they determine, with the intercept.
    log_likelihood, aic
        As statsmodels gives them: a normal variance is not counted as a parameter, so R's
        ``AIC()`` is 2 higher.
    mse, r_squared
        The residual mean square, and the share of variation explained, on the log scale. For a
        delta-lognormal they describe the positive catches; for a negative binomial they are NaN.
    dispersion
        A negative binomial count has the variance ``mean + dispersion * mean**2``.
    residuals
        For each record: on the log scale (NaN at a delta model's zeros), or deviance residuals.
    empty_cells
        The combinations in each interaction that have no records (no positive ones, for a
        delta-lognormal), by ``term`` and ``cell``.
    """

    formula: str
    family: str
    year: str
    constant: float
    bias_correction: bool
    n: int
    rank: int
    log_likelihood: float
    aic: float
    mse: float
    r_squared: float
    dispersion: float
    residuals: pd.Series = field(repr=False)
    empty_cells: pd.DataFrame = field(repr=False)
    _parts: tuple[Part, ...] = field(repr=False)
    _catch: FloatArray = field(repr=False)
    _effort: FloatArray = field(repr=False)

    @property
    def _design(self) -> Design:
        return self._parts[0].linear.design

    @cached_property
    def index(self) -> pd.DataFrame:
        """The abundance index by year, with its 95% interval: see :meth:`lsmeans`."""
        return self.lsmeans(self.year)

    @property
    def back_transformation(self) -> str:
        """How ``index`` follows from ``lsmean``."""
        power = "lsmean + mse / 2" if self._corrected else "lsmean"
        return f"exp({power})" + (f" - {self.constant:.4g}" if self.constant else "")

    @property
    def _corrected(self) -> bool:
        return self.bias_correction if self.family == "lognormal" else len(self._parts) > 1

    def _as_rate(self, lsmean: pd.Series, part: Part) -> pd.Series:
        return np.exp(lsmean + self._corrected * part.variance / 2) - self.constant

    def lsmeans(
        self, factor: str, *, level: float = 0.95, cells: Literal["shared", "own"] = "shared"
    ) -> pd.DataFrame:
        """The catch rate at each level of a factor, with the other conditions held the same.

        Predictions on the log scale are averaged with equal weight on each level of every other
        factor, and with measurements at their means. An interaction's empty cells have no
        prediction, so they get no weight, and its fished cells share the weight equally.

        Parameters
        ----------
        factor
            A column in the formula. A measurement is shown at 11 points across its range.
        level
            The confidence level of the interval, which takes records to be independent.
        cells
            Matters only if ``factor`` is in an interaction with empty cells. ``"shared"``
            averages over the cells fished at every level of ``factor``, so that levels are
            comparable. ``"own"`` averages each level over the cells in which it was fished.

        Returns
        -------
        pandas.DataFrame
            ``lsmean`` and ``se`` on the log scale; ``index``, ``lower`` and ``upper`` as catch
            rates, by :attr:`back_transformation`.
        """
        layout = self._design.layout
        _checks.choice("factor", factor, [*layout.levels, *layout.values])
        _checks.choice("cells", cells, ["shared", "own"])
        confidence = _checks.level(level)
        table = least_squares_means(self._parts, factor, cells)
        reach = stats.t.ppf((1 + confidence) / 2, self._parts[0].df_residual) * table["se"]
        for name, shift in (("index", 0), ("lower", -reach), ("upper", reach)):
            table[name] = self._as_rate(table["lsmean"] + shift, self._parts[0])
        return table

    def nominal(self, factor: str | None = None) -> pd.Series:
        """The plain mean of the records' catch rates, by year or by another factor."""
        layout = self._design.layout
        name = _checks.choice("factor", self.year if factor is None else factor, layout.levels)
        codes = layout.codes[name][layout.cell]
        means = np.bincount(codes, self._catch / self._effort) / np.bincount(codes)
        return pd.Series(means, layout.levels[name], name="nominal")

    def anova(self, kind: int = 3) -> pd.DataFrame:
        """Test each term after those before it (Type I, ``kind=1``) or all others (Type III).

        Where cells are empty, a Type III test covers only the contrasts that the records
        determine, so it can have fewer degrees of freedom; a warning says so. For counts and for
        presence, ``ss`` is a Wald chi-square and ``f`` is that over ``df``.

        Returns
        -------
        pandas.DataFrame
            ``df``, ``ss``, ``f`` and ``p`` by term; for a delta-lognormal, by part and term.
        """
        kind = _checks.choice("kind", _checks.integer("kind", kind), [1, 3])
        tables = [anova(p.linear, kind, p.variance, p.df_residual) for p in self._parts]
        if kind == 3 and not self._parts[0].linear.basis.kept.all():
            short = [
                label(term)
                for term in self._design.terms
                if tables[0].loc[label(term), "df"] < self._design.columns([term]).sum()
            ]
            _checks.warn(
                "Some cells are empty or some terms overlap, so the Type III tests of "
                f"{_checks.listing(short)} cover only the contrasts that the records determine. "
                "Other software may differ there.",
                DataWarning,
            )
        if len(tables) == 1:
            return tables[0]
        return pd.concat(tables, keys=["positive", "presence"], names=["part"])

    def summary(self) -> pd.DataFrame:
        """One row, named for the formula."""
        names = ["family", "n", "rank", "r_squared", "mse", "dispersion", "aic"]
        row = {name: getattr(self, name) for name in names} | {"empty_cells": len(self.empty_cells)}
        return pd.DataFrame(row, index=[self.formula]).dropna(axis=1)
