"""Uncertainty in a fitted ASPM, by refitting it to resampled data."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from thunnus import _checks, limits
from thunnus._types import BoolArray, FloatArray, Seed
from thunnus.aspm._fit import AspmFit
from thunnus.aspm._likelihood import Data, Problem
from thunnus.aspm._model import combined_selectivity, msy_per_recruit, shares
from thunnus.errors import FitWarning
from thunnus.strategies import Noise, OperatingModel

_TOLERANCE = 1e-5
"""Of the sum of squares: far less than the differences between replicates."""


def kobe_quadrants(ssb_ratio: FloatArray, f_ratio: FloatArray) -> dict[str, BoolArray]:
    """Which points lie in each quadrant of the Kobe plot."""
    overfished, overfishing = ssb_ratio < 1, f_ratio > 1
    return {
        "green": ~overfished & ~overfishing,
        "orange": ~overfished & overfishing,
        "yellow": overfished & ~overfishing,
        "red": overfished & overfishing,
    }


@dataclass(frozen=True, eq=False)
class AspmBootstrap:
    """Refits of an ASPM to resampled data.

    Attributes
    ----------
    fit
        The fit to the real data.
    estimates
        A row for each replicate: its size, its reference points, its status in the last year, and
        whether it ``converged``. None is left out.
    ssb
        Spawning biomass in tonnes, years by replicates.
    operating_model
        Every replicate at the start of the next year, for :func:`thunnus.strategies.project`. The
        fleets keep the last year's selectivity, and the fit's shares of F in that year.
    """

    fit: AspmFit
    estimates: pd.DataFrame = field(repr=False)
    ssb: pd.DataFrame = field(repr=False)
    operating_model: OperatingModel = field(repr=False)

    def summary(self, level: float = 0.8) -> pd.DataFrame:
        """Each estimate, with the replicates' median and the central fraction ``level`` of them."""
        tail = _checks.tail(level)
        table = self.estimates.drop(columns="converged").quantile([tail, 0.5, 1 - tail]).T
        table.columns = pd.Index(["lower", "median", "upper"])
        return self.fit.summary().loc[table.index].join(table)

    def quadrants(self) -> pd.Series:
        """The fraction of replicates in each quadrant of the Kobe plot, in the last year.

        Green is neither overfished (spawning biomass below its MSY level) nor subject to
        overfishing (F above its MSY level). Yellow is the first, orange the second, and red both.
        """
        status = self.estimates[["ssb_over_ssbmsy", "f_over_fmsy"]].to_numpy().T
        return pd.DataFrame(kobe_quadrants(*status)).mean().rename("probability")


def _inflation(problem: Problem, parameters: FloatArray) -> FloatArray:
    """For each index, by how much fitting has shrunk its residuals: sqrt(n / (n - leverage))."""
    steps = 1e-6 * np.eye(len(parameters))[int(problem.r0 is not None) :]
    trials = np.vstack([parameters, parameters - steps])
    residuals = problem.residuals(trials[None], problem.data(1))[0]
    slopes = (residuals[1:] - residuals[0]) / 1e-6
    leverage = np.vecdot(slopes.T, np.linalg.pinv(slopes, rcond=1e-7))
    index, _ = np.nonzero(np.isfinite(problem.indices.observed.T))
    count = np.bincount(index)
    used = 1 + np.bincount(index, leverage[: index.size])
    return np.sqrt(count / np.maximum(count - used, 1))


def _resampled(
    fit: AspmFit, problem: Problem, replicates: int, block: int, rng: np.random.Generator
) -> Data:
    data = problem.data(replicates)
    for i, scale in enumerate(_inflation(problem, fit._parameters)):
        residuals = fit.residuals.iloc[:, i].to_numpy()
        seen = np.isfinite(residuals)
        count = seen.sum()
        firsts = rng.integers(count, size=(replicates, -(-count // block), 1))
        picks = (firsts + np.arange(block)).reshape(replicates, -1)[:, :count] % count
        data.log_index[:, i, seen] += scale * residuals[seen][picks] - residuals[seen]
    data.centre[:] = problem.innovations(fit._parameters) + rng.standard_normal(data.centre.shape)
    return data


def _gather(fit: AspmFit, parameters: FloatArray, converged: BoolArray) -> AspmBootstrap:
    problem, model = fit._problem, fit._problem.model
    r0, h, deviations = problem.unpack(parameters)
    past = problem.history(parameters)
    ssb, f, ssb0 = np.stack(past.ssb, axis=-1), np.stack(past.f, axis=1), model.ssb0(r0)
    best = msy_per_recruit(model, combined_selectivity(model, f)[:, -1], h)
    estimates = {
        "ssb0": ssb0,
        **({"steepness": h} if problem.steepness is None else {}),
        "msy": r0 * best.catch,
        "ssb_msy": r0 * best.ssb,
        "depletion": ssb[:, -1] / ssb0,
        "ssb_over_ssbmsy": ssb[:, -1] / (r0 * best.ssb),
        "f_over_fmsy": f[:, -1].sum(axis=-1) / best.f,
        "converged": converged,
    }
    before = np.hstack([np.tile(ssb0[:, None], model.lag), ssb])
    future = OperatingModel(
        replace(model.stock, selectivity={j: model.selectivity_of[j][-1] for j in model.fleets}),
        h if problem.steepness is None else problem.steepness,
        r0,
        past.numbers[-1],
        shares=dict(zip(model.fleets, shares(model, fit.f_by_fleet.to_numpy())[-1], strict=True)),
        first_year=int(model.years[-1]) + 1,
        recruitment=Noise(problem.sigma_r, problem.rho),
        recruited=False,
        # Noise takes off sigma^2 / 2 and the fit does not, so this is the same year class.
        last_deviation=deviations[:, -1] + problem.sigma_r**2 / 2 if problem.sigma_r else None,
        recruitment_lag=model.lag,
        previous_ssb=before[:, -model.lag :],
        fishing=model.fishing,
    )
    table = pd.DataFrame(estimates).rename_axis("replicate")
    return AspmBootstrap(fit, table, pd.DataFrame(ssb.T, fit.trajectory.index, table.index), future)


def bootstrap(
    fit: AspmFit, replicates: int = 200, *, block: int = 1, seed: Seed = None
) -> AspmBootstrap:
    """Refit the model to data that might as easily have been observed.

    Each replicate's index is the fitted one with its own residuals reshuffled, drawn with
    replacement and scaled up for the degrees of freedom that the fit used. In a stochastic model
    the penalty on recruitment counts as data too: it is centred on the fitted deviations plus
    fresh noise, so a year class that no index has seen stays as uncertain as ``sigma_r`` says.

    Everything that the fit was given stays fixed, as do the indices' weights. The intervals
    therefore show noise in the data, and nothing of wrong assumptions.

    Parameters
    ----------
    replicates
        How many refits.
    block
        Draw residuals in runs of this many consecutive observations, wrapping round at the end.
        Use about 5 if :func:`runs_test` finds that they are not random.

    Examples
    --------
    >>> from thunnus.aspm import fit_aspm
    >>> from thunnus.population import Stock
    >>> stock = Stock([1, 2, 3], [1, 3, 5], [0, 0.5, 1], 0.3, [0.2, 1, 1])
    >>> catch = pd.Series([500, 1500, 2500, 2500, 1500, 800, 500, 500], index=range(2001, 2009))
    >>> cpue = pd.Series([1.0, 0.97, 0.72, 0.61, 0.48, 0.56, 0.57, 0.69], index=catch.index)
    >>> replicates = bootstrap(fit_aspm(stock, catch, cpue), 100, seed=1)
    >>> replicates.summary().loc["msy"].round(-2).to_dict()
    {'estimate': 1400.0, 'lower': 1300.0, 'median': 1400.0, 'upper': 1500.0}
    """
    _checks.instance("fit", fit, AspmFit)
    replicates = _checks.integer("replicates", replicates, at_least=2)
    _checks.size(
        "The numbers held (replicates x years x ages)",
        2 * replicates * fit.numbers.size,
        limits.MAX_ARRAY_CELLS,
    )
    shortest = int(fit.observed.count().min())
    block = _checks.integer("block (under half the shortest index)", block, at_most=shortest // 2)
    problem = fit._problem.with_sigma(fit.sigma.to_numpy())
    data = _resampled(fit, problem, replicates, block, _checks.generator(seed))
    ends = problem.minimise(np.tile(fit._parameters, (replicates, 1)), data, tolerance=_TOLERANCE)
    converged = ends.converged & ~ends.at_bound[:, 0]
    if not converged.all():
        _checks.warn(
            f"{np.sum(~converged)} of {replicates} replicates found no minimum, "
            f"{ends.at_bound[:, 0].sum()} of them because the stock's size ran to a bound. They "
            "are kept, and marked in estimates.converged. If they are many, the data do not "
            "determine the size: see profile(fit).",
            FitWarning,
        )
    return _gather(fit, ends.parameters, converged)
