"""Figures for any fit of catch and index: how it fits, how it holds up, and what lies ahead."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from thunnus import _checks
from thunnus._labels import label
from thunnus._types import Seed
from thunnus.assessment import CatchProjection, Draws, Fit, Hindcast, Retrospective
from thunnus.errors import InputError
from thunnus.plots._given import by_name
from thunnus.plots._style import (
    COLOURS,
    LINES,
    PALETTE,
    axes,
    axis_label,
    colour_of,
    guide,
    label_of,
    plain,
    tonnes,
    year_axis,
)
from thunnus.plots._usual import usual
from thunnus.plots.explorer import Explorer, Frame, Mark, Panel, Slider, explorer

__all__ = [
    "explore_catch_limit",
    "plot_fit",
    "plot_hindcast",
    "plot_projection",
    "plot_retrospective",
]


def draw_indices(ax: Axes, observed: pd.DataFrame, predicted: Mapping[str, pd.DataFrame]) -> None:
    """Some indices on one axes, with what each fit predicts over the years that they span."""
    several = observed.shape[1] > 1
    for (index, values), marker in zip(observed.items(), cycle("os^vD")):
        name = f"Observed, {plain(index)}" if several else "Observed"
        ax.plot(values, marker, color=COLOURS.get(str(index), COLOURS["data"]), label=name)
        span = slice(values.first_valid_index(), values.last_valid_index())
        for i, (title, table) in enumerate(predicted.items()):
            if index in table:
                shown = plain(title) if index == observed.columns[0] else None
                ax.plot(
                    table[index].loc[span], LINES[i % 4], color=colour_of(title, i), label=shown
                )
    ax.set(ylabel="Index (its own units)", ylim=0)
    year_axis(ax)


@usual(Fit)
def plot_fit(fits: Fit | Mapping[str, Fit], ax: Axes | Sequence[Axes] | None = None) -> Any:
    """Each index beside what one fit, or several by name, predict for it.

    Several indices get a panel each, and a list of axes is returned, unless ``ax`` is one Axes.
    """
    named = by_name(fits, Fit)
    observed = next(iter(named.values())).observed
    count = observed.shape[1]
    if ax is None:
        columns, rows = min(count, 2), -(-count // 2)
        figure = plt.figure(figsize=(7, 0.6 + 2.8 * rows))
        ax = [figure.add_subplot(rows, columns, i + 1) for i in range(count)]
    panels = [ax] if isinstance(ax, Axes) else list(ax)
    if len(panels) not in (1, count):
        raise InputError(f"ax must hold one Axes for each of the {count} indices.")
    for i, panel in enumerate(panels):
        mine = observed if len(panels) == 1 else observed.iloc[:, [i]]
        draw_indices(panel, mine, {name: fit.predicted for name, fit in named.items()})
        if len(panels) > 1:
            panel.set_title(label_of(mine.columns[0]))
    panels[0].legend()
    return panels if len(panels) > 1 else panels[0]


@usual(Retrospective)
def plot_retrospective(retrospective: Retrospective, ax: Axes | None = None) -> Axes:
    """Biomass from the full fit and from each peel, whose last year is marked."""
    biomass = _checks.instance("retrospective", retrospective, Retrospective).biomass
    ax, recent = axes(ax), biomass.iloc[-biomass.shape[1] - 15 :]
    ax.plot(recent.iloc[:, 0], color=COLOURS["estimate"], linewidth=2.5, label="All years")
    for i, end in enumerate(biomass.columns[1:]):
        if len(peel := recent[end].dropna()):
            name = None if i else "Peels"
            ax.plot(peel, "o-", color=PALETTE[1], lw=1, markevery=[-1], label=name)
    ax.set(ylabel=axis_label(retrospective.mohns_rho.index[0]), ylim=0)
    year_axis(ax)
    ax.legend()
    return ax


@usual(Hindcast)
def plot_hindcast(hindcast: Hindcast, ax: Axes | None = None) -> Axes:
    """Each prediction of a hidden index value, as a percentage above or below that value."""
    table = _checks.instance("hindcast", hindcast, Hindcast).predictions.set_index("year")
    ax = axes(ax)
    for i, (index, rows) in enumerate(table.groupby("index", sort=False)):
        prefix = f"{label_of(index)}: " if len(hindcast.mase) > 1 else ""
        for column, style, name in (("predicted", "o-", "Model"), ("naive", "x:", "No change")):
            error = 100 * (rows[column] / rows["observed"] - 1)
            ax.plot(error, style, color=colour_of(index, i), label=prefix + name)
    guide(ax, 0)
    ax.set(ylabel="Error of the prediction (%)")
    year_axis(ax)
    ax.legend()
    return ax


@usual(CatchProjection)
def plot_projection(future: CatchProjection, fraction: float = 0.5, ax: Axes | None = None) -> Axes:
    """For each catch, the biomass that this fraction of the runs fall below."""
    lines = _checks.instance("future", future, CatchProjection).quantile(fraction)
    ax = axes(ax)
    colours = mpl.colormaps["cividis"](np.linspace(0, 0.9, len(lines)))
    for (catch, line), colour in zip(lines.iterrows(), colours, strict=True):
        ax.plot(line, color=colour, label=f"{tonnes(catch)} t")
    guide(ax, 1)
    title = "The median run" if fraction == 0.5 else f"{fraction:.0%} of the runs are lower"
    ax.set(ylabel=axis_label(future._RATIO), title=title, ylim=0)
    year_axis(ax)
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), title="Catch")
    return ax


def explore_catch_limit(
    bootstraps: Mapping[str, Draws],
    catches: ArrayLike,
    *,
    year: int,
    sigma_r: float | None = None,
    seed: Seed = None,
) -> Explorer:
    """Controls for the catch limit and the fit, against projected biomass and risk.

    ``year`` is the year whose risk is read out; the projection runs five years further. The other
    arguments are those of :meth:`~thunnus.assessment.Draws.project`.
    """
    named = by_name(bootstraps, Draws)
    lasts = {name: each.fit.observed.index[-1] for name, each in named.items()}
    year = _checks.integer("year", year, at_least=max(lasts.values()) + 1)
    futures = {
        name: each.project(catches, year + 5 - lasts[name], sigma_r=sigma_r, seed=seed)
        for name, each in named.items()
    }

    def frame(catch: float, name: str) -> Frame:
        future, past = futures[name], named[name].fit.status["b_over_bmsy"].iloc[-15:]
        low, middle, high = (future.quantile(q).loc[catch] for q in (0.1, 0.5, 0.9))
        risk = future.kobe_matrix("overfished")[year]
        biomass = [
            Mark("band", future.years, low, "80% of runs", upper=high),
            Mark("line", future.years, middle, "Median"),
            Mark("line", past.index, past, "Fitted", COLOURS["data"]),
            Mark(
                "dashed", [past.index[0], future.years[-1]], [1, 1], "MSY level", COLOURS["limit"]
            ),
        ]
        curve = [
            Mark("line", risk.index / 1000, 100 * risk, f"Risk in {year}"),
            Mark("highlight", catch / 1000, 100 * risk[catch]),
        ]
        panels = [
            Panel("Year", label(future._RATIO).words, biomass),
            Panel("Catch limit (1,000 t)", "Chance of being overfished (%)", curve, ylim=(0, 100)),
        ]
        text = (
            f"At {catch:,.0f} t a year, {risk[catch]:.0%} of runs are below the MSY level in "
            f"{year}, and the median is {middle[year]:.1f} times that level."
        )
        return Frame(panels, text)

    limits = next(iter(futures.values())).catches.tolist()
    sliders = {"catch": Slider("Catch limit (t)", limits, limits[len(limits) // 2])}
    alt = "Projected biomass, and the risk of an overfished stock against the catch limit"
    if len(named) == 1:
        return explorer(lambda catch: frame(catch, next(iter(named))), sliders, alt=alt)
    return explorer(frame, sliders | {"name": Slider("Fit", list(named))}, alt=alt)
