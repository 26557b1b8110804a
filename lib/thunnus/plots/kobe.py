"""The Kobe plot of stock status, and the Kobe II matrix of catch advice."""

from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.patches import Rectangle
from numpy.typing import ArrayLike

from thunnus import _checks
from thunnus.aspm import AspmBootstrap, AspmRun, CatchProjection
from thunnus.aspm._advice import Event
from thunnus.plots._given import with_columns
from thunnus.plots._style import COLOURS, PALETTE, axes

__all__ = ["plot_kobe", "plot_kobe_matrix", "plot_kobe_points"]

_STATUS = ["ssb_over_ssbmsy", "f_over_fmsy"]
_BLUE, _ORANGE, _GREEN, _RED, *_, _YELLOW = PALETTE
_EVENTS = {
    "green": "being in the green quadrant",
    "overfished": r"spawning biomass below $S_\mathrm{MSY}$",
    "overfishing": r"$F$ above $F_\mathrm{MSY}$",
}


def _quadrants(ax: Axes, extent: ArrayLike) -> None:
    right, top = np.maximum(1.08 * np.asarray(extent), 2)
    far = 10 * max(right, top)  # still coloured if the caller widens the axes
    for corner, width, height, colour in (
        ((1, 0), far, 1, _GREEN),
        ((1, 1), far, far, _ORANGE),
        ((0, 0), 1, 1, _YELLOW),
        ((0, 1), 1, far, _RED),
    ):
        ax.add_patch(Rectangle(corner, width, height, color=colour, alpha=0.2, lw=0, zorder=0))
    ax.axvline(1, color=COLOURS["data"], linewidth=0.8)
    ax.axhline(1, color=COLOURS["data"], linewidth=0.8)
    ax.set(xlim=(0, right), ylim=(0, top))
    ax.set_xlabel(r"Spawning biomass, $S / S_\mathrm{MSY}$")
    ax.set_ylabel(r"Fishing mortality, $F / F_\mathrm{MSY}$")


def plot_kobe(result: AspmRun | AspmBootstrap, ax: Axes | None = None) -> Axes:
    """A fit's path through the Kobe plot and, from a bootstrap, the spread in its last year."""
    fit = result.fit if isinstance(result, AspmBootstrap) else result
    path = _checks.instance("result", fit, AspmRun).trajectory[_STATUS]
    ax, extent = axes(ax), path.max()
    if isinstance(result, AspmBootstrap):
        cloud = result.estimates[_STATUS]
        extent = np.maximum(extent, cloud.quantile(0.99))
        beyond = (cloud > np.maximum(1.08 * extent, 2)).any(axis=1).sum()
        label = "Bootstrap" + (f"\n({beyond} off the plot)" if beyond else "")
        ax.plot(*cloud.to_numpy().T, ".", color=COLOURS["data"], alpha=0.5, label=label)
    _quadrants(ax, extent)
    ax.plot(*path.to_numpy().T, ".-", color=_BLUE, linewidth=0.8, label="Each year")
    for year, marker, fill in ((path.index[0], "s", "white"), (path.index[-1], "o", "black")):
        ax.plot(*path.loc[year], marker, ms=8, mfc=fill, mec="black", label=year, clip_on=False)
    ax.legend(loc="upper right")
    return ax


def plot_kobe_points(table: pd.DataFrame, ax: Axes | None = None) -> Axes:
    """Many estimates of status on one Kobe plot, with a symbol for each first-level row label.

    ``table`` has the columns ``ssb_over_ssbmsy`` and ``f_over_fmsy``.
    """
    with_columns("table", table, *_STATUS)
    ax = axes(ax)
    _quadrants(ax, _checks.array("table", table[_STATUS], at_least=0).max(axis=0))
    groups = table[_STATUS].groupby(level=0, sort=False)
    spare = cycle([_BLUE, "white", _ORANGE, PALETTE[5]])
    for (name, points), marker in zip(groups, cycle("os^Dv")):
        colour = COLOURS.get(str(name).lower().partition(" ")[0]) or next(spare)
        ax.plot(*points.to_numpy().T, marker, ms=6, mfc=colour, mec="black", mew=0.5, label=name)
    ax.legend(loc="upper right")
    return ax


def plot_kobe_matrix(
    future: CatchProjection, event: Event = "green", ax: Axes | None = None
) -> Axes:
    """The percentage chance of an event, by catch and year. Greener is safer.

    Of a long projection, about ten evenly spaced years are shown, ending with the last.
    """
    matrix = _checks.instance("future", future, CatchProjection).kobe_matrix(event)
    matrix = matrix.iloc[:, :: -int(np.ceil(matrix.shape[1] / 12))].iloc[:, ::-1]
    ax = axes(ax)
    shades = LinearSegmentedColormap.from_list("safety", [_RED, "white", _GREEN])
    safety = matrix if event == "green" else 1 - matrix
    ax.imshow(safety, cmap=shades, vmin=0, vmax=1, alpha=0.65, aspect="auto")
    for (row, column), chance in np.ndenumerate(matrix):
        ax.text(column, row, f"{100 * chance:.0f}", ha="center", va="center", fontsize=9)
    ax.set_xticks(range(matrix.shape[1]), matrix.columns)
    ax.set_yticks(range(len(matrix)), [f"{catch:,.10g}" for catch in matrix.index])
    ax.set(xlabel="Year", ylabel="Constant catch (t)", title=f"Chance (%) of {_EVENTS[event]}")
    return ax
