"""Catches and indices as they were read, before any model."""

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes
from mpl_toolkits.axes_grid1 import make_axes_locatable

from thunnus.plots._style import colour_of, label_of, whole_year_ticks
from thunnus.plots._usual import usual
from thunnus.tables import CatchAndIndex


@usual(CatchAndIndex)
def plot_series(series: CatchAndIndex, ax: Axes | None = None) -> Axes:
    """Each fleet's catch as bars, under each index over its mean. Returns the catch's axes."""
    beside = {"loc": "upper left", "bbox_to_anchor": (1, 1)} if ax is None else {}
    if ax is None:
        above, ax = plt.subplots(2, sharex=True)[1]
    else:
        above = make_axes_locatable(ax).append_axes("top", "100%", pad=0.3, sharex=ax)
        above.tick_params(labelbottom=False)
    base = 0 * series.catch
    for position, (name, catch) in enumerate(series.fleets.items()):
        colour = colour_of(name, position) if series.fleets.shape[1] > 1 else colour_of("data")
        ax.bar(catch.index, catch, bottom=base, color=colour, label=label_of(name))
        base = base + catch
    for name, index in pd.DataFrame(series.index).items():
        above.plot(index / index.mean(), "o-", label=label_of(name))
    ax.set(xlabel="Year", ylabel="Catch (t)" if "Tonnes" in series.reading.unit else "Catch")
    above.set(ylabel="Index, over its mean", ylim=(0, None))
    whole_year_ticks(ax)
    for panel in (ax, above):
        if len(panel.get_legend_handles_labels()[1]) > 1:
            panel.legend(**beside)
    return ax
