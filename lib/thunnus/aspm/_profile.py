"""What each source of information says about the stock's size."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from thunnus import _checks
from thunnus.aspm._fit import SUPPORT, AspmFit
from thunnus.aspm._model import combined_selectivity, msy_per_recruit
from thunnus.errors import FitWarning

_MULTIPLES = (0.5, 0.6, 0.7, 0.8, 0.88, 0.95, 1.05, 1.13, 1.3, 1.5, 1.8, 2.2, 3, 4)


@dataclass(frozen=True, eq=False)
class Profile:
    """A likelihood profile. Its tables are indexed by unfished spawning biomass in tonnes.

    Attributes
    ----------
    nll
        The negative log-likelihood of each index, the penalties on ``recruitment`` and on ``catch``
        left untaken, and their ``total``.
    status
        MSY, and the last year's depletion, for the best fit at each size.
    interval
        The sizes at which the total is 1.92 above its least: a rough 95% interval, interpolated.
        An end that lies beyond the sizes tried is NaN.
    """

    nll: pd.DataFrame = field(repr=False)
    status: pd.DataFrame = field(repr=False)
    interval: tuple[float, float]

    def summary(self) -> pd.DataFrame:
        """MSY and depletion at each size, with each component's rise above its own least."""
        return self.status.join(self.nll - self.nll.min())


def _interval(total: pd.Series) -> tuple[float, float]:
    # The root of the rise is nearly straight in log size, so it interpolates well.
    size, root = np.log(total.index.to_numpy()), np.sqrt((total - total.min()).to_numpy())
    inside = np.flatnonzero(root <= np.sqrt(SUPPORT))
    ends = [
        np.exp(np.interp(np.sqrt(SUPPORT), root[pair], size[pair]))
        if 0 <= pair[1] < len(size)
        else np.nan
        for pair in ([inside[0], inside[0] - 1], [inside[-1], inside[-1] + 1])
    ]
    return float(ends[0]), float(ends[1])


def profile(fit: AspmFit, ssb0: ArrayLike | None = None) -> Profile:
    """Hold the stock at each of several sizes, refit the rest, and split the likelihood by source.

    Indices whose curves are lowest at different sizes are in conflict, and the estimate is then a
    compromise that their weights decide.

    Parameters
    ----------
    ssb0
        Unfished spawning biomasses to try, in tonnes: by default 15, from 0.5 to 4 times the
        estimate. The estimate is always among them.

    Examples
    --------
    >>> from thunnus.aspm import fit_aspm
    >>> from thunnus.population import Stock
    >>> stock = Stock([1, 2, 3], [1, 3, 5], [0, 0.5, 1], 0.3, [0.2, 1, 1])
    >>> catch = pd.Series([500, 1500, 2500, 2500, 1500, 800, 500, 500], index=range(2001, 2009))
    >>> cpue = pd.Series([1.0, 0.97, 0.72, 0.61, 0.48, 0.56, 0.57, 0.69], index=catch.index)
    >>> [round(end, -2) for end in profile(fit_aspm(stock, catch, cpue)).interval]
    [10500.0, 13600.0]
    """
    problem = _checks.instance("fit", fit, AspmFit)._problem
    if ssb0 is None:
        multiples = np.array(_MULTIPLES)
    else:
        multiples = _checks.array("ssb0", ssb0, above=0).ravel() / fit.ssb0
    _checks.size("The number of sizes in ssb0", multiples.size, 1000)
    multiples = np.unique(np.append(multiples, 1.0))
    starts = np.tile(fit._parameters, (multiples.size, 1))
    starts[:, 0] += np.log(multiples)
    ends = problem.minimise(starts, problem.data(len(starts)), hold_size=True, tolerance=1e-7)

    sizes = pd.Index(fit.ssb0 * multiples, name="ssb0")
    nll = pd.DataFrame(problem.components(ends.parameters), sizes, fit.components.index)
    nll["total"] = nll.sum(axis=1)
    stuck = ~ends.converged & (nll["catch"] < SUPPORT)
    if stuck.any():
        _checks.warn(
            f"The refit did not converge at ssb0 = {_checks.listing(sizes[stuck])}, so the profile "
            "may be too high there.",
            FitWarning,
        )
    if problem.r0 is None and nll["total"].min() < fit.nll - 0.01:
        _checks.warn(
            f"The profile found a better fit at ssb0 = {nll['total'].idxmin():g}. Fit again with "
            "more starts.",
            FitWarning,
        )
    r0, h, _ = problem.unpack(ends.parameters)
    past = problem.history(ends.parameters)
    selectivity = combined_selectivity(problem.model, np.stack(past.f, axis=1))[:, -1]
    status = {
        "msy": r0 * msy_per_recruit(problem.model, selectivity, h).catch,
        "depletion": past.ssb[-1] / sizes.to_numpy(),
    }
    return Profile(nll, pd.DataFrame(status, sizes), _interval(nll["total"]))
