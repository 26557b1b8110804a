"""Logbooks with a known truth."""

from collections.abc import Sequence

import pandas as pd

from thunnus import _checks, limits
from thunnus._types import Seed
from thunnus.cpue import _records
from thunnus.errors import InputError


def simulate_logbook(
    strata: pd.DataFrame,
    species: str | Sequence[str],
    sets: int,
    *,
    hooks: tuple[int, int] = (2000, 3400),
    dispersion: float = 0.35,
    seed: Seed = None,
) -> pd.DataFrame:
    """Draw independent longline sets, each with a negative binomial catch of every species.

    Parameters
    ----------
    strata
        A row for each combination of conditions, such as year, month and square. Its ``share``
        column is its relative amount of fishing.
    species
        The columns of ``strata`` that hold true mean catch rates, in fish per 1,000 hooks.
    sets
        The number of sets.
    hooks
        The least and most hooks in a set.
    dispersion
        A catch has the variance ``mean + dispersion * mean**2``.

    Returns
    -------
    pandas.DataFrame
        A row for each set, in random order: its conditions, ``hooks``, and fish of each species.

    Examples
    --------
    >>> strata = pd.DataFrame({"year": [2001, 2002], "share": [1, 3], "albacore": [20, 10]})
    >>> logbook = simulate_logbook(strata, "albacore", 5000, seed=1)
    >>> (1000 * logbook.albacore / logbook.hooks).groupby(logbook.year).mean().round().tolist()
    [20.0, 10.0]
    """
    share = _records.numbers(_records.table(strata, "strata"), "share", "strata", at_least=0)
    if not share.any():
        raise InputError("Column 'share' of strata is zero in every row. Give some fishing.")
    rates = {s: _records.numbers(strata, s, "strata", at_least=0) for s in _records.names(species)}
    sets = _checks.integer("sets", sets, at_most=limits.MAX_GRID_POINTS)
    _checks.size("Sets times columns", sets * strata.shape[1], limits.MAX_ARRAY_CELLS)
    span = _checks.array("hooks", hooks, at_least=1, ndim=1).astype(int)
    if span.size != 2 or span[0] > span[1]:
        raise InputError(f"hooks must be (least, most), but is ({_checks.listing(span)}).")
    shape = 1 / _checks.number("dispersion", dispersion, above=0)
    rng = _checks.generator(seed)

    drawn = rng.choice(len(strata), sets, p=share / share.sum())
    logbook = strata.drop(columns=["share", *rates]).iloc[drawn].reset_index(drop=True)
    logbook["hooks"] = deployed = rng.integers(span[0], span[1], sets, endpoint=True)
    for name, rate in rates.items():
        mean = rate[drawn] * deployed / 1000
        logbook[name] = rng.negative_binomial(shape, shape / (shape + mean))
    return logbook
