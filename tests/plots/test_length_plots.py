import numpy as np
import pandas as pd
import pytest

from thunnus import InputError, lengths
from thunnus.biology import VonBertalanffy
from thunnus.lengths import LengthModel, PointRule, elefan
from thunnus.papers import lin2011
from thunnus.plots import plot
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


def test_one_growth_curve_needs_no_name():
    ages, drawn = plot_growth(GROWTH).lines[0].get_data()
    assert drawn == pytest.approx(60 * (1 - np.exp(-0.9 * ages)))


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


@pytest.mark.filterwarnings("ignore::thunnus.ThunnusWarning")
def test_every_length_result_has_a_table_and_a_figure():
    sample = MODEL.sample(400, 2, seed=1)
    pooled, name = sample.pooled(), "$x_$"
    curve = lengths.catch_curve(pooled, GROWTH, (35, 55))
    results = [
        FIT,
        FIT.bootstrap(5, seed=1),
        elefan(sample, 60, 0.9, amplitude=0.5),
        curve,
        lengths.LogisticSelectivity(1, 4, GROWTH, pd.DataFrame({"selectivity": [0.5]}, [35])),
        lengths.catch_curve_segments(pooled, GROWTH, {name: (35, 55)}),
        lengths.catch_curves(sample, GROWTH),
        lengths.dome_selectivity(pooled, GROWTH),
        lengths.maximum_length(sample),
        lengths.plan_sampling(GROWTH, 1.2, l50=20, sample_sizes=[500], widths=[2], replicates=20),
        lengths.length_status(
            pooled, GROWTH, (35, 55), growth_bootstrap=FIT.bootstrap(2, seed=1), seed=1
        ),
        lengths.fit_lengths(pooled.rename(name), 60, 0.9, seed=1),
    ]
    for result in results:
        assert "<table>" in result._repr_html_()
        assert "_" not in repr(result).replace(name, "").replace("natural_mortality", "")
        ax = plot(result)
        ax.figure.canvas.draw()
        assert ax.has_data()
        assert ax.get_xlabel()
