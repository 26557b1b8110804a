"""The production models, on plain arrays with the year as the last axis."""

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from thunnus import _checks
from thunnus._types import FloatArray

_SHAPES = {"schaefer": 2.0, "fox": 1.0}
MODELS = tuple(_SHAPES)


def shape_of(model: str | float) -> float:
    """Pella and Tomlinson's m, which is 2 in Schaefer's model and tends to 1 in Fox's."""
    if isinstance(model, str):
        return _SHAPES[_checks.choice("model, unless a number,", model, MODELS)]
    return _checks.number("model (the shape m)", model, at_least=0.2, at_most=10)


def surplus_rate(log_depletion: FloatArray, shape: float) -> FloatArray:
    """Surplus production over r times biomass, for any shape, from the log of biomass over K."""
    return -log_depletion if shape == 1 else np.expm1((shape - 1) * log_depletion) / (1 - shape)


def bmsy_fraction(shape: float) -> float:
    """Biomass at MSY over K, for any shape."""
    return float(np.exp(-1) if shape == 1 else shape ** (1 / (1 - shape)))


BMSY_FRACTION = {model: bmsy_fraction(shape) for model, shape in _SHAPES.items()}
MSY_PER_RK = {model: BMSY_FRACTION[model] / shape for model, shape in _SHAPES.items()}
"""MSY divided by the product of r and carrying capacity."""


def depletion_path(
    model: str, r: ArrayLike, k: ArrayLike, first: ArrayLike, catch: FloatArray
) -> FloatArray:
    """Biomass over ``k`` at the start of each year of catch, and of the year after.

    It is NaN from the year in which the catch exhausts the stock.
    """
    r, k = np.asarray(r), np.asarray(k)
    shape = np.broadcast(r, k, first, np.empty(catch.shape[:-1])).shape
    path = np.empty((catch.shape[-1] + 1, *shape))
    by_year = path.transpose(*range(1, path.ndim), 0)
    with np.errstate(all="ignore"):
        # Small batches spend their time calling NumPy, so the loop has few calls, on flat rows.
        # Each row holds the catch that leads to it until the loop gets there.
        path[0], by_year[..., 1:] = first, catch / k[..., None]
        rates = np.full(shape, r).ravel()
        ones = np.ones(rates.size)
        for now, later in pairwise(path.reshape(len(path), -1)):
            room = ones - now if model == "schaefer" else -np.log(now)
            np.subtract(now + rates * now * room, later, later)
        path[~(path > 0)] = np.nan
    # Contiguous years give every run the same order of summation, whatever the size of its batch.
    return np.ascontiguousarray(by_year)


def equilibrium_cpue(model: str, intercept: float, slope: float, effort: FloatArray) -> FloatArray:
    """The catch rate at which a stock settles under a constant effort."""
    line = intercept + slope * effort
    return np.maximum(line, 0) if model == "schaefer" else np.exp(line)
