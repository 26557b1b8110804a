"""The dynamic model's likelihood as a least-squares problem, and the search for its optimum.

The parameters are the logarithms of r, of MSY over the largest catch, and optionally of the
initial depletion. Data fix MSY far better than carrying capacity, so these are nearly
uncorrelated, and none depends on the unit of catch.
"""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from thunnus._least_squares import Solution, solve_batch
from thunnus._types import BoolArray, FloatArray, IntArray
from thunnus.production._model import MSY_PER_RK, depletion_path

LOWER = np.log([0.005, 1e-4, 0.02])
UPPER = np.log([1.9, 100.0, 2.0])  # from r = 2 the yearly model oscillates by itself
_LEAST_SURVIVAL = 0.05
_LEAST_VARIANCE = 1e-20
_BLOCK_CELLS = 200_000


@dataclass(frozen=True, eq=False)
class Histories:
    """Runs to be fitted. ``first`` is the initial depletion, or None if it is estimated."""

    model: str
    catch: FloatArray  # (runs, years), over each run's largest catch
    log_index: FloatArray  # (runs, indices, years), 0 in a gap
    seen: BoolArray
    first: float | None

    @classmethod
    def of(
        cls, model: str, catch: FloatArray, index: FloatArray, first: float | None
    ) -> "Histories":
        """From catch (runs, years) and index (runs, indices, years) in their own units."""
        seen = np.ascontiguousarray(np.isfinite(index) & (index > 0))
        largest = catch.max(axis=1, keepdims=True)
        log_index = np.log(np.ascontiguousarray(np.where(seen, index, 1.0)))
        return cls(model, catch / np.where(largest > 0, largest, 1.0), log_index, seen, first)

    @property
    def width(self) -> int:
        return 3 if self.first is None else 2

    @cached_property
    def counts(self) -> FloatArray:
        return self.seen.sum(axis=-1).astype(float)

    def take(self, runs: IntArray) -> "Histories":
        return replace(
            self, catch=self.catch[runs], log_index=self.log_index[runs], seen=self.seen[runs]
        )

    def evaluate(self, x: FloatArray, runs: IntArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Depletion, log q and log residuals for parameters of shape (runs, trials, width)."""
        r, msy, *estimated = np.exp(x).transpose(2, 0, 1)
        k = msy / (r * MSY_PER_RK[self.model])
        first = estimated[0] if self.first is None else self.first
        path = depletion_path(self.model, r, k, first, self.catch[runs, None])
        seen = self.seen[runs, None]
        errors = self.log_index[runs, None] - np.log(path)[:, :, None, :-1]
        errors *= seen
        log_q = errors.sum(axis=-1) / np.maximum(self.counts[runs, None], 1)
        errors -= log_q[..., None]
        errors *= seen
        return path, log_q, errors

    def variance(self, errors: FloatArray, runs: IntArray) -> FloatArray:
        """The maximum-likelihood variance of each index."""
        squares = np.einsum("...n,...n->...", errors, errors)
        return np.maximum(squares / np.maximum(self.counts[runs, None], 1), _LEAST_VARIANCE)

    def residuals(self, x: FloatArray, runs: IntArray) -> FloatArray:
        """Residuals whose sum of squares rises and falls with the negative log-likelihood."""
        path, _, errors = self.evaluate(x, runs)
        if errors.shape[2] > 1:
            # Each index has its own variance, so the likelihood depends on their geometric mean.
            variance, counts = self.variance(errors, runs), self.counts[runs, None]
            pooled = np.exp((counts * np.log(variance)).sum(axis=-1) / counts.sum(axis=-1))
            errors *= np.sqrt(pooled[..., None] / variance)[..., None]
        flat = errors.reshape(*errors.shape[:2], -1)
        return np.concatenate([flat, collapse_penalty(path)[..., None]], axis=-1)

    def nll(self, x: FloatArray) -> FloatArray:
        """The negative log-likelihood of each run, with its constants."""
        runs = np.arange(len(x))
        variance = self.variance(self.evaluate(x[:, None], runs)[2], runs)[:, 0]
        return (self.counts / 2 * (np.log(2 * np.pi * variance) + 1)).sum(axis=-1)


def collapse_penalty(path: FloatArray) -> FloatArray:
    """Zero unless the last catch all but empties the stock, which no index can yet contradict."""
    return np.maximum(np.log(_LEAST_SURVIVAL * path[..., -2] / path[..., -1]), 0)


def grid(r: FloatArray, msy: FloatArray, width: int) -> FloatArray:
    """Candidates (starts, each, width) from rates of shape (starts, some) and a list of MSY."""
    depletions = [0.3, 0.6, 1.0] if width == 3 else [1.0]
    mesh = np.broadcast_arrays(r[:, :, None, None], msy[:, None], np.array(depletions))
    return np.log(np.stack(mesh[:width], axis=-1)).reshape(len(r), -1, width)


@cache
def default_grid(starts: int, width: int) -> FloatArray:
    """Each start has a band of r to itself, and every band holds a stock too large to collapse."""
    rates = np.geomspace(0.03, 1.4, 2 * starts).reshape(starts, 2)
    return grid(rates, np.append(np.geomspace(0.04, 2.5, 13), [6, 30]), width)


def _best_candidates(histories: Histories, candidates: FloatArray) -> FloatArray:
    runs, starts, each, width = candidates.shape
    block = max(1, _BLOCK_CELLS // (starts * each * histories.catch.shape[1]))
    costs = []
    for low in range(0, runs, block):
        part = np.arange(low, min(low + block, runs))
        errors = histories.residuals(candidates[part].reshape(len(part), -1, width), part)
        costs.append(np.einsum("...n,...n->...", errors, errors))
    cost = np.nan_to_num(np.concatenate(costs), nan=np.inf).reshape(runs, starts, each)
    return np.take_along_axis(candidates, cost.argmin(axis=2)[..., None, None], axis=2)[:, :, 0]


def could_fit(histories: Histories, msy: FloatArray, nll: float) -> bool:
    """Whether one run, at any of these MSYs over its largest catch, can reach this ``nll``."""
    if histories.width == 2:
        # With r the only other parameter, a fine grid usually settles it without a search.
        x = np.stack(np.meshgrid(np.linspace(LOWER[0], UPPER[0], 100), np.log(msy)), axis=-1)
        copies = histories.take(np.zeros(x[..., 0].size, dtype=np.int64))
        curves = np.nan_to_num(copies.nll(x.reshape(-1, 2)), nan=1e9).reshape(msy.size, -1)
        near = (curves.argmin(axis=1)[:, None] + [-1, 0, 1]).clip(0, curves.shape[1] - 1)
        lowest = np.take_along_axis(curves, near, axis=1)
        # Between its points, a curve dips no further below the lowest than it rises beside it.
        if (lowest[:, 1] - np.ptp(lowest, axis=1) > nll).all():
            return False
    return bool((profile_msy(histories, msy)[1] <= nll).any())


def profile_msy(histories: Histories, msy: FloatArray) -> tuple[FloatArray, FloatArray]:
    """One run's best r, and its negative log-likelihood, at each MSY over the largest catch."""
    copies = histories.take(np.zeros(msy.size, dtype=np.int64))
    rates = np.exp(np.linspace(LOWER[0], UPPER[0], 48)).reshape(4, -1)
    found, _ = search(copies, grid(rates, np.ones(1), histories.width), np.log(msy))
    possible = np.isfinite(found.sum_of_squares)
    r = np.where(possible, np.exp(found.parameters[:, 0]), np.nan)
    return r, np.where(possible, copies.nll(found.parameters), np.inf)


def search(
    histories: Histories, candidates: FloatArray, log_msy: FloatArray | None = None
) -> tuple[Solution, FloatArray]:
    """Each run's best optimum, and the sum of squares that each of its starts reached.

    ``candidates`` broadcasts to (runs, starts, each, width): a start sets out from the best of
    its own candidates. ``log_msy`` holds each run's second parameter fixed.
    """
    runs, width = len(histories.catch), histories.width
    low, high = (np.tile(bound[:width], (runs, 1)) for bound in (LOWER, UPPER))
    if log_msy is not None:
        low[:, 1] = high[:, 1] = log_msy
    begin = _best_candidates(
        histories, np.clip(candidates, low[:, None, None], high[:, None, None])
    )
    starts = begin.shape[1]
    owner = np.repeat(np.arange(runs), starts)
    found = solve_batch(
        lambda x, problems: histories.residuals(x, owner[problems]),
        begin.reshape(-1, width),
        low[owner],
        high[owner],
    )
    costs = found.sum_of_squares.reshape(runs, starts)
    # Of starts that tie, prefer one that converged.
    ranked = costs * np.where(found.converged, 1, 1 + 1e-6).reshape(runs, starts)
    best = np.arange(runs) * starts + ranked.argmin(axis=1)
    return Solution(*(values[best] for values in vars(found).values())), costs
