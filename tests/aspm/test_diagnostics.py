from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from thunnus import DataWarning, InputError
from thunnus.aspm import fit_aspm, hindcast, profile, retrospective, runs_test

SETTINGS = {"sigma_r": 0.3, "rho": 0.4, "index_sigma": 0.15}


def test_the_profile_is_a_row_of_held_fits(stock, catch, cpue, stochastic):
    result = profile(stochastic, [1.4 * stochastic.ssb0])
    held = fit_aspm(stock, catch, cpue, r0=1.4 * stochastic.r0, **SETTINGS)
    np.testing.assert_allclose(result.nll.total, [stochastic.nll, held.nll], atol=1e-4)
    np.testing.assert_allclose(result.nll.iloc[1, :-1], held.components, atol=0.01)
    np.testing.assert_allclose(result.status.msy, [stochastic.msy, held.msy])
    assert np.isnan(result.interval[0])


def test_the_interval_ends_where_the_fit_is_worse_by_1_92(stock, catch, cpue, stochastic):
    for end in profile(stochastic).interval:
        held = fit_aspm(stock, catch, cpue, r0=stochastic.r0 * end / stochastic.ssb0, **SETTINGS)
        assert held.nll - stochastic.nll == pytest.approx(1.92, abs=0.1)


@pytest.mark.filterwarnings("ignore:The residuals", "ignore:The fit explains little")
def test_each_index_prefers_its_own_size(stock, catch, cpue):
    indices = pd.DataFrame({"steep": cpue, "shallow": cpue**0.4})
    fit = fit_aspm(stock, catch, indices)
    best = profile(fit, fit.ssb0 * np.geomspace(0.4, 2.5, 200)).summary().idxmin()
    for name in indices:
        assert best[name] == pytest.approx(fit_aspm(stock, catch, indices[name]).ssb0, rel=0.01)


def test_the_profile_shows_its_best_size_and_its_limits(fit):
    result = fit.profile()
    shown = dict(line.rsplit(maxsplit=1) for line in repr(result).splitlines())
    sizes = [shown[row] for row in ("Best overall", "Lower 95% limit", "Upper 95% limit")]
    sizes = [float(size.replace(",", "")) for size in sizes]
    assert sizes == pytest.approx([fit.ssb0, *result.interval], rel=0.005)
    assert "Lower 95% limit –" in " ".join(repr(fit.profile([1.001 * fit.ssb0])).split())


def test_a_peel_is_the_fit_to_the_shorter_series(stock, catch, cpue, stochastic):
    result, differences = retrospective(stochastic, 3), []
    for end in (2009, 2008, 2007):
        short = fit_aspm(stock, catch.loc[:end], cpue.loc[:end], **SETTINGS).trajectory
        np.testing.assert_allclose(result.ssb[end].dropna(), short.ssb, rtol=1e-3)
        differences.append(short.loc[end, ["ssb", "f"]] / stochastic.trajectory.loc[end] - 1)
    expected = pd.DataFrame(differences)[["ssb", "f"]].mean()
    np.testing.assert_allclose(result.mohns_rho, expected, atol=1e-3)
    assert len(result.summary()) == 4


@pytest.mark.parametrize("horizon", [1, 3])
def test_a_hindcast_is_the_fit_without_those_index_values(stock, catch, cpue, stochastic, horizon):
    result = hindcast(stochastic, 3, horizon=horizon)
    years = [2008, 2009, 2010]
    fits = {y: fit_aspm(stock, catch, cpue.loc[: y - horizon], **SETTINGS) for y in years}
    predicted = [fit.predicted.cpue[year] for year, fit in fits.items()]
    np.testing.assert_allclose(result.predictions.predicted, predicted, rtol=1e-3)
    naive = np.log(cpue).diff(horizon)[years].abs().mean()
    mase = np.log(predicted / cpue[years]).abs().mean() / naive
    assert result.mase.cpue == pytest.approx(mase, rel=0.01) == result.summary().mase.cpue


def test_an_index_that_ended_is_named_as_untested(stock, catch, cpue):
    fit = fit_aspm(stock, catch, pd.DataFrame({"old": cpue.loc[:2000], "new": cpue}))
    with pytest.warns(DataWarning, match="old has no value"):
        assert list(hindcast(fit, 2).mase.index) == ["new"]


@given(st.lists(st.booleans(), min_size=3, max_size=11).filter(lambda signs: len(set(signs)) == 2))
def test_runs_against_every_ordering(fit, signs):
    n = len(signs)
    residuals = pd.DataFrame({"x": np.insert(np.where(signs, 1.0, -1.0), 1, np.nan)})
    row = runs_test(replace(fit, residuals=residuals)).loc["x"]
    orders = np.array([np.isin(range(n), high) for high in combinations(range(n), sum(signs))])
    runs = 1 + np.diff(orders, axis=1).sum(axis=1)
    assert row.runs == 1 + np.diff(signs).sum()
    assert (row.p, row.expected) == pytest.approx(((runs <= row.runs).mean(), runs.mean()))


def test_bad_requests_are_refused(fit):
    for call, message in (
        (lambda: retrospective(fit, 28), "fewer than three values"),
        (lambda: retrospective(fit, 0), "peels"),
        (lambda: hindcast(fit, horizon=0), "horizon"),
        (lambda: profile(fit, [0]), "ssb0 must be above 0"),
        (lambda: runs_test(fit.residuals), "AspmFit"),
    ):
        with pytest.raises(InputError, match=message):
            call()
