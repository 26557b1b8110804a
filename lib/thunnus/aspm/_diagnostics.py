"""Checks of a fitted ASPM: are its residuals random, is it stable, and can it predict?"""

from dataclasses import dataclass, field
from math import comb

import numpy as np
import pandas as pd

from thunnus import _checks
from thunnus._types import BoolArray, FloatArray
from thunnus.aspm._fit import AspmFit
from thunnus.aspm._likelihood import Data
from thunnus.errors import DataWarning, FitWarning, InputError


def _runs(above: BoolArray) -> dict[str, float]:
    n, high = above.size, int(above.sum())
    low, runs = n - high, 1 + int(np.sum(above[1:] != above[:-1]))

    def splits(values: int, parts: int) -> int:
        return comb(values - 1, parts - 1) if values else 0

    # An order with r runs splits one sign into ceil(r / 2) parts and the other into floor(r / 2).
    orders = sum(
        splits(high, (r + 1) // 2) * splits(low, r // 2)
        + splits(high, r // 2) * splits(low, (r + 1) // 2)
        for r in range(2, runs + 1)
    )
    p = orders / comb(n, high) if high and low else np.nan
    return {"years": n, "runs": runs, "expected": 1 + 2 * high * low / n, "p": p}


def runs_test(fit: AspmFit) -> pd.DataFrame:
    """Test whether each index's residuals change sign as often as chance would have them.

    Returns
    -------
    pandas.DataFrame
        By index: the ``years`` observed, the ``runs`` of residuals with one sign, the number
        ``expected``, and ``p``, the exact probability of so few. A small ``p`` means that the model
        misses a trend. Gaps are closed up.

    Examples
    --------
    >>> from thunnus.aspm import fit_aspm
    >>> from thunnus.population import Stock
    >>> stock = Stock([1, 2, 3], [1, 3, 5], [0, 0.5, 1], 0.3, [0.2, 1, 1])
    >>> catch = pd.Series([500, 1500, 2500, 2500, 1500, 800, 500, 500], index=range(2001, 2009))
    >>> cpue = pd.Series([1.0, 0.97, 0.72, 0.61, 0.48, 0.56, 0.57, 0.69], index=catch.index)
    >>> runs_test(fit_aspm(stock, catch, cpue)).round(2)
             years  runs  expected     p
    indices      8     6      4.75  0.93
    """
    residuals = _checks.instance("fit", fit, AspmFit).residuals
    rows = {name: _runs(column.dropna().to_numpy() > 0) for name, column in residuals.items()}
    return pd.DataFrame.from_dict(rows, orient="index")


def _peeled(fit: AspmFit, peels: int, *, later_catches: bool) -> tuple[FloatArray, Data]:
    """Refit with the last 1, 2, ... years of every index removed."""
    problem = _checks.instance("fit", fit, AspmFit)._problem
    years = len(problem.model.years)
    last = years - 1 - np.arange(1, _checks.integer("peels", peels, at_most=years - 1) + 1)
    data = problem.data(len(last))
    data.log_index.swapaxes(1, 2)[np.arange(years) > last[:, None]] = np.nan
    left = np.isfinite(data.log_index[-1]).sum(axis=-1)
    if left.min() < 3:
        raise InputError(
            f"With {peels} years peeled, the index {problem.indices.names[left.argmin()]!r} has "
            "fewer than three values. Ask for fewer peels, or fit without that index."
        )
    if not later_catches:
        data.last_catch[:] = last
    ends = problem.minimise(np.tile(fit._parameters, (len(last), 1)), data)
    failed = ~ends.converged | ends.at_bound[:, 0]
    if failed.any():
        _checks.warn(
            f"The fit to {_checks.listing(problem.model.years[last[failed]])} found no minimum "
            "within the bounds. The estimate rests on the years after that: see profile(fit).",
            FitWarning,
        )
    return ends.parameters, data


@dataclass(frozen=True, eq=False)
class Retrospective:
    """The same model as it would have been fitted in earlier years.

    Attributes
    ----------
    ssb, f
        Spawning biomass in tonnes and total F by year, with a column for the last year of each fit.
        The first column is the full fit.
    mohns_rho
        For ``ssb`` and ``f``: the mean relative difference between each peel's last estimate and
        the full fit's for that year. For ``f``, years with no catch are left out.
    """

    ssb: pd.DataFrame = field(repr=False)
    f: pd.DataFrame = field(repr=False)
    mohns_rho: pd.Series

    def summary(self) -> pd.DataFrame:
        """Each peel's relative difference in its last year, and their mean, Mohn's rho."""
        table = _differences(self.ssb, self.f)
        return pd.concat([table, self.mohns_rho.to_frame("Mohn's rho").T])


def _differences(ssb: pd.DataFrame, f: pd.DataFrame) -> pd.DataFrame:
    ends = ssb.columns[1:]
    return pd.DataFrame(
        {
            name: pd.Series([x.loc[end, end] for end in ends], ends) / x.iloc[:, 0][ends] - 1
            for name, x in (("ssb", ssb), ("f", f))
        }
    )


def retrospective(fit: AspmFit, peels: int = 5) -> Retrospective:
    """Peel off the last year's data, refit, and repeat, to see whether the estimates drift.

    Revisions that keep going one way, and so a Mohn's rho far from zero, point to something that
    changes over time and that the model holds constant.

    Examples
    --------
    >>> from thunnus.aspm import fit_aspm
    >>> from thunnus.population import Stock
    >>> stock = Stock([1, 2, 3], [1, 3, 5], [0, 0.5, 1], 0.3, [0.2, 1, 1])
    >>> catch = pd.Series([500, 1500, 2500, 2500, 1500, 800, 500, 500], index=range(2001, 2009))
    >>> cpue = pd.Series([1.0, 0.97, 0.72, 0.61, 0.48, 0.56, 0.57, 0.69], index=catch.index)
    >>> retrospective(fit_aspm(stock, catch, cpue), peels=3).mohns_rho.round(2).to_dict()
    {'ssb': -0.06, 'f': 0.07}
    """
    parameters, _ = _peeled(fit, peels, later_catches=False)
    last_seen = fit.observed.last_valid_index()
    if last_seen < fit.observed.index[-1]:
        _checks.warn(
            f"No index goes beyond {last_seen}, so peeling later years changes nothing and draws "
            f"Mohn's rho towards zero. End the fit with catch.loc[:{last_seen}] for this check.",
            DataWarning,
        )
    past = fit._problem.history(np.vstack([fit._parameters, parameters]))
    years = fit.trajectory.index
    ends = pd.Index(years[::-1][: len(parameters) + 1], name="last_year")
    fitted = years.to_numpy()[:, None] <= ends.to_numpy()
    ssb, f = (
        pd.DataFrame(values, years, ends).where(fitted)
        for values in (np.array(past.ssb), np.sum(past.f, axis=-1))
    )
    return Retrospective(ssb, f, _differences(ssb, f).mean())


@dataclass(frozen=True, eq=False)
class Hindcast:
    """Predictions of index values that the model was not shown.

    Attributes
    ----------
    predictions
        A row for each ``index`` and ``year``: the value ``observed``, the model's ``predicted``
        one, and the ``naive`` one, which repeats the last value that the model saw.
    mase
        By index, the mean absolute scaled error: the model's mean error on the log scale, over the
        naive prediction's. Below 1, the model has skill.
    """

    predictions: pd.DataFrame = field(repr=False)
    mase: pd.Series

    def summary(self) -> pd.DataFrame:
        """By index: how many values were predicted, the two mean errors, and their ratio."""
        return _skill(self.predictions)


def _skill(predictions: pd.DataFrame) -> pd.DataFrame:
    ratios = predictions[["predicted", "naive"]].div(predictions["observed"], axis=0)
    errors = np.log(ratios).abs().groupby(predictions["index"], sort=False)
    table = errors.mean().set_axis(["model_error", "naive_error"], axis=1)
    table.insert(0, "predictions", errors.size())
    return table.assign(mase=table["model_error"] / table["naive_error"]).rename_axis(None)


def hindcast(fit: AspmFit, peels: int = 5, *, horizon: int = 1) -> Hindcast:
    """Hide the last years of the indices, refit, and predict them from the known catches.

    Parameters
    ----------
    peels
        How many of the last years to predict, each from a fit of its own.
    horizon
        How many years each prediction lies beyond the last index value that its fit may use.

    Examples
    --------
    >>> from thunnus.aspm import fit_aspm
    >>> from thunnus.population import Stock
    >>> stock = Stock([1, 2, 3], [1, 3, 5], [0, 0.5, 1], 0.3, [0.2, 1, 1])
    >>> catch = pd.Series([500, 1500, 2500, 2500, 1500, 800, 500, 500], index=range(2001, 2009))
    >>> cpue = pd.Series([1.0, 0.97, 0.72, 0.61, 0.48, 0.56, 0.57, 0.69], index=catch.index)
    >>> round(float(hindcast(fit_aspm(stock, catch, cpue), peels=3).mase.iloc[0]), 1)
    0.7
    """
    peels, horizon = _checks.integer("peels", peels), _checks.integer("horizon", horizon)
    span = len(_checks.instance("fit", fit, AspmFit).observed)
    _checks.integer("peels plus horizon", peels + horizon, at_most=span)
    parameters, data = _peeled(fit, peels + horizon - 1, later_catches=True)
    terms = fit._problem.terms(parameters[:, None], data)
    predicted = np.exp(terms.log_abundance + terms.log_q[..., None])[:, 0]
    years, known = fit.observed.index, fit.observed.ffill()
    rows = [
        (
            name,
            years[-back],
            value,
            predicted[back + horizon - 2, i, -back],
            known.iat[-back - horizon, i],
        )
        for i, name in enumerate(fit.observed)
        for back in range(peels, 0, -1)
        if np.isfinite(value := fit.observed.iat[-back, i])
    ]
    if not rows:
        raise InputError(f"No index has a value in the last {peels} years. Ask for more peels.")
    table = pd.DataFrame(rows, columns=["index", "year", "observed", "predicted", "naive"])
    if untested := [name for name in fit.observed if name not in set(table["index"])]:
        _checks.warn(
            f"{_checks.listing(untested)} has no value in the last {peels} years, so is untested.",
            DataWarning,
        )
    return Hindcast(table, _skill(table)["mase"])
