"""Figures for the age-structured production model."""

from collections.abc import Mapping, Sequence

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator, ScalarFormatter
from numpy.typing import ArrayLike

from thunnus import _checks
from thunnus._types import Seed
from thunnus.aspm import (
    AspmBootstrap,
    AspmFit,
    AspmRun,
    CatchProjection,
    Profile,
    Retrospective,
    project_catches,
)
from thunnus.aspm._fit import SUPPORT
from thunnus.errors import InputError
from thunnus.plots._given import by_name
from thunnus.plots._style import COLOURS, PALETTE, axes, colour_of, label_of
from thunnus.plots.explorer import Explorer, Frame, Mark, Panel, Slider, explorer

__all__ = [
    "explore_catch_limit",
    "plot_index_fit",
    "plot_profile",
    "plot_projection",
    "plot_retrospective",
    "plot_trajectories",
    "plot_trajectory",
]

_LABELS = {
    "catch": "Catch (t)",
    "f": "$F$ (per year)",
    "recruits": "Recruits (fish)",
    "deviation": r"Recruitment deviation, $\epsilon$",
    "ssb": "Spawning biomass (t)",
    "depletion": "$S / S_0$",
    "exploitable_biomass": "Exploitable biomass (t)",
    "b_over_k": "$B / B_0$",
    "msy": "MSY (t)",
    "f_msy": r"$F_\mathrm{MSY}$ (per year)",
    "ssb_msy": r"$S_\mathrm{MSY}$ (t)",
    "catch_over_msy": "Catch / MSY",
    "f_over_fmsy": r"$F / F_\mathrm{MSY}$",
    "ssb_over_ssbmsy": r"$S / S_\mathrm{MSY}$",
}
_REFERENCE = {
    "deviation": 0,
    "b_over_k": 0.2,
    "catch_over_msy": 1,
    "f_over_fmsy": 1,
    "ssb_over_ssbmsy": 1,
}
_LINES = ("-", "--", "-.", ":")


def _guide(ax: Axes, level: float) -> None:
    ax.axhline(level, color=COLOURS["data"], linewidth=0.8, zorder=0)


def plot_index_fit(
    fits: AspmFit | Mapping[str, AspmFit], ax: Axes | Sequence[Axes] | None = None
) -> list[Axes]:
    """Each index beside what one fit, or several by name, predict for it: a panel an index."""
    named = by_name(fits, AspmFit)
    observed = next(iter(named.values())).observed
    if ax is None:
        columns = min(observed.shape[1], 2)
        rows = -(-observed.shape[1] // columns)
        figure = plt.figure(figsize=(7, 0.6 + 2.8 * rows))
        ax = [figure.add_subplot(rows, columns, i + 1) for i in range(observed.shape[1])]
    elif isinstance(ax, Axes):
        ax = [ax]
    if len(ax) != observed.shape[1]:
        raise InputError(f"ax must hold one Axes for each of the {observed.shape[1]} indices.")
    for panel, (index, values) in zip(ax, observed.items(), strict=True):
        span = slice(values.first_valid_index(), values.last_valid_index())
        panel.plot(values, "o", color=COLOURS.get(str(index), COLOURS["data"]), label="Observed")
        for i, (name, fit) in enumerate(named.items()):
            if index in fit.predicted:
                line = fit.predicted[index].loc[span]
                panel.plot(line, _LINES[i % 4], color=colour_of(name, i), label=name)
        panel.set(title=label_of(index), xlabel="Year", ylabel="Index (its own units)", ylim=0)
        panel.locator_params(axis="x", integer=True, nbins=6)
    ax[0].legend()
    return list(ax)


def plot_trajectory(
    runs: AspmRun | Mapping[str, AspmRun], column: str = "ssb", ax: Axes | None = None
) -> Axes:
    """One column of ``trajectory`` by year, for one fit or run, or several by name."""
    named = by_name(runs, AspmRun)
    _checks.choice("column", column, _LABELS)
    ax = axes(ax)
    for i, (name, run) in enumerate(named.items()):
        ax.plot(run.trajectory[column], _LINES[i % 4], color=colour_of(name, i), label=name)
    if column in _REFERENCE:
        _guide(ax, _REFERENCE[column])
    if column != "deviation":
        ax.set_ylim(0, 1.05 * ax.get_ylim()[1])
    ax.set(xlabel="Year", ylabel=_LABELS[column])
    if len(named) > 1:
        ax.legend()
    return ax


def plot_trajectories(
    runs: AspmRun | Mapping[str, AspmRun], published: Mapping[str, pd.Series] | None = None
) -> list[Axes]:
    """Four panels: catch over MSY, B/K, and spawning biomass and F over their MSY levels.

    ``published`` holds values to mark, as a Series by year for any of those columns.
    """
    figure, grid = plt.subplots(2, 2, figsize=(7, 5.4), sharex=True)
    columns = ("catch_over_msy", "b_over_k", "ssb_over_ssbmsy", "f_over_fmsy")
    panels = dict(zip(columns, grid.flat, strict=True))
    for column, points in (published or {}).items():
        panel = panels[_checks.choice("A key of published", column, columns)]
        panel.plot(points, "*", color=COLOURS["published"], ms=11, label="Published", zorder=3)
    entries: dict[str, Artist] = {}
    for column, panel in panels.items():
        if legend := plot_trajectory(runs, column, panel).get_legend():
            legend.remove()
        handles, labels = panel.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    for panel in grid[0]:
        panel.set_xlabel("")
    figure.legend(entries.values(), entries.keys(), loc="outside upper center", ncols=4)
    return list(panels.values())


def plot_profile(profile: Profile, ax: Axes | None = None) -> Axes:
    """How far each source's negative log-likelihood lies above its own least, by stock size."""
    rise = _checks.instance("profile", profile, Profile).summary()[profile.nll.columns]
    ax, sizes = axes(ax), rise.index / 1000
    for i, (name, values) in enumerate(rise.drop(columns="total").items()):
        if values.any():
            ax.plot(
                sizes, values, _LINES[1 + i % 3], color=colour_of(name, i + 1), label=label_of(name)
            )
    ax.plot(sizes, rise["total"], "o-", color=COLOURS["estimate"], label="Total")
    _guide(ax, SUPPORT)
    ax.set(xscale="log", ylim=(0, min(ax.get_ylim()[1], 15)))
    ax.set(
        xlabel="Unfished spawning biomass, $S_0$ (1,000 t)",
        ylabel="Rise in negative log-likelihood",
    )
    ax.set_xticks([float(f"{size:.2g}") for size in np.geomspace(sizes[0], sizes[-1], 6)])
    ax.xaxis.set(major_formatter=ScalarFormatter(), minor_locator=NullLocator())
    ax.legend()
    return ax


def plot_retrospective(retrospective: Retrospective, ax: Axes | None = None) -> Axes:
    """Spawning biomass from the full fit and from each peel, whose last year is marked."""
    ssb = _checks.instance("retrospective", retrospective, Retrospective).ssb
    ax, recent = axes(ax), ssb.iloc[-ssb.shape[1] - 15 :]
    ax.plot(recent.iloc[:, 0], color=COLOURS["estimate"], linewidth=2.5, label="All years")
    for i, end in enumerate(ssb.columns[1:]):
        peel = recent[end].dropna()
        ax.plot(peel, "o-", color=PALETTE[1], lw=1, markevery=[-1], label=None if i else "Peels")
    ax.set(xlabel="Year", ylabel=_LABELS["ssb"], ylim=0)
    ax.locator_params(axis="x", integer=True)
    ax.legend()
    return ax


def plot_projection(future: CatchProjection, fraction: float = 0.5, ax: Axes | None = None) -> Axes:
    """For each catch, the spawning biomass that this fraction of the runs fall below."""
    lines = _checks.instance("future", future, CatchProjection).quantile(fraction)
    ax = axes(ax)
    colours = mpl.colormaps["cividis"](np.linspace(0, 0.9, len(lines)))
    for (catch, line), colour in zip(lines.iterrows(), colours, strict=True):
        ax.plot(line, color=colour, label=f"{catch:,.10g} t")
    _guide(ax, 1)
    ax.set(
        xlabel="Year",
        ylabel=f"{_LABELS['ssb_over_ssbmsy']}, {fraction:.0%} point of the runs",
        ylim=0,
    )
    ax.locator_params(axis="x", integer=True)
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), title="Catch")
    return ax


def explore_catch_limit(
    bootstraps: Mapping[str, AspmBootstrap],
    catches: ArrayLike,
    *,
    year: int,
    sigma_r: float | None = None,
    seed: Seed = None,
) -> Explorer:
    """Sliders for the catch limit and the fit, against projected biomass and risk.

    ``year`` is the year whose risk is read out; the projection runs five years further. The other
    arguments are those of :func:`~thunnus.aspm.project_catches`.
    """
    named = by_name(bootstraps, AspmBootstrap)
    last = max(each.ssb.index[-1] for each in named.values())
    year = _checks.integer("year", year, at_least=last + 1)
    futures = {
        name: project_catches(
            each, catches, years=year + 5 - each.ssb.index[-1], sigma_r=sigma_r, seed=seed
        )
        for name, each in named.items()
    }

    def frame(catch: float, name: str) -> Frame:
        future, past = futures[name], named[name].fit.trajectory["ssb_over_ssbmsy"].iloc[-15:]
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
            Panel("Year", "Spawning biomass / MSY level", biomass),
            Panel("Catch limit (1,000 t)", "Chance of being overfished (%)", curve, ylim=(0, 100)),
        ]
        text = (
            f"At {catch:,.0f} t a year, {risk[catch]:.0%} of runs are below the MSY level in "
            f"{year}, and the median is {middle[year]:.1f} times that level."
        )
        return Frame(panels, text)

    limits = next(iter(futures.values())).catches.tolist()
    sliders = {"catch": Slider("Catch limit (t)", limits, limits[len(limits) // 2])}
    alt = "Projected spawning biomass, and the risk of an overfished stock against the catch limit"
    if len(named) == 1:
        return explorer(lambda catch: frame(catch, next(iter(named))), sliders, alt=alt)
    return explorer(frame, sliders | {"name": Slider("Fit", list(named))}, alt=alt)
