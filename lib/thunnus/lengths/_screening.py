"""Checks that length samples suit the method about to be used on them."""

from typing import Any

import numpy as np
import pandas as pd

from thunnus import _checks
from thunnus._types import FloatArray
from thunnus.errors import DataWarning, InputError
from thunnus.lengths._frequency import LengthFrequency, as_frequency


def one_sample(name: str, sample: Any) -> LengthFrequency:
    """Exactly one sample."""
    frequency = as_frequency(name, sample)
    if frequency.counts.shape[1] > 1:
        raise InputError(
            f"{name} holds {frequency.counts.shape[1]} samples, but one is needed. "
            "Sum them with .pooled(), or choose a column of .counts."
        )
    return frequency


def with_fish(frequency: LengthFrequency) -> pd.DataFrame:
    """The counts without the samples that have no fish, which are reported."""
    empty = frequency.counts.sum() == 0
    if empty.any():
        labels = [str(label).removesuffix(" 00:00:00") for label in empty.index[empty]]
        _checks.warn(
            f"{empty.sum()} of {empty.size} samples have no fish and add nothing: "
            f"{_checks.listing(labels)}.",
            DataWarning,
        )
    return frequency.counts.loc[:, ~empty]


def looks_like_rates(counts: FloatArray) -> bool:
    """Whether a table (classes x samples) holds proportions, percentages or rates, not fish."""
    if np.allclose(counts, counts.round()):
        return False
    totals = counts.sum(axis=0)
    return bool(totals.max() < 30 or np.allclose(totals[totals > 0], 100, rtol=0.01))


def check_units(frequency: LengthFrequency, linf: float) -> None:
    """Refuse lengths that cannot be in the units of the growth curve."""
    fish = frequency.counts.to_numpy().sum(axis=1)
    beyond = fish[frequency.midpoints > linf].sum() / fish.sum()
    largest = frequency.midpoints[fish > 0].max()
    if beyond > 0.5 or largest < 0.15 * linf:
        raise InputError(
            f"The lengths (up to {largest:g}, with {beyond:.0%} of the fish beyond linf) do not "
            f"suit linf = {linf:g}. Is one in mm and the other in cm? Give both in the same unit."
        )
