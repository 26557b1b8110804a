"""ELEFAN's first step: turn counts into peaks and troughs."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from thunnus import _checks
from thunnus._types import FloatArray, IntArray
from thunnus.errors import InputError
from thunnus.lengths._frequency import LengthFrequency, as_frequency


class Peaks(NamedTuple):
    """Restructured samples, as flat tables of samples x (classes + 2).

    The extra class at each end is worth nothing, and catches lengths outside the data.
    """

    value: FloatArray
    peak: IntArray  # the number of the peak that a class belongs to, or 0
    summit: FloatArray  # the highest value in that peak
    available: float  # the sum of the summits


def _restructure_one(counts: FloatArray, window: int) -> FloatArray:
    result = np.zeros(counts.size)
    present = np.flatnonzero(counts)
    if not present.size:
        return result
    span = slice(present[0], present[-1] + 1)
    fish = counts[span]

    def window_sum(values: FloatArray) -> FloatArray:
        return np.convolve(np.pad(values, window // 2), np.ones(window), mode="valid")

    ratio = np.divide(fish * window, window_sum(fish), out=np.zeros(fish.size), where=fish > 0)
    points = ratio / ratio.mean() - 1
    points[np.abs(points) < 1e-12] = 0.0  # a flat sample has no peaks, whatever the rounding
    empty_neighbours = window - window_sum(np.sign(fish))
    points = np.where(points > 0, points * 0.5**empty_neighbours, points)
    points[-1] = max(points[-1], 0.0)
    if points.size > 1 and points[-2] < 0:
        points[-2] /= 2
    gains, losses = points[points > 0].sum(), -points[points < 0].sum()
    points[points == -1] = 0.0
    if losses:
        points[points < 0] *= gains / losses
    result[span] = points
    return result


def restructured(counts: FloatArray, window: int) -> FloatArray:
    """:func:`restructure` for a plain array of classes x samples."""
    return np.column_stack([_restructure_one(column, window) for column in counts.T])


def find_peaks(points: FloatArray) -> Peaks:
    """Number each run of positive values, and find its summit."""
    value = np.pad(points.T, ((0, 0), (1, 1))).ravel()
    positive = value > 0
    peak = np.where(positive, np.cumsum(positive & ~np.roll(positive, 1), dtype=np.int64), 0)
    summits = np.zeros(peak.max() + 1)
    np.maximum.at(summits, peak, value)
    return Peaks(value, peak, summits[peak], float(summits.sum()))


def check_window(window: int) -> int:
    """An odd number of classes, so that the moving average is centred."""
    classes = _checks.integer("window", window, at_least=3, at_most=999)
    if classes % 2 == 0:
        raise InputError(f"window must be an odd number of classes, but is {classes}.")
    return classes


def restructure(sample: LengthFrequency, window: int = 5) -> pd.DataFrame:
    """Score each class by how far it stands above or below its neighbours.

    Each count is divided by a moving average over ``window`` classes, and the ratios are centred
    on zero. A peak is halved for each empty class in its window, the last two classes are spared
    most of their penalty, and troughs are scaled to balance the peaks. The details follow
    TropFishR 1.6.5, so that the scores can be compared.

    Examples
    --------
    >>> counts = pd.Series([4, 9, 30, 9, 4, 5, 4], index=range(10, 17))
    >>> float(restructure(counts).iloc[:, 0].idxmax())
    12.0
    """
    counts = as_frequency("sample", sample).counts
    points = restructured(counts.to_numpy(), check_window(window))
    return pd.DataFrame(points, index=counts.index, columns=counts.columns)
