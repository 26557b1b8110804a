"""Many small bounded least-squares problems, solved side by side.

SciPy solves one problem a call, and its overhead is most of the cost of a small fit. Here every
start, replicate and finite difference goes through the model in a single pass.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from thunnus._types import BoolArray, FloatArray, IntArray

Residuals = Callable[[FloatArray, IntArray], FloatArray]
"""Maps parameters (problems, trials, P) and those problems' numbers to (problems, trials, N)."""

_DAMPING_TRIALS = np.array([0.03, 1.0, 30.0])
_STEP = 1e-6
_FEW = 24
"""With up to this many parameters in all, a call to the model costs more than its arithmetic."""


@dataclass(frozen=True)
class Solution:
    """The result for each problem, along the first axis."""

    parameters: FloatArray
    sum_of_squares: FloatArray
    converged: BoolArray
    at_bound: BoolArray


def _sum_of_squares(residuals: FloatArray) -> FloatArray:
    total = np.einsum("...n,...n->...", residuals, residuals)
    return np.where(np.isfinite(total), total, np.inf)


def _steps(x: FloatArray, high: FloatArray) -> FloatArray:
    """The step of each finite difference: forward, unless a bound is in the way."""
    return np.where(x + _STEP > high, -_STEP, _STEP)[..., None]


def _slopes(
    residuals: Residuals,
    x: FloatArray,
    r: FloatArray,
    ahead: FloatArray,
    problems: IntArray,
    step: FloatArray,
) -> FloatArray:
    """Finite differences (problems, P, N), from the residuals a step ahead, or else behind."""
    slopes = (ahead - r[:, None]) / step
    if not np.isfinite(slopes).all():
        failed = np.asarray(~np.isfinite(slopes).all(axis=2, keepdims=True))
        again = np.flatnonzero(failed.any(axis=(1, 2)))
        behind = residuals(x[again, None] - step[again] * np.eye(x.shape[1]), problems[again])
        slopes[again] = np.where(
            failed[again], (r[again, None] - behind) / step[again], slopes[again]
        )
        slopes[~np.isfinite(slopes)] = 0.0
    return slopes


def solve_batch(
    residuals: Residuals,
    start: FloatArray,
    lower: ArrayLike,
    upper: ArrayLike,
    *,
    tolerance: float = 1e-9,
    iterations: int = 200,
) -> Solution:
    """Levenberg-Marquardt from each row of ``start``.

    Parameters should be of order one (logarithms, say). A problem has converged when no step
    lowers its sum of squares by more than the fraction ``tolerance``, and then leaves the batch,
    so its answer does not depend on the problems beside it. Residuals that are not finite mark a
    point as impossible: a step to one is refused, and a problem that starts at one is not solved.
    Equal bounds hold a parameter fixed.
    """
    low, high = (np.broadcast_to(np.asarray(b, float), start.shape) for b in (lower, upper))
    best = np.clip(start, low, high)
    count, width = best.shape
    live = np.arange(count)
    errors = residuals(best[:, None], live)[:, 0].copy()
    cost = _sum_of_squares(errors)
    damping = np.full(count, 1e-3)
    converged = np.zeros(count, dtype=bool)
    identity, here_and_ahead = np.eye(width), np.eye(width + 1, width, -1)
    live, ahead = live[np.isfinite(cost)], None

    for _ in range(iterations):
        if not live.size:
            break
        x, r, floor, ceiling = best[live], errors[live], low[live], high[live]
        step = _steps(x, ceiling)
        if ahead is None:
            ahead = residuals(x[:, None] + step * identity, live)
        slopes = _slopes(residuals, x, r, ahead, live, step)
        gradient = (slopes @ r[..., None])[..., 0]
        pinned = ((x <= floor) & (gradient > 0)) | ((x >= ceiling) & (gradient < 0))
        slopes[pinned], gradient[pinned] = 0.0, 0.0
        curvature = slopes @ slopes.swapaxes(1, 2)
        scale = np.diagonal(curvature, axis1=1, axis2=2)
        scale = scale + 1e-9 * scale.max(axis=1, keepdims=True) + 1e-30

        tried = damping[live, None] * _DAMPING_TRIALS
        system = curvature[:, None] + (tried[..., None] * scale[:, None])[..., None] * identity
        moves = np.linalg.solve(system, -gradient[:, None, :, None])[..., 0]
        trials = np.minimum(np.maximum(x[:, None] + moves, floor[:, None]), ceiling[:, None])
        points = trials[:, :, None]
        if few := x.size <= _FEW:  # Take every trial's next finite differences in the same call.
            points = points + _steps(trials, ceiling[:, None]).swapaxes(2, 3) * here_and_ahead
        found = residuals(points.reshape(live.size, -1, width), live).reshape(*points.shape[:3], -1)
        trial_costs = _sum_of_squares(found[:, :, 0])

        pick = np.arange(live.size), trial_costs.argmin(axis=1)
        gain = cost[live] - trial_costs[pick]
        better = gain > 0
        negligible = tolerance * cost[live] + 1e-24
        promised = -(gradient * moves[:, 0]).sum(axis=1)
        done = np.where(better, gain <= negligible, promised <= negligible)
        moved, chosen = live[better], found[pick]
        best[moved], errors[moved] = trials[pick][better], chosen[better, 0]
        ahead = np.where(better[:, None, None], chosen[:, 1:], ahead)[~done] if few else None
        cost[moved] = trial_costs[pick][better]
        damping[live] = np.where(better, np.maximum(tried[pick] / 3, 1e-10), tried[:, -1] * 100)
        converged[live[done]] = True
        live = live[~done]

    return Solution(best, cost, converged, (best <= low) | (best >= high))
