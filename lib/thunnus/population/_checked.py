"""The core's equations for direct use, with their input checked."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from thunnus import _checks
from thunnus._types import FloatArray
from thunnus.errors import FitWarning, InputError
from thunnus.population import _dynamics
from thunnus.population._dynamics import KG_PER_TONNE, MAX_F
from thunnus.population._solve import solve_f
from thunnus.population._stock import Stock


def survivorship(total_mortality: ArrayLike, *, plus_group: bool) -> FloatArray:
    r"""Fraction of a cohort alive at the start of each age (the last axis).

    :math:`l_{a+1} = l_a e^{-Z_a}`. A plus group is divided by :math:`1 - e^{-Z}`, to hold all
    older fish.

    Examples
    --------
    >>> survivorship([0.5, 0.5, 0.5], plus_group=False).round(3)
    array([1.   , 0.607, 0.368])
    """
    total = np.atleast_1d(_checks.array("total_mortality", total_mortality, at_least=0))
    if plus_group:
        _checks.array("total_mortality in the plus group", total[..., -1], above=0)
    return _dynamics.survivorship(total, plus_group=plus_group)


def catch_at_age(
    numbers: ArrayLike, fishing_mortality: ArrayLike, natural_mortality: ArrayLike
) -> FloatArray:
    r"""Number caught in a year, by Baranov's equation :math:`C = N \frac{F}{Z} (1 - e^{-Z})`.

    Examples
    --------
    >>> round(float(catch_at_age(1000, fishing_mortality=0.3, natural_mortality=0.2)))
    236
    """
    n = _checks.array("numbers", numbers, at_least=0)
    f = _checks.array("fishing_mortality", fishing_mortality, at_least=0)
    m = _checks.array("natural_mortality", natural_mortality, at_least=0)
    _checks.broadcast(numbers=n, fishing_mortality=f, natural_mortality=m)
    return _dynamics.catch_at_age(n, f, f + m)


def f_for_catch(
    stock: Stock,
    numbers: ArrayLike,
    catch: ArrayLike,
    *,
    shares: Mapping[str, float] | None = None,
    max_f: float = MAX_F,
) -> FloatArray:
    """The fully selected F that takes a catch in tonnes from these numbers at age.

    Where even ``max_f`` takes less, the answer is ``max_f``, with a warning.

    Examples
    --------
    >>> stock = Stock([1, 2, 3], [1, 3, 5], [0, 0.5, 1], 0.3, [0.2, 1, 1])
    >>> round(float(f_for_catch(stock, [1e6, 6e5, 5e5], catch=1000)), 3)
    0.293
    """
    _checks.instance("stock", stock, Stock)
    n = _checks.array("numbers", numbers, at_least=0)
    if n.shape[-1:] != stock.ages.shape:
        raise InputError(f"numbers must have one value for each of the {stock.ages.size} ages.")
    tonnes = _checks.array("catch", catch, at_least=0)
    _checks.broadcast(catch=tonnes, numbers=n[..., 0])
    cap = _checks.number("max_f", max_f, above=0)
    biomass = n * stock.weight_in_catch / KG_PER_TONNE
    f = solve_f(tonnes, biomass, stock.combined_selectivity(shares), stock.natural_mortality, cap)
    if np.any(f >= cap):
        _checks.warn(
            f"{np.sum(f >= cap)} of {np.size(f)} catches cannot be taken with F at most {cap:g}. "
            "Check that catch is in tonnes and weight in kg.",
            FitWarning,
        )
    return f[()]


def beverton_holt_alpha_beta(
    steepness: ArrayLike, r0: ArrayLike, ssb0: ArrayLike
) -> tuple[FloatArray, FloatArray]:
    r"""The curve's other form: :math:`\alpha = 4hR_0/(5h-1)`, :math:`\beta = S_0(1-h)/(5h-1)`.

    Examples
    --------
    >>> [round(float(x)) for x in beverton_holt_alpha_beta(0.6, r0=1000, ssb0=500)]
    [1200, 100]
    """
    h = _checks.steepness(steepness)
    recruits, spawners = _checks.array("r0", r0, above=0), _checks.array("ssb0", ssb0, above=0)
    _checks.broadcast(steepness=h, r0=recruits, ssb0=spawners)
    return _dynamics.alpha_beta(h, recruits, spawners)


def beverton_holt(
    ssb: ArrayLike,
    *,
    steepness: ArrayLike | None = None,
    r0: ArrayLike | None = None,
    ssb0: ArrayLike | None = None,
    alpha: ArrayLike | None = None,
    beta: ArrayLike | None = None,
) -> FloatArray:
    r"""Recruits from spawning biomass, :math:`R = \alpha S / (\beta + S)`.

    Give either ``steepness``, ``r0`` and ``ssb0``, or ``alpha`` and ``beta``.

    Examples
    --------
    >>> beverton_holt([100, 500], steepness=0.6, r0=1000, ssb0=500).round()
    array([ 600., 1000.])
    """
    by_steepness = [x is not None for x in (steepness, r0, ssb0)]
    if steepness is not None and r0 is not None and ssb0 is not None and alpha is beta is None:
        a, b = beverton_holt_alpha_beta(steepness, r0, ssb0)
    elif alpha is not None and beta is not None and not any(by_steepness):
        a, b = _checks.array("alpha", alpha, above=0), _checks.array("beta", beta, at_least=0)
    else:
        raise InputError("Give either steepness, r0 and ssb0, or alpha and beta.")
    spawners = _checks.array("ssb", ssb, at_least=0)
    _checks.broadcast(ssb=spawners, alpha=a, beta=b)
    return _dynamics.beverton_holt(spawners, a, b)
