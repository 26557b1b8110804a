"""The shared calls, on every model of catch and index."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from thunnus import InputError
from thunnus.aspm import fit_aspm, run_aspm
from thunnus.assessment import Draws, Fit, in_green
from thunnus.plots import plot
from thunnus.plots.kobe import plot_kobe, plot_kobe_matrix
from thunnus.population import Stock
from thunnus.production import fit_dynamic, fit_state_space

STOCK = Stock(range(1, 7), [1, 3, 5, 7, 8, 9], [0, 0, 0.5, 1, 1, 1], 0.3, [0.1, 0.5, 1, 1, 1, 1])
YEARS = pd.RangeIndex(1981, 2011, name="year")
CATCH = pd.Series(np.interp(range(30), [0, 12, 16, 21, 29], [100, 2100, 2100, 500, 900]), YEARS)
TRUTH = run_aspm(STOCK, CATCH, r0=1e6, steepness=0.75)
NOISE = np.random.default_rng(1).lognormal(0, 0.1, (30, 2))
# The first name is not valid mathematics, and matplotlib leaves the second out of legends.
INDICES = pd.DataFrame(NOISE, YEARS, ["$x_$", "_<b>"]).mul(
    TRUTH.trajectory.exploitable_biomass, axis=0
)
INDICES.loc[[1981, 1990, 2009], "_<b>"] = np.nan
MODELS = {
    "dynamic": lambda catch, index: fit_dynamic(catch, index, "fox"),
    "state_space": lambda catch, index: fit_state_space(catch, index, "fox"),
    "aspm": lambda catch, index: fit_aspm(STOCK, catch, index),
}


@pytest.fixture(scope="module", params=MODELS)
def model(request):
    return MODELS[request.param]


@pytest.fixture(scope="module")
def fit(model):
    return model(CATCH, INDICES)


@pytest.fixture(scope="module")
def draws(fit):
    return fit.draws(200, seed=1)


@pytest.fixture(scope="module")
def retrospective(fit):
    return fit.retrospective(peels=2)


@pytest.fixture(scope="module")
def hindcast(fit):
    return fit.hindcast(peels=2)


def test_the_tables_by_year(fit):
    assert isinstance(fit, Fit)
    pd.testing.assert_frame_equal(fit.observed, INDICES, check_index_type=False)
    np.testing.assert_allclose(fit.predicted * np.exp(fit.residuals), INDICES)
    assert list(fit.status) == ["b_over_bmsy", "f_over_fmsy"] and fit.status.index.equals(YEARS)
    assert fit.status.b_over_bmsy.idxmin() in range(1997, 2002)
    assert fit.runs_test().years.tolist() == [30, 27]


def test_the_retrospective_is_the_refits_by_hand(model, fit, retrospective):
    name = retrospective.mohns_rho.index[0]
    drift = []
    for end in (2009, 2008):
        short = model(CATCH.loc[:end], INDICES.loc[:end]).trajectory[name]
        np.testing.assert_allclose(retrospective.biomass[end].dropna(), short, rtol=1e-4)
        drift.append(short[end] / fit.trajectory[name][end] - 1)
    assert retrospective.mohns_rho[name] == pytest.approx(np.mean(drift), abs=1e-4)


def test_the_hindcast_is_the_refits_by_hand(model, hindcast):
    assert hindcast.predictions.year.tolist() == [2009, 2010, 2010]
    row = hindcast.predictions.iloc[-1]
    by_hand = model(CATCH, INDICES.loc[:2009]).predicted.loc[2010, "_<b>"]
    assert row.predicted == pytest.approx(by_hand, rel=1e-4)
    assert row.naive == INDICES.loc[2008, "_<b>"]


def test_the_draws_surround_the_fit_and_repeat(fit, draws):
    assert isinstance(draws, Draws) and len(draws.estimates) + draws.failed == 200
    table = draws.summary(level=0.8).loc[["msy", "b_over_bmsy", "f_over_fmsy"]]
    assert ((table.lower < table.estimate) & (table.estimate < table.upper)).all()
    np.testing.assert_allclose(table.estimate.iloc[1:], fit.status.iloc[-1], rtol=0.02)
    assert table.estimate.msy == pytest.approx(TRUTH.msy, rel=0.15)
    assert draws.estimates.equals(fit.draws(200, seed=1).estimates)
    green = in_green(draws.estimates.b_over_bmsy, draws.estimates.f_over_fmsy)
    assert draws.quadrants().green == green.mean()


def test_more_catch_means_more_risk(draws):
    msy = draws.summary().estimate.msy
    future = draws.project([0, msy, 3 * msy], years=15, seed=1)
    green = future.kobe_matrix("green")
    assert green.columns.tolist() == list(range(2011, 2026))
    assert green[2025].iloc[0] > 0.95 and green[2025].iloc[2] == 0
    assert future.catch_taken[1, :, 0] == pytest.approx(msy)
    assert future.catch_taken[2, :, -1].mean() < msy


def test_the_catch_for_a_risk_has_that_risk(draws):
    limit = draws.catch_for_risk(0.3, year=2020, seed=5)
    at, above = draws.project([limit, limit * 1.001], seed=5).kobe_matrix("overfished")[2020]
    assert at <= 0.3 < above


def test_every_result_shows_itself_and_keeps_a_readers_names(fit, draws, retrospective, hindcast):
    future = draws.project(seed=1)
    for result in (fit, draws, retrospective, hindcast, future):
        assert "<table>" in result._repr_html_() and "<b>" not in result._repr_html_()
        assert "_over_" not in repr(result) and len(repr(result).splitlines()) < 16
        plot(result)
        plt.gcf().canvas.draw()
    assert "$x_$" in repr(hindcast)
    ax = plot({"$y_$": fit}, ax=plt.subplots()[1])
    ax.figure.canvas.draw()
    assert len(ax.get_legend().get_texts()) == 3
    np.testing.assert_allclose(plot_kobe(fit).lines[0].get_xydata(), fit.status)
    assert len(plot_kobe_matrix(future).texts) == future.kobe_matrix().size


def test_bad_requests_are_refused(fit, draws):
    for call, message in (
        (lambda: fit.draws(10**7), "10,000,000; the limit is 100,000"),
        (lambda: fit.draws(1), "at least 2"),
        (lambda: fit.retrospective(28), "fewer than three values"),
        (lambda: fit.hindcast(horizon=0), "horizon"),
        (lambda: draws.project([-1]), "catches must be at least 0"),
        (lambda: draws.project(range(10**4), years=1000), "limit"),
        (lambda: plot(fit.status), "no usual figure"),
    ):
        with pytest.raises(InputError, match=message):
            call()


def test_figures_spell_out_their_years_and_round_their_catches(draws, hindcast):
    ax = plot(hindcast)
    ax.figure.canvas.draw()
    assert {"2009", "2010"} <= {tick.get_text() for tick in ax.get_xticklabels()}
    future = draws.project([100 / 3, 1548.251982], years=3, seed=1)
    assert plot(future).get_legend_handles_labels()[1] == ["33.33 t", "1,548 t"]
    ticks = plot_kobe_matrix(future).get_yticklabels()
    assert [tick.get_text() for tick in ticks] == ["33.33", "1,548"]
