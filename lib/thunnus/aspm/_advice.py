"""From a bootstrap to catch advice, through the harvest strategies' projections."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from thunnus import _checks, limits
from thunnus._types import FloatArray, IntArray, Seed
from thunnus.aspm._bootstrap import AspmBootstrap, kobe_quadrants
from thunnus.errors import FitWarning
from thunnus.strategies import ConstantCatch, Noise, project

Event = Literal["overfished", "overfishing", "green"]
_MULTIPLES = np.arange(0.6, 1.41, 0.1)


@dataclass(frozen=True, eq=False)
class CatchProjection:
    """The futures of a stock under each of several constant catches.

    Attributes
    ----------
    catches, years
        The catch limits in tonnes, and the years projected.
    ssb_over_ssbmsy, f_over_fmsy, catch_taken
        Arrays with shape (catches, runs, years). Each run has its own reference points. The catch
        taken falls below the limit where the stock cannot supply it.
    """

    catches: FloatArray
    years: IntArray
    ssb_over_ssbmsy: FloatArray = field(repr=False)
    f_over_fmsy: FloatArray = field(repr=False)
    catch_taken: FloatArray = field(repr=False)

    def _table(self, values: FloatArray) -> pd.DataFrame:
        whole = (self.catches == self.catches.round()).all()
        catches = pd.Index(self.catches.astype(int) if whole else self.catches, name="catch")
        return pd.DataFrame(values, catches, pd.Index(self.years, name="year"))

    def kobe_matrix(self, event: Event = "green") -> pd.DataFrame:
        """A Kobe II strategy matrix: the probability of an event, by catch and year.

        ``"overfished"`` is spawning biomass below its MSY level, ``"overfishing"`` is F above its
        MSY level, and ``"green"`` is neither.
        """
        quadrant = kobe_quadrants(self.ssb_over_ssbmsy, self.f_over_fmsy)
        events = {
            "green": quadrant["green"],
            "overfished": quadrant["yellow"] | quadrant["red"],
            "overfishing": quadrant["orange"] | quadrant["red"],
        }
        return self._table(events[_checks.choice("event", event, events)].mean(axis=1))

    def quantile(self, fraction: float) -> pd.DataFrame:
        """The spawning biomass, over its MSY level, that this fraction of runs fall below."""
        fraction = _checks.number("fraction", fraction, at_least=0, at_most=1)
        return self._table(np.quantile(self.ssb_over_ssbmsy, fraction, axis=1))

    def summary(self) -> pd.DataFrame:
        """For each catch, the median stock and the probability of each event in the last year."""
        tables = {
            "ssb_over_ssbmsy": self.quantile(0.5),
            "overfished": self.kobe_matrix("overfished"),
            "overfishing": self.kobe_matrix("overfishing"),
            "green": self.kobe_matrix("green"),
        }
        return pd.DataFrame({name: table.iloc[:, -1] for name, table in tables.items()})


class _Futures:
    """A bootstrap's replicates, each repeated with the same recruitment for every catch."""

    def __init__(
        self, replicates: AspmBootstrap, runs: int, sigma_r: float | None, seed: Seed
    ) -> None:
        model = _checks.instance("replicates", replicates, AspmBootstrap).operating_model
        count = len(replicates.estimates)
        runs = _checks.integer("runs", runs, at_most=limits.MAX_GRID_POINTS // 100)
        if sigma_r is not None:
            sigma = _checks.number("sigma_r", sigma_r, at_least=0, at_most=3)
            model = replace(model, recruitment=Noise(sigma, model.recruitment.rho))
        copies = -(-runs // count) if model.recruitment.sigma else 1
        each = np.repeat(np.arange(count), copies)
        by_run: dict[str, Any] = {
            name: np.asarray(getattr(model, name))[each]
            for name in ("steepness", "r0", "numbers", "last_deviation", "previous_ssb")
            if np.ndim(getattr(model, name))
        }
        best = model.msy()
        self.model, self.runs = replace(model, **by_run), each.size
        self.ssb_msy, self.f_msy = best.ssb[each, None], best.f[each, None]
        self.seed = int(_checks.generator(seed).integers(2**63))

    def under(self, catches: FloatArray, years: int) -> CatchProjection:
        series = np.empty((3, len(catches), self.runs, years))
        for i, catch in enumerate(catches):
            future = project(self.model, ConstantCatch(catch), years=years, seed=self.seed)
            series[:, i] = future.ssb / self.ssb_msy, future.f / self.f_msy, future.catch
        return CatchProjection(catches, future.years, *series)


def project_catches(
    replicates: AspmBootstrap,
    catches: ArrayLike | None = None,
    *,
    years: int = 10,
    runs: int = 1000,
    sigma_r: float | None = None,
    seed: Seed = None,
) -> CatchProjection:
    """Carry every bootstrap replicate forward under each of several constant catches.

    The work is done by :func:`thunnus.strategies.project`. Recruitment carries on from each
    replicate's last deviation, and its long-run mean is on the stock-recruit curve, as MSY assumes.
    Every catch meets the same recruitments.

    Parameters
    ----------
    catches
        Tonnes a year, from the year after the fit. By default, 60% to 140% of the mean of the last
        three years with a catch, to three figures.
    years
        How many years to project.
    runs
        Each replicate is given as many futures as it takes to make at least this many runs, or
        just one if recruitment does not vary.
    sigma_r
        SD of future log recruitment, if not the fit's. Give it after a deterministic fit, whose
        risks otherwise leave out bad years of recruitment.

    Examples
    --------
    >>> from thunnus.aspm import bootstrap, fit_aspm
    >>> from thunnus.population import Stock
    >>> stock = Stock([1, 2, 3], [1, 3, 5], [0, 0.5, 1], 0.3, [0.2, 1, 1])
    >>> catch = pd.Series([500, 1500, 2500, 2500, 1500, 800, 500, 500], index=range(2001, 2009))
    >>> cpue = pd.Series([1.0, 0.97, 0.72, 0.61, 0.48, 0.56, 0.57, 0.69], index=catch.index)
    >>> replicates = bootstrap(fit_aspm(stock, catch, cpue), 100, seed=1)
    >>> future = project_catches(replicates, [1200, 1500, 1800], sigma_r=0.4, seed=1)
    >>> future.kobe_matrix("overfished")[2018].round(1).tolist()
    [0.0, 0.3, 0.7]
    """
    futures = _Futures(replicates, runs, sigma_r, seed)
    if catches is None:
        past = replicates.fit.trajectory["catch"]
        recent = past[past > 0].iloc[-3:].mean()
        catches = [float(f"{recent * multiple:.3g}") for multiple in _MULTIPLES]
    tonnes = np.unique(_checks.array("catches", catches, at_least=0))
    years = _checks.integer("years (how many to project)", years, at_most=1000)
    cells = 3 * tonnes.size * futures.runs * years
    _checks.size("The numbers held (catches x runs x years)", cells, limits.MAX_ARRAY_CELLS)
    return futures.under(tonnes, years)


def catch_for_risk(
    replicates: AspmBootstrap,
    risk: float,
    *,
    year: int,
    runs: int = 1000,
    sigma_r: float | None = None,
    seed: Seed = None,
) -> float:
    """The largest constant catch, in tonnes, that keeps the risk of an overfished stock in bounds.

    It is found by bisection. If there is none, the answer is NaN, with a warning.

    Parameters
    ----------
    risk
        The highest acceptable probability that spawning biomass is below its MSY level.
    year
        The year in which that is judged: at least two after the fit's last, so that a catch has
        had time to act.
    runs, sigma_r, seed
        As for :func:`project_catches`. Given the same, a projection that ends in ``year`` has the
        same runs.

    Examples
    --------
    >>> from thunnus.aspm import bootstrap, fit_aspm
    >>> from thunnus.population import Stock
    >>> stock = Stock([1, 2, 3], [1, 3, 5], [0, 0.5, 1], 0.3, [0.2, 1, 1])
    >>> catch = pd.Series([500, 1500, 2500, 2500, 1500, 800, 500, 500], index=range(2001, 2009))
    >>> cpue = pd.Series([1.0, 0.97, 0.72, 0.61, 0.48, 0.56, 0.57, 0.69], index=catch.index)
    >>> replicates = bootstrap(fit_aspm(stock, catch, cpue), 100, seed=1)
    >>> round(catch_for_risk(replicates, 0.2, year=2018, sigma_r=0.4, seed=1), -2)
    1400.0
    """
    futures = _Futures(replicates, runs, sigma_r, seed)
    risk = _checks.number("risk (0.4 for 40%)", risk, at_least=0, below=1)
    first = futures.model.first_year
    years = _checks.integer("year", year, at_least=first + 1, at_most=first + 999) - first + 1

    def risk_of(catch: float) -> float:
        return futures.under(np.array([catch]), years).kobe_matrix("overfished").iloc[0, -1]

    low, high = 0.0, 1000 * float(replicates.estimates["msy"].max())
    if (unfished := risk_of(low)) > risk:
        advice = f"Even with no catch the risk in {year} is {unfished:.0%}"
    elif risk_of(high) <= risk:
        advice = f"No catch, however large, brings the risk in {year} above {risk:.0%}"
    else:
        while high - low > 1e-4 * high:
            middle = (low + high) / 2 if low else high / 8
            low, high = (middle, high) if risk_of(middle) <= risk else (low, middle)
        return low
    _checks.warn(f"{advice}. Choose a later year, or another risk.", FitWarning)
    return np.nan
