"""ELEFAN I: a growth curve from the progress of length modes through time."""

import math
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from thunnus import _checks
from thunnus._types import BoolArray, FloatArray, Seed
from thunnus.biology import VonBertalanffy
from thunnus.errors import FitWarning, InputError
from thunnus.lengths._elefan_score import Search, decimal_years
from thunnus.lengths._frequency import LengthFrequency, as_frequency
from thunnus.lengths._restructure import check_window, find_peaks, restructured
from thunnus.lengths._screening import check_units, looks_like_rates, with_fish
from thunnus.limits import MAX_ARRAY_CELLS, MAX_GRID_POINTS

_PARAMETERS = ["linf", "k", "anchor"]
_OLDEST = 500


def _tied_for_best(explained: FloatArray) -> BoolArray:
    return explained >= explained.max(axis=-1, keepdims=True) - 1e-9


@dataclass(frozen=True, eq=False)
class ElefanBootstrap:
    """The best curve for each resampling of the fish.

    Attributes
    ----------
    replicates
        ``linf``, ``k`` and ``anchor``, with a row for each resampling.
    """

    replicates: pd.DataFrame

    def summary(self, level: float = 0.95) -> pd.DataFrame:
        """The median and percentile interval of ``linf`` and ``k``."""
        tail = _checks.tail(level)
        table = self.replicates[["linf", "k"]].quantile([0.5, tail, 1 - tail])
        return table.set_axis(["median", "lower", "upper"]).T


@dataclass(frozen=True, eq=False)
class Elefan:
    """The result of :func:`elefan`.

    Attributes
    ----------
    growth
        The best curve. Lengths cannot show true age, so its ``t0`` is 0.
    anchor
        The fraction of the year at which a cohort's curve leaves length zero.
    score
        Its goodness of fit, Rn.
    surface
        Every candidate: ``linf``, ``k``, ``anchor``, ``esp`` and ``score``.
    ties
        How many candidates share the best score. The first in ``surface`` is reported.
    asp
        The available sum of peaks.
    oldest_age
        The age up to which the best curve was scored.
    restructured
        The peaks and troughs that were scored.
    """

    growth: VonBertalanffy
    anchor: float
    score: float
    surface: pd.DataFrame = field(repr=False)
    ties: int
    asp: float
    oldest_age: float
    restructured: pd.DataFrame = field(repr=False)
    _counts: FloatArray = field(repr=False)
    _window: int = field(repr=False)
    _search: Search = field(repr=False)

    def response_surface(self) -> pd.DataFrame:
        """The best score over the anchors, with ``k`` down and ``linf`` across."""
        return self.surface.pivot_table("score", index="k", columns="linf", aggfunc="max")

    def k_scan(self) -> pd.Series:
        """The best score at each ``k``. Give ``elefan`` one ``linf`` for the classic scan."""
        return self.surface.groupby("k")["score"].max()

    def summary(self) -> pd.DataFrame:
        """The best curve and its score."""
        row = {"linf": self.growth.linf, "k": self.growth.k, "anchor": self.anchor}
        return pd.DataFrame(row | {"score": self.score, "ties": self.ties}, index=["best"])

    def bootstrap(
        self, replicates: int = 100, *, sample_size: int | None = None, seed: Seed = None
    ) -> ElefanBootstrap:
        """Redraw each sample's fish with replacement, and search the same grid again.

        The interval shows sampling noise alone, not the method's bias. If the counts were raised
        to the catch, give ``sample_size``: the number of fish really measured in each sample.
        """
        count = _checks.integer("replicates", replicates, at_least=2)
        cells = count * max(len(self.surface), 3 * self._counts.size)
        _checks.size("Replicates times candidates", cells, MAX_ARRAY_CELLS)
        totals = self._counts.sum(axis=0)
        if sample_size is None and not np.allclose(self._counts, self._counts.round(), rtol=0):
            kind = "rates or proportions" if looks_like_rates(self._counts) else "raised numbers"
            raise InputError(
                f"The counts look like {kind}, not fish measured. Give sample_size, the number "
                "of fish measured in each sample."
            )
        fish = (
            totals.round() if sample_size is None else _checks.integer("sample_size", sample_size)
        )
        draws = _checks.generator(seed).multinomial(
            np.asarray(fish, int), (self._counts / totals).T, size=(count, totals.size)
        )
        tables = [find_peaks(restructured(draw.T.astype(float), self._window)) for draw in draws]
        best = _tied_for_best(self._search.explained(tables)).argmax(axis=1)
        return ElefanBootstrap(self.surface.loc[best, _PARAMETERS].reset_index(drop=True))


def _axis(name: str, values: ArrayLike, **bounds: float) -> FloatArray:
    axis = np.unique(_checks.array(name, values, **bounds))  # type: ignore[arg-type]
    if isinstance(values, tuple) and axis.size == 2:
        _checks.warn(
            f"{name}={values} is two candidates, not a range. For a range, give "
            f"numpy.linspace({axis[0]:g}, {axis[1]:g}, 30); for just these two, give a list.",
            FitWarning,
        )
    return axis


def elefan(
    sample: LengthFrequency,
    linf: ArrayLike | None = None,
    k: ArrayLike | None = None,
    anchor: ArrayLike | None = None,
    window: int = 5,
    *,
    oldest_age: float | None = None,
    flag_peaks: bool = True,
) -> Elefan:
    r"""Find the growth curve that passes through the most peaks of dated length samples.

    One cohort is born each year. A curve collects the restructured value of each class that it
    crosses, and that total (ESP) is set against the sum of the peaks (ASP) as
    :math:`R_n = 10^{ESP/ASP} / 10`. Every combination of the candidates is scored.

    Parameters
    ----------
    linf
        Candidates in cm. By default, 0.8 to 1.3 times the largest fish.
    k
        Candidates per year. By default, 0.05 to 4.
    anchor
        Candidate fractions of the year at which length is zero. By default, each month.
    window
        Classes in the moving average: odd, and about as wide as one young cohort.
    oldest_age
        Cohorts are scored up to this age. By default, the whole age at which each candidate
        passes 95% of ``linf``.
    flag_peaks
        Count a peak that several cohorts cross only once, at its summit. Otherwise each class
        crossed counts once.

    Examples
    --------
    >>> from thunnus.lengths import LengthModel
    >>> model = LengthModel(VonBertalanffy(80, 0.5), range(8), 0.8, length_sd=2)
    >>> fit = elefan(model.sample(500, width=2, seed=1), [70, 80, 90], [0.4, 0.5, 0.6])
    >>> fit.growth
    VonBertalanffy(linf=80.0, k=0.5, t0=0.0)
    """
    frequency = as_frequency("sample", sample)
    classes = check_window(window)
    counts = with_fish(frequency)
    times = decimal_years(counts.columns)
    largest = counts.index[counts.any(axis=1)].max()
    axes = [
        _axis("linf", largest * np.linspace(0.8, 1.3, 26) if linf is None else linf, above=0),
        _axis("k", np.geomspace(0.05, 4, 60) if k is None else k, above=0),
        _axis("anchor", np.arange(12) / 12 if anchor is None else anchor, at_least=0, at_most=1),
    ]
    check_units(frequency, np.clip(largest, axes[0][0], axes[0][-1]))
    _checks.size("The grid's size", math.prod(axis.size for axis in axes), MAX_GRID_POINTS)
    linfs, ks, anchors = (values.ravel() for values in np.meshgrid(*axes, indexing="ij"))
    if oldest_age is None:
        _checks.array("k (or else give oldest_age)", axes[1], at_least=3 / _OLDEST)
        oldest = np.ceil(-np.log(0.05) / ks)
    else:
        age = _checks.number("oldest_age", oldest_age, above=0, at_most=_OLDEST)
        oldest = np.full(ks.size, age)

    points = restructured(counts.to_numpy(), classes)
    peaks = find_peaks(points)
    if not peaks.available:
        raise InputError("The samples have no peaks for a curve to follow. Use narrower classes.")
    search = Search(linfs, ks, anchors, oldest, times, frequency.edges, bool(flag_peaks))
    explained = search.explained([peaks])[0]
    scores = 10 ** (explained / peaks.available) / 10
    tied = _tied_for_best(explained)
    best = int(tied.argmax())
    for name, axis, value in (("linf", axes[0], linfs[best]), ("k", axes[1], ks[best])):
        if axis.size > 2 and value in (axis[0], axis[-1]):
            _checks.warn(
                f"The best {name}, {value:g}, is at the edge of the grid. Widen the grid; if it "
                "follows the edge, these samples cannot determine it.",
                FitWarning,
            )
    return Elefan(
        growth=VonBertalanffy(linfs[best], ks[best]),
        anchor=float(anchors[best]),
        score=float(scores[best]),
        surface=pd.DataFrame(
            {"linf": linfs, "k": ks, "anchor": anchors, "esp": explained, "score": scores}
        ),
        ties=int(tied.sum()),
        asp=peaks.available,
        oldest_age=float(oldest[best]),
        restructured=pd.DataFrame(points, index=counts.index, columns=counts.columns),
        _counts=counts.to_numpy(),
        _window=classes,
        _search=search,
    )
