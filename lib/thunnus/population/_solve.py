"""The fishing mortality that takes a given catch."""

import numpy as np

from thunnus._types import FloatArray
from thunnus.population._dynamics import mean_alive


def solve_f(
    catch: FloatArray,
    biomass: FloatArray,
    selectivity: FloatArray,
    natural: FloatArray,
    max_f: float,
) -> FloatArray:
    """Invert the catch equation by Newton's method, for biomass at age in the units of catch.

    Catch is concave in F, so from a start below the answer the steps rise to it and never
    overshoot. Where ``max_f`` cannot take the catch, the answer is ``max_f``.
    """
    exposed = biomass * selectivity
    first_slope = np.maximum((exposed * mean_alive(natural)).sum(axis=-1), 1e-200)
    f = np.minimum(catch / first_slope, max_f)
    for _ in range(60):
        fishing = f[..., None] * selectivity
        total = np.maximum(natural + fishing, 1e-300)
        alive = mean_alive(total)
        taken = f * np.einsum("...a,...a->...", exposed, alive)
        # d(catch at age)/dF, using exp(-Z) = 1 - Z * alive.
        slopes = alive + fishing / total * (1 - (total + 1) * alive)
        slope = np.maximum(np.einsum("...a,...a->...", exposed, slopes), 1e-200)
        # Settled entries stay put, so that an answer does not depend on the rest of its batch.
        moving = (catch - taken > 1e-13 * catch) & (f < max_f)
        if not moving.any():
            break
        f = np.where(moving, np.minimum(f + (catch - taken) / slope, max_f), f)
    return f
