"""Figures of surplus production models."""

from collections.abc import Iterable, Mapping, Sequence

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from thunnus.plots._style import COLOURS, PALETTE, axes
from thunnus.production import DynamicBootstrap, DynamicFit, EquilibriumFit
from thunnus.production._dynamic import NLL_95
from thunnus.production._model import BMSY_FRACTION

__all__ = ["plot_fitted_index", "plot_profile", "plot_series", "plot_status", "plot_yield_curve"]


def _year_axis(ax: Axes) -> None:
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    ax.set_xlabel("Year")


def plot_series(series: Mapping[str, pd.Series]) -> Sequence[Axes]:
    """Yearly series side by side, each from zero, by the label of its axis."""
    panels = plt.subplots(1, len(series), squeeze=False, figsize=(7, 3))[1][0]
    for ax, (label, values) in zip(panels, series.items(), strict=True):
        ax.plot(values, "o-")
        ax.set(ylabel=label, ylim=(0, 1.1 * values.max()))
        _year_axis(ax)
    return list(panels)


def plot_yield_curve(
    fits: EquilibriumFit | Iterable[EquilibriumFit],
    *,
    xlabel: str = "Effort",
    ax: Axes | None = None,
) -> Axes:
    """Each year's catch against its effort, with each fit's equilibrium yield and its MSY."""
    ax, chosen = axes(ax), [fits] if isinstance(fits, EquilibriumFit) else list(fits)
    data = chosen[0].data
    ax.plot(data["effort"], data["catch"], "o-", color=COLOURS["data"], linewidth=0.5)
    for year in {data.index[0], data.index[-1], data["effort"].idxmax()}:
        point = data.loc[year, "effort"], data.loc[year, "catch"]
        ax.annotate(str(year), point, (4, 4), textcoords="offset points", fontsize=8)
    efforts = np.linspace(0, 1.4 * max(data["effort"].max(), chosen[0].effort_msy), 200)
    for fit, colour in zip(chosen, PALETTE, strict=False):
        ax.plot(efforts, fit.equilibrium_yield(efforts), color=colour, label=fit.model.title())
        ax.plot(fit.effort_msy, fit.msy, "D", color=colour, markersize=6)
    ax.set(xlabel=xlabel, ylabel="Catch (t)", xlim=(0, None), ylim=(0, None))
    ax.legend()
    return ax


def plot_fitted_index(
    fits: EquilibriumFit | DynamicFit | Iterable[EquilibriumFit | DynamicFit],
    *,
    ylabel: str = "Index",
    ax: Axes | None = None,
) -> Axes:
    """The observed index by year, with each fit's prediction of it."""
    ax = axes(ax)
    chosen = [fits] if isinstance(fits, EquilibriumFit | DynamicFit) else fits
    for number, fit in enumerate(chosen):
        if isinstance(fit, EquilibriumFit):
            observed, predicted = fit.data[["cpue"]], fit.data[["predicted"]]
        else:
            observed, predicted = fit.observed, fit.predicted
        several = observed.shape[1] > 1
        for column, marker in zip(range(observed.shape[1]), "os^vD" * 20, strict=False):
            name = f", {observed.columns[column]}" if several else ""
            if number == 0:
                values = observed.iloc[:, column]
                ax.plot(values, marker, color=COLOURS["data"], label=f"Observed{name}")
            label = fit.model.title() if column == 0 else None
            ax.plot(predicted.iloc[:, column], color=PALETTE[number % len(PALETTE)], label=label)
    ax.set(ylabel=ylabel, ylim=(0, None))
    _year_axis(ax)
    ax.legend(ncols=3, loc="lower left")
    return ax


def plot_profile(profiles: Mapping[str, pd.DataFrame], *, ax: Axes | None = None) -> Axes:
    """Results of ``DynamicFit.profile`` by label, with the cut-off for a 95% interval."""
    ax = axes(ax)
    for label, profile in profiles.items():
        ax.plot(profile["delta_nll"], label=label)
    ax.axhline(NLL_95, color=COLOURS["limit"], linestyle="--", label="95% cut-off")
    ax.set(xlabel="MSY (t)", ylabel="Loss of log-likelihood", ylim=(0, 2.5 * NLL_95))
    ax.legend(ncols=3, loc="upper right")
    return ax


def plot_status(fit: DynamicFit, bootstrap: DynamicBootstrap, *, ax: Axes | None = None) -> Axes:
    """Biomass over its MSY level through time, with the bootstrap's 95% interval."""
    ax, colour = axes(ax), COLOURS["estimate"]
    status = bootstrap.biomass / (bootstrap.estimates["k"] * BMSY_FRACTION[fit.model])
    lower, upper = status.quantile([0.025, 0.975], axis=1).to_numpy()
    ax.fill_between(status.index, lower, upper, color=colour, alpha=0.25, linewidth=0)
    ax.plot(fit.biomass / fit.b_msy, color=colour)
    ax.axhline(1, color=COLOURS["limit"], linestyle="--")
    ax.set(ylabel=r"$B / B_\mathrm{MSY}$", ylim=(0, None))
    _year_axis(ax)
    return ax
