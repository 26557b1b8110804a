"""The book's look: one colour-blind-safe palette, and one colour for each fleet."""

from typing import Literal

import matplotlib as mpl
import matplotlib.pyplot as plt
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from thunnus._labels import label

_BLUE, _ORANGE, _GREEN, _RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
_PURPLE, _SKY, _GREY, _YELLOW = "#CC79A7", "#56B4E9", "#777777", "#F0E442"

PALETTE = (_BLUE, _ORANGE, _GREEN, _RED, _PURPLE, _SKY, _GREY, _YELLOW)
"""Okabe and Ito's colours, with grey for black so that all show on a dark page."""

COLOURS = {
    "longline": _BLUE,
    "purse_seine": _ORANGE,
    "taiwan": _GREEN,
    "japan": _PURPLE,
    "estimate": _BLUE,
    "published": _RED,
    "truth": _GREY,
    "data": _GREY,
    "limit": _RED,
}
"""The colour of each fleet, and of each role that a line can play."""


LINES = ("-", "--", "-.", ":")


def colour_of(name: object, position: int = 0) -> str:
    """The colour kept for a fleet or role, or else the palette's colour at ``position``."""
    return COLOURS.get(str(name).lower().replace(" ", "_"), PALETTE[position % len(PALETTE)])


def use_style() -> None:
    """Give every later matplotlib figure the book's look."""
    mpl.rcParams.update(
        {
            "figure.figsize": (7.0, 3.6),
            "figure.dpi": 120,
            "figure.constrained_layout.use": True,
            "font.size": 10,
            "axes.prop_cycle": cycler(color=PALETTE),
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.titlesize": 10,
            "axes.titlelocation": "left",
            "axes.formatter.limits": (-5, 7),
            "legend.frameon": False,
            "legend.fontsize": 9,
            "lines.markersize": 4,
            "image.cmap": "cividis",
        }
    )


def axes(ax: Axes | None) -> Axes:
    """The given axes, or those of a new figure."""
    return plt.subplots()[1] if ax is None else ax


def whole_year_ticks(ax: Axes, bins: int | Literal["auto"] = 10) -> None:
    """Put the x axis's ticks on whole, round years."""
    ax.xaxis.set_major_locator(MaxNLocator(bins, integer=True, steps=[1, 2, 5, 10]))
    if isinstance(formatter := ax.xaxis.get_major_formatter(), ScalarFormatter):
        formatter.set_useOffset(False)


def year_axis(ax: Axes) -> None:
    """Make the x axis one of years."""
    whole_year_ticks(ax, "auto")
    ax.set_xlabel("Year")


def guide(ax: Axes, level: float) -> None:
    """A thin line across, behind the data."""
    ax.axhline(level, color=COLOURS["data"], linewidth=0.8, zorder=0)


def plain(text: object) -> str:
    """A reader's text, which matplotlib must not take for mathematics or hide from a legend."""
    words = str(text).replace("$", r"\$")
    return " " + words if words.startswith("_") else words


def label_of(name: object) -> str:
    """A name as a label: ``purse_seine`` becomes "Purse seine"."""
    words = label(name).words
    return plain(words[:1].upper() + words[1:])


def tonnes(catch: float) -> str:
    """A catch as a label, to the tonne or to four figures."""
    return f"{catch:,.0f}" if catch >= 1000 else f"{catch:.4g}"


def axis_label(key: str) -> str:
    """A quantity's words and unit."""
    return plain(label(key).heading)
