"""Figures for results that belong to one paper."""

from matplotlib.axes import Axes

from thunnus.papers.tong2013 import Calibration
from thunnus.plots._usual import plot, usual


@usual(Calibration)
def _plot_calibration(calibration: Calibration, ax: Axes | None = None) -> Axes:
    ax = plot(calibration.stock, ax)
    ax.set_title("Calibrated selectivities, which stand in for the paper's")
    return ax
