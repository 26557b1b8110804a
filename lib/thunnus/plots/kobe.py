"""The Kobe plot of stock status, and the Kobe II matrix of catch advice."""

from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.patches import Rectangle
from numpy.typing import ArrayLike

from thunnus import _checks
from thunnus.aspm import AspmRun
from thunnus.assessment import CatchProjection, Draws, Event, Fit
from thunnus.errors import InputError
from thunnus.plots._given import with_columns
from thunnus.plots._style import COLOURS, PALETTE, axes, axis_label, plain, tonnes
from thunnus.plots._usual import usual

__all__ = ["plot_kobe", "plot_kobe_matrix", "plot_kobe_points"]

_BLUE, _ORANGE, _GREEN, _RED = PALETTE[:4]
_EVENTS = {
    "green": "being in the green quadrant",
    "overfished": "being overfished",
    "overfishing": "overfishing",
}
# They differ in lightness as well as in hue, and each is named, for readers who cannot tell hues.
_QUADRANTS = (
    (1, 0, "#8FD6B9", "Green: healthy"),
    (1, 1, "#FBC471", "Orange: overfishing"),
    (0, 0, "#FDF7B5", "Yellow: overfished"),
    (0, 1, "#E98A8A", "Red: both"),
)


def _ratio(table: pd.DataFrame) -> str:
    """Which of the two measures of biomass a table of status holds."""
    return "ssb_over_ssbmsy" if "ssb_over_ssbmsy" in table else "b_over_bmsy"


def _quadrants(ax: Axes, extent: ArrayLike, ratio: str) -> None:
    right, top = np.maximum(1.15 * np.asarray(extent), 2)
    far = 10 * max(right, top)  # still coloured if the caller widens the axes
    for x, y, colour, name in _QUADRANTS:
        ax.add_patch(
            Rectangle((x, y), far if x else 1, far if y else 1, color=colour, lw=0, zorder=0)
        )
        words = name if x else name.replace(": ", ":\n")
        # Green is named at its left, since an unfished stock starts in its right-hand corner.
        ha, va = "right" if x and y else "left", "top" if y else "bottom"
        across, up, frame = 0.01 + 0.98 * x, 0.01 + 0.98 * y, ax.transAxes
        if x and not y:
            across, frame = 1 + 0.01 * right, ax.get_xaxis_transform()
        ax.text(across, up, words, transform=frame, size=8, color="black", ha=ha, va=va)
    ax.set(
        xlim=(0, right), ylim=(0, top), xlabel=axis_label(ratio), ylabel=axis_label("f_over_fmsy")
    )


def _legend(ax: Axes) -> None:
    ax.legend(loc="upper right", bbox_to_anchor=(1, 0.93))


@usual(Draws)
def plot_kobe(result: Fit | Draws | AspmRun, ax: Axes | None = None) -> Axes:
    """A fit's path through the Kobe plot and, from its draws, the spread in its last year."""
    fit = result.fit if isinstance(result, Draws) else result
    if not isinstance(fit, Fit | AspmRun):
        raise InputError(f"result must be a fit or its draws, but is {type(result).__name__}.")
    status = [_ratio(fit.trajectory), "f_over_fmsy"]
    path = fit.trajectory[status]
    ax, extent = axes(ax), path.max()
    if isinstance(result, Draws):
        cloud = result.estimates[status]
        extent = cloud.quantile(0.99).clip(extent, np.maximum(1.5 * extent, 3))
        beyond = (cloud > np.maximum(1.15 * extent, 2)).any(axis=1).sum()
        label = "Draws" + (f"\n({beyond} off the plot)" if beyond else "")
        ax.plot(*cloud.to_numpy().T, ".", color="0.3", alpha=0.35, mew=0, label=label)
    _quadrants(ax, extent, status[0])
    ax.plot(*path.to_numpy().T, ".-", color=_BLUE, linewidth=0.8, label="Each year")
    for year, marker, fill in ((path.index[0], "s", "white"), (path.index[-1], "o", "black")):
        edge = "black" if fill == "white" else "white"
        ax.plot(*path.loc[year], marker, ms=8, mfc=fill, mec=edge, label=year, clip_on=False)
    _legend(ax)
    return ax


def plot_kobe_points(table: pd.DataFrame, ax: Axes | None = None) -> Axes:
    """Many estimates of status on one Kobe plot, with a symbol for each first-level row label.

    ``table`` has the columns ``f_over_fmsy``, and ``b_over_bmsy`` or ``ssb_over_ssbmsy``.
    """
    status = [_ratio(_checks.instance("table", table, pd.DataFrame)), "f_over_fmsy"]
    points = with_columns("table", table, *status)[status]
    ax = axes(ax)
    _quadrants(ax, _checks.array("table", points, at_least=0).max(axis=0), status[0])
    spare = cycle([_BLUE, "white", _ORANGE, PALETTE[5]])
    for (name, group), marker in zip(points.groupby(level=0, sort=False), cycle("os^Dv")):
        colour = COLOURS.get(str(name).lower().partition(" ")[0]) or next(spare)
        ax.plot(
            *group.to_numpy().T, marker, ms=6, mfc=colour, mec="black", mew=0.5, label=plain(name)
        )
    _legend(ax)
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
    ax.set_yticks(range(len(matrix)), [tonnes(catch) for catch in matrix.index])
    ax.set(xlabel="Year", ylabel="Constant catch (t)", title=f"Chance (%) of {_EVENTS[event]}")
    return ax
