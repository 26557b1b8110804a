"""Every public result has a table and a figure."""

import importlib
import pkgutil

import thunnus
from thunnus._display import Presented
from thunnus.assessment import Draws, Fit
from thunnus.papers import tong2013
from thunnus.plots import plot
from thunnus.plots._usual import _FIGURES
from thunnus.strategies import Trial
from thunnus.tables import Reading

MODULES = [
    importlib.import_module(module.name)
    for module in pkgutil.walk_packages(thunnus.__path__, "thunnus.")
    if "._" not in module.name
]
PUBLIC = [getattr(module, name) for module in MODULES for name in getattr(module, "__all__", [])]
RESULTS = {kind for kind in PUBLIC if isinstance(kind, type) and issubclass(kind, Presented)}


def test_only_the_bases_of_the_models_lack_a_table():
    assert {kind for kind in RESULTS if kind._view is Presented._view} <= {Fit, Draws}
    assert len(RESULTS) > 30


def test_only_a_trials_settings_and_a_files_reading_lack_a_figure():
    plot(tong2013.calibration())  # The first call registers the figures.
    assert {kind for kind in RESULTS if not _FIGURES.keys() & set(kind.__mro__)} == {Reading, Trial}


def test_the_calibration_is_called_one_in_its_table_and_its_figure():
    calibration = tong2013.calibration()
    ax = plot(calibration)
    assert "Calibrated" in ax.get_title("left") + ax.get_title()
    assert "Calibrated" in repr(calibration)
    assert ax.lines[0].get_ydata().tolist() == calibration.stock.selectivity["longline"].tolist()
