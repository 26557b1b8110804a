"""The error models. Each is made of one or two parts, whose effects on catch rate multiply."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar
from statsmodels.genmod import families

from thunnus import _checks
from thunnus._types import BoolArray, FloatArray, IntArray
from thunnus.cpue._design import Design
from thunnus.cpue._linear import Basis, Linear, fit_cells
from thunnus.errors import FitWarning, InputError

_ITERATIONS = 100
_RUNAWAY_LOGIT = 14
_LOG_DISPERSION = np.log([1e-6, 1e3])


@dataclass(frozen=True, eq=False)
class Part:
    """One fitted model.

    ``sizes`` counts the records that it used in each cell. ``residuals`` has an entry for every
    record, NaN if unused. ``df_residual`` is infinite where the variance is not estimated.
    """

    linear: Linear
    sizes: IntArray
    residuals: FloatArray
    log_likelihood: float
    parameters: int
    variance: float = 1.0
    df_residual: float = np.inf
    dispersion: float = np.nan


def _basis(design: Design, used: BoolArray) -> tuple[Basis, IntArray]:
    sizes = np.bincount(design.layout.cell[used], minlength=len(design.layout.sizes))
    basis = Basis.of(design, sizes > 0)
    if used.sum() <= basis.rank:
        raise InputError(
            f"{used.sum()} usable records cannot determine {basis.rank} coefficients and their "
            "errors. Use fewer terms or coarser classes, or more records."
        )
    return basis, sizes


def _require_catch(design: Design, caught: BoolArray, interactions: bool) -> None:
    """Refuse a level with records but no catch, whose effect on the log scale is infinite."""
    layout = design.layout
    sizes = np.bincount(layout.cell[caught], minlength=len(layout.sizes))
    tables = map(layout.factors, design.terms) if interactions else zip(layout.levels)
    for factors in tables:
        barren = (layout.counts(factors) > 0) & (layout.counts(factors, sizes) == 0)
        if barren.any():
            places = [f"({place})" for place in layout.describe(factors, barren)]
            raise InputError(
                f"Nothing was caught in {_checks.listing(places)}, so this family cannot estimate "
                "a catch rate there. Merge those with their neighbours, leave out their rows, or "
                "use family='lognormal'."
            )


def normal(design: Design, response: FloatArray) -> Part:
    """Least squares on the records whose response is not NaN."""
    used = ~np.isnan(response)
    basis, sizes = _basis(design, used)
    if np.ptp(response[used]) < 1e-12:
        raise InputError("The catch rate is the same in every record: there is nothing to explain.")
    linear = fit_cells(design, basis, np.nan_to_num(response), used.astype(float))
    residuals = response - linear.predicted
    count, squares = int(used.sum()), max(float(np.nansum(residuals**2)), 1e-300)
    log_likelihood = -count / 2 * (np.log(2 * np.pi * squares / count) + 1)
    df = count - basis.rank
    return Part(linear, sizes, residuals, log_likelihood, basis.rank, squares / df, df)


def _reweighted(
    design: Design,
    basis: Basis,
    response: FloatArray,
    family: families.Family,
    *,
    offset: FloatArray | float = 0.0,
    weights: FloatArray | float = 1.0,
    update: Callable[[FloatArray], families.Family] | None = None,
    limit: float = np.inf,
) -> tuple[Linear, FloatArray, families.Family] | None:
    """Iteratively reweighted least squares, or None if the fit runs past ``limit`` or on and on.

    The steps are Newton's, halved until they gain: Fisher's scoring swings for ever when a few
    catches are extreme. ``update`` refits the family's dispersion after each.
    """

    def solve(predictor: FloatArray, newton: bool) -> Linear:
        mean = family.link.inverse(predictor)
        alpha = getattr(family, "alpha", 0) * newton
        curvature = (1 + alpha * response) / (1 + alpha * mean)  # observed over expected
        working = predictor - offset + (response - mean) * family.link.deriv(mean) / curvature
        return fit_cells(design, basis, working, weights * family.weights(mean) * curvature)

    def deviance(predictor: FloatArray) -> float:
        with np.errstate(all="ignore"):
            return family.deviance(response, family.link.inverse(predictor), var_weights=weights)

    predictor = solve(family.link(family.starting_mu(response)), False).predicted + offset
    for _ in range(_ITERATIONS):
        step = solve(predictor, True).predicted + offset - predictor
        settled, before = np.abs(step).max() < 1e-6, deviance(predictor)
        while np.abs(step).max() > 0.01 and not deviance(predictor + step) <= before:
            step /= 2
        predictor = predictor + step
        if np.abs(predictor).max() > limit:
            return None
        if settled:
            return solve(predictor, False), family.link.inverse(predictor), family
        family = update(family.link.inverse(predictor)) if update else family
    return None


def negative_binomial(design: Design, catch: FloatArray, effort: FloatArray) -> Part:
    """Counts with a log link, log effort as offset, and variance mean + dispersion * mean**2."""
    _require_catch(design, catch > 0, interactions=True)
    basis, sizes = _basis(design, np.ones(len(catch), dtype=bool))

    def likeliest(mean: FloatArray) -> families.Family:
        def cost(log_alpha: float) -> float:
            return -families.NegativeBinomial(alpha=np.exp(log_alpha)).loglike(catch, mean)

        found = minimize_scalar(cost, bounds=_LOG_DISPERSION, method="bounded")
        return families.NegativeBinomial(alpha=np.exp(found.x))

    first = families.NegativeBinomial(alpha=1.0)
    fit = _reweighted(
        design, basis, catch, first, offset=np.log(effort), update=likeliest, limit=100
    )
    if fit is None:
        raise InputError(
            "The negative binomial fit did not converge: some combination of levels has almost "
            "no catch. Merge sparse levels, use fewer terms, or use family='lognormal'."
        )
    linear, mean, family = fit
    log_likelihood = family.loglike(catch, mean)
    residuals = family.resid_dev(catch, mean)
    return Part(linear, sizes, residuals, log_likelihood, basis.rank + 1, dispersion=family.alpha)


def delta_lognormal(design: Design, cpue: FloatArray) -> tuple[Part, Part]:
    """The log of the positive catch rates, and a logistic model of whether there was a catch."""
    caught = cpue > 0
    if caught.all():
        raise InputError(
            "No catch is zero, so there is nothing for a delta model to add. "
            "Use family='lognormal' with constant=0."
        )
    _require_catch(design, caught, interactions=False)
    positive = normal(design, np.log(np.where(caught, cpue, np.nan)))
    basis, sizes = _basis(design, np.ones(len(cpue), dtype=bool))
    present, binomial = caught.astype(float), families.Binomial()
    fit = _reweighted(design, basis, present, binomial, limit=_RUNAWAY_LOGIT)
    if fit is None:
        _checks.warn(
            "Some levels have no zero catches, or only zeros, so their odds of a catch are "
            f"infinite. To keep them finite, {basis.rank} imaginary records (one a coefficient) "
            "with the overall share of zeros were spread evenly over the cells.",
            FitWarning,
        )
        extra = (basis.rank / len(sizes) / sizes)[design.layout.cell]
        shrunk = (present + extra * present.mean()) / (1 + extra)
        fit = _reweighted(design, basis, shrunk, binomial, weights=1 + extra)
    if fit is None:
        raise InputError("The model of zero catches did not converge. Use fewer terms.")
    linear, mean, _ = fit
    log_likelihood = float(np.log(np.where(caught, mean, 1 - mean)).sum())
    return positive, Part(linear, sizes, present - mean, log_likelihood, basis.rank)
