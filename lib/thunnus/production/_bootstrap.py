"""Uncertainty in a dynamic fit, from refits to resampled residuals."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from thunnus import _checks, limits
from thunnus._types import FloatArray
from thunnus.production._batch import DynamicBatch
from thunnus.production._model import BMSY_FRACTION, depletion_path

if TYPE_CHECKING:
    from thunnus.production._dynamic import DynamicFit


def quantities(batch: DynamicBatch, last_catch: float) -> pd.DataFrame:
    """What is reported of each fit. Status is that of the last year of catch."""
    last = batch.biomass[:, -2]
    return pd.DataFrame(
        {
            "r": batch.r,
            "k": batch.k,
            "msy": batch.msy,
            "b_over_bmsy": last / batch.b_msy,
            "f_over_fmsy": last_catch / last / batch.f_msy,
        }
    )


def resample(
    predicted: FloatArray, residuals: FloatArray, width: int, count: int, rng: np.random.Generator
) -> FloatArray:
    """New indices (count, indices, years). Each keeps its gaps and draws on its own residuals."""
    indices = np.full((count, *predicted.shape), np.nan)
    for number, errors in enumerate(residuals):
        seen = np.isfinite(errors)
        # Residuals are smaller than errors, by the share of the data that the fit used up.
        pool = errors[seen] * np.sqrt(seen.sum() / (seen.sum() - 1 - width / len(residuals)))
        draws = rng.choice(pool, (count, seen.sum()))
        indices[:, number, seen] = predicted[number, seen] * np.exp(draws)
    return indices


@dataclass(frozen=True, eq=False)
class DynamicBootstrap:
    """Refits of a dynamic model, from :meth:`DynamicFit.bootstrap`.

    Attributes
    ----------
    fit
        The fit to the real data.
    estimates
        A row for each refit that converged: ``r``, ``k`` and ``msy``, ``b_over_bmsy`` and
        ``f_over_fmsy`` in the last year of catch, and whether it ended ``at_bound``.
    biomass
        Years by replicates, ending with the year after the last catch.
    failed
        The number of refits that did not converge and are left out.
    """

    fit: "DynamicFit"
    estimates: pd.DataFrame = field(repr=False)
    biomass: pd.DataFrame = field(repr=False)
    failed: int

    def summary(self, level: float = 0.8) -> pd.DataFrame:
        """Each estimate, with the replicates' median and the central fraction ``level`` of them."""
        tail = _checks.tail(level)
        table = self.estimates.drop(columns="at_bound").quantile([tail, 0.5, 1 - tail]).T
        table.columns = pd.Index(["lower", "median", "upper"])
        table.insert(0, "estimate", self.fit.summary()[table.index].iloc[0])
        return table

    def kobe_matrix(self, catches: ArrayLike, years: int = 10) -> pd.DataFrame:
        """The chance that a constant catch leaves the stock neither overfished nor overfishing.

        That is the share of replicates with biomass at or above its MSY level and harvest rate at
        or below it, with a row for each catch and a column for each future year. It allows for
        uncertainty in the parameters, but not for variation in future production.
        """
        levels = np.unique(_checks.array("catches", catches, at_least=0))
        years = _checks.integer("years (how many to project)", years, at_most=1_000)
        cells = levels.size * years * len(self.estimates)
        _checks.size("Catches times years times replicates", cells, limits.MAX_ARRAY_CELLS)
        r, k, msy = self.estimates[["r", "k", "msy"]].to_numpy().T
        future = np.broadcast_to(levels[:, None, None], (levels.size, 1, years))
        path = depletion_path(self.fit.model, r, k, self.biomass.iloc[-1].to_numpy() / k, future)
        status = path[..., :-1] / BMSY_FRACTION[self.fit.model]
        green = (status >= 1) & (future <= msy[:, None] * status)
        first, whole = self.biomass.index[-1], (levels == levels.round()).all()
        return pd.DataFrame(
            green.mean(axis=1),
            index=pd.Index(levels.astype(int) if whole else levels, name="catch"),
            columns=pd.RangeIndex(first, first + years, name="year"),
        )
