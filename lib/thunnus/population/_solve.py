"""The fishing mortality that takes a given catch."""

import numpy as np

from thunnus._types import FloatArray
from thunnus.population._dynamics import mean_alive

_TINY = 1e-200
_LAST_STEP = 3e-7
"""Newton's error is about the square of its step, so a step this small (relative) is the last."""
_ITERATIONS = 60


def _alive_and_slope(total: FloatArray) -> tuple[FloatArray, FloatArray]:
    """``mean_alive`` and its derivative by Z, using exp(-Z) = 1 - Z * alive."""
    alive = mean_alive(total)
    return alive, (1 - alive) / (total + _TINY) - alive


def solve_f(
    catch: FloatArray,
    biomass: FloatArray,
    selectivity: FloatArray,
    natural: FloatArray,
    max_f: float,
) -> FloatArray:
    """Invert the catch equation by Newton's method, for biomass at age in the units of catch.

    Catch is concave in F, so after the first step the steps rise to the answer and never
    overshoot. Where ``max_f`` cannot take the catch, the answer is ``max_f``.
    """
    exposed = biomass * selectivity
    twice_selected = exposed * selectivity
    alive, change = _alive_and_slope(natural)
    first_slope = np.vecdot(exposed, alive) + _TINY
    least = np.minimum(catch / first_slope, max_f)
    # Allowing for the curve's bend at F = 0 gives a start that is usually two steps away.
    bend = np.vecdot(twice_selected, change) / first_slope
    f = np.minimum(least / np.maximum(1 + bend * least, 0.2), max_f)
    moving = np.ones(f.shape, dtype=bool)
    for _ in range(_ITERATIONS):
        alive, change = _alive_and_slope(natural + f[..., None] * selectivity)
        per_f = np.vecdot(exposed, alive)
        slope = np.maximum(per_f + f * np.vecdot(twice_selected, change), _TINY)
        # Settled entries stay put, so that an answer does not depend on the rest of its batch.
        step = (catch - f * per_f) * moving / slope
        f, before = np.minimum(np.maximum(f + step, least), max_f), f
        moving = np.abs(f - before) > _LAST_STEP * f
        if not moving.any():
            break
    return np.asarray(f)


def solve_fleets(
    catch: FloatArray,
    biomass: FloatArray,
    selectivity: FloatArray,
    natural: FloatArray,
    max_f: float,
) -> FloatArray:
    """Each fleet's F, when several take their catches from the same fish at the same time.

    ``catch`` has a value for each fleet, and ``selectivity`` is fleets by ages. A fleet that
    cannot take its catch gets ``max_f``, and the others still take theirs.
    """
    fleets, ages = selectivity.shape
    if fleets == 1:
        return solve_f(catch[..., 0], biomass, selectivity[0], natural, max_f)[..., None]
    pairs = (selectivity[:, None] * selectivity).reshape(-1, ages)
    identity = np.eye(fleets)
    f = np.minimum(catch / ((biomass * mean_alive(natural)) @ selectivity.T + _TINY), max_f)
    moving = np.ones((*f.shape[:-1], 1), dtype=bool)
    for _ in range(_ITERATIONS):
        alive, change = _alive_and_slope(natural + f @ selectivity)
        per_f = (biomass * alive) @ selectivity.T + _TINY
        # The F that would take each catch if the other fleets' and its own left Z as it is.
        wanted = np.minimum(catch / per_f, max_f)
        crowding = ((biomass * change) @ pairs.T).reshape(*f.shape, fleets)
        feedback = -(wanted * (wanted < max_f) / per_f)[..., None] * crowding
        # Newton's step for f = wanted(f). Shrinking the feedback below one keeps it solvable.
        strength = (feedback * wanted[..., None, :]).sum(axis=-1) / (wanted + _TINY)
        feedback /= np.maximum(strength / 0.999, 1)[..., None]
        step = np.linalg.solve(identity - feedback, (wanted - f)[..., None])[..., 0] * moving
        f = np.clip(f + step, 0, max_f)
        moving = (np.abs(step) > _LAST_STEP * f).any(axis=-1, keepdims=True)
        if not moving.any():
            break
    return f


def solve_pulse(
    catch: FloatArray, biomass: FloatArray, selectivity: FloatArray, max_rate: float
) -> FloatArray:
    """Each fleet's harvest rate in one pulse, with the shapes of ``solve_fleets``.

    No fleet's rate passes ``max_rate``, and all are cut alike if together they would take more
    than that fraction of any age.
    """
    rate = np.minimum(catch / (biomass @ selectivity.T + _TINY), max_rate)
    if len(selectivity) == 1:
        return rate
    return rate / np.maximum((rate @ selectivity).max(axis=-1, keepdims=True) / max_rate, 1)
