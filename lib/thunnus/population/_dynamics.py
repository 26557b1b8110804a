"""The equations of an age-structured stock, each written once. Callers check the input."""

import numpy as np

from thunnus._types import FloatArray

KG_PER_TONNE = 1000.0
MAX_F = 5.0
"""Default cap on F: it leaves under 1% of the fully selected fish alive after a year."""


def survivorship(total_mortality: FloatArray, *, plus_group: bool) -> FloatArray:
    """Fraction of a cohort alive at the start of each age."""
    alive = np.exp(total_mortality - np.cumsum(total_mortality, axis=-1))
    if plus_group:
        alive[..., -1] /= -np.expm1(-total_mortality[..., -1])
    return alive


def mean_alive(total_mortality: FloatArray) -> FloatArray:
    """Mean number alive during a year, for each fish at its start: (1 - exp(-Z)) / Z."""
    rate = -np.maximum(total_mortality, 1e-300)
    return np.expm1(rate) / rate


def catch_at_age(numbers: FloatArray, fishing: FloatArray, total: FloatArray) -> FloatArray:
    """Baranov's catch equation, in numbers, from fishing and total mortality at age."""
    return numbers * fishing * mean_alive(total)


def advance(numbers: FloatArray, total_mortality: FloatArray, *, plus_group: bool) -> FloatArray:
    """Numbers a year later and a year older. The first age is zero, ready for its recruits."""
    survivors = numbers * np.exp(-total_mortality)
    older = np.empty_like(survivors)
    older[..., 0] = 0.0
    older[..., 1:] = survivors[..., :-1]
    if plus_group:
        older[..., -1] += survivors[..., -1]
    return older


def pulse_biomass(numbers: FloatArray, weight: FloatArray, natural: FloatArray) -> FloatArray:
    """Biomass at each age at mid-year, just before a pulse of fishing takes a fraction of it."""
    return numbers * (weight * np.exp(-natural / 2))


def pulse_mortality(fraction_taken: FloatArray) -> FloatArray:
    """The fishing mortality that leaves as many survivors as a pulse taking this fraction."""
    return -np.log1p(-fraction_taken)


def alpha_beta(
    steepness: FloatArray | float, r0: FloatArray | float, ssb0: FloatArray | float
) -> tuple[FloatArray, FloatArray]:
    """Beverton-Holt's alpha and beta, from steepness and the unfished state."""
    h = np.asarray(steepness)
    return 4 * h * r0 / (5 * h - 1), ssb0 * (1 - h) / (5 * h - 1)


def beverton_holt(ssb: FloatArray, alpha: FloatArray, beta: FloatArray) -> FloatArray:
    """Recruits from spawning biomass: alpha S / (beta + S)."""
    return alpha * ssb / np.maximum(beta + ssb, 1e-300)


def equilibrium_recruits(
    ssb_per_recruit: FloatArray, alpha: FloatArray, beta: FloatArray
) -> FloatArray:
    """Where Beverton-Holt's curve crosses the replacement line; zero if the stock collapses."""
    return np.maximum(alpha - beta / np.maximum(ssb_per_recruit, 1e-200), 0.0)


def autocorrelated(innovations: FloatArray, rho: float, before: FloatArray | float) -> FloatArray:
    """The AR(1) series e[y] = rho e[y - 1] + innovations[y], along the last axis."""
    series = np.empty_like(innovations)
    for year in range(innovations.shape[-1]):
        before = series[..., year] = rho * before + innovations[..., year]
    return series
