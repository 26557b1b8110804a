import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from thunnus import InputError
from thunnus.biology import VonBertalanffy
from thunnus.lengths import LengthModel, PointRule, elefan
from thunnus.papers import lin2011
from thunnus.plots.catch_curves import explore_catch_curve, plot_designs
from thunnus.plots.lengths import plot_growth, plot_response_surface
from thunnus.plots.per_recruit import (
    explore_two_fleets,
    plot_differences,
    plot_isopleths,
    plot_per_recruit,
)

GROWTH = VonBertalanffy(60, 0.9)
MODEL = LengthModel(GROWTH, range(6), 1.2, length_sd=1.5)
FIT = elefan(MODEL.sample(400, 2, seed=1), [50, 60, 70], [0.7, 0.9, 1.1])
STOCK, F = lin2011.stock(), lin2011.CURRENT_F


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def test_one_growth_curve_needs_no_name():
    ages, lengths = plot_growth(GROWTH).lines[0].get_data()
    assert lengths == pytest.approx(60 * (1 - np.exp(-0.9 * ages)))


def test_the_surface_is_drawn_from_a_fit_with_every_mark():
    ax = plot_response_surface(FIT, {str(n): VonBertalanffy(52 + n, 0.9) for n in range(8)})
    assert ax.collections[0].get_array().max() == FIT.score
    assert len(ax.lines) == 8


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plot_growth({"fit": FIT}), "must be a VonBertalanffy"),
        (lambda: plot_response_surface(FIT.response_surface()), "linf, k and score"),
        (lambda: plot_per_recruit(STOCK, F, current_f=F), "current_f"),
        (lambda: plot_isopleths(np.ones((3, 3)), "", [1]), "table must be"),
        (lambda: plot_differences(np.ones((3, 3)), ""), "differences must be"),
        (lambda: explore_two_fleets(STOCK, F | {"longline": [1, 2]}), "single number"),
        (lambda: plot_designs(pd.DataFrame({"z": [1]})), "no column for width"),
        (lambda: explore_catch_curve(MODEL, PointRule()), "must be a function"),
    ],
)
def test_mistakes_are_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
