import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import linregress

from thunnus import DataWarning, FitWarning, InputError
from thunnus.production import effective_effort, fit_equilibrium, index_in_weight
from thunnus.production._batch import fit_equilibrium_batch

EFFORT = pd.Series(np.linspace(10, 60, 12), range(2001, 2013))
CPUE = (8 - 0.1 * EFFORT) * np.random.default_rng(1).lognormal(0, 0.1, 12)
CATCH = CPUE * EFFORT
each_model = pytest.mark.parametrize("model", ["schaefer", "fox"])


@each_model
def test_matches_tropfishr(reference, model):
    folder, answer = reference("prod_equilibrium_java")
    data = pd.read_csv(folder / "catch_effort.csv", index_col=0)
    fit = fit_equilibrium(data["catch"], data["effort"], model)
    peer = [answer["values"][model][name] for name in ("a", "b", "MSY", "fMSY")]
    np.testing.assert_allclose([fit.intercept, fit.slope, fit.msy, fit.effort_msy], peer, 1e-8)


@each_model
def test_the_fit_shows_its_years_and_its_msy(model):
    fit = fit_equilibrium(CATCH, EFFORT, model)
    assert "2001-2012" in repr(fit) and f"{fit.msy:.0f} t" in repr(fit)


def test_the_case_without_an_answer_matches_polyfit(reference):
    data = pd.read_csv(reference("prod_equilibrium_yellowfin")[0] / "catch_effort.csv", index_col=0)
    b, a = np.polyfit(data["effort"], data["catch"] / data["effort"], 1)
    assert fit_equilibrium(data["catch"], data["effort"]).msy == pytest.approx(-(a**2) / (4 * b))


@each_model
def test_the_regression_is_scipys_and_msy_tops_the_curve(model):
    fit = fit_equilibrium(CATCH, EFFORT, model)
    peer = linregress(EFFORT, CPUE if model == "schaefer" else np.log(CPUE))
    ours = [fit.slope, fit.r_squared, fit.p_value]
    np.testing.assert_allclose(ours, [peer.slope, peer.rvalue**2, peer.pvalue])
    efforts = np.linspace(0, 200, 20001)
    assert fit.equilibrium_yield(efforts).max() == pytest.approx(fit.msy)
    assert efforts[fit.equilibrium_yield(efforts).argmax()] == pytest.approx(fit.effort_msy, 1e-3)


@given(st.integers(-9, 9), st.integers(-9, 9), st.sampled_from(["schaefer", "fox"]))
def test_units_and_order_do_not_matter(catch_power, effort_power, model):
    fit = fit_equilibrium(CATCH[::-1] * 10.0**catch_power, EFFORT * 10.0**effort_power, model)
    assert fit.msy / 10.0**catch_power == pytest.approx(fit_equilibrium(CATCH, EFFORT, model).msy)


@each_model
@pytest.mark.parametrize(
    ("catch", "effort", "message"),
    [
        (EFFORT**1.5, EFFORT, "rises with effort"),
        (EFFORT * 0.3, EFFORT, "stays level"),
        (CATCH, EFFORT * 0 + 0.1, "same in every year"),
        (CATCH.drop(2005), EFFORT, "no value for 2005"),
        (CATCH.loc[2003:], EFFORT, "2001, 2002, but catch has none"),
        (CATCH, EFFORT.mask(EFFORT.index == 2004, 0), "zero in 2004"),
        (CATCH[:2], EFFORT[:2], "3 years"),
        (CATCH, pd.DataFrame({"a": EFFORT, "b": EFFORT}), "one series"),
    ],
)
def test_bad_input_is_refused(catch, effort, message, model):
    with pytest.raises(InputError, match=message):
        fit_equilibrium(catch, effort, model)


def test_a_zero_catch_is_data():
    catch = CATCH.mask(CATCH.index == 2012, 0)
    assert fit_equilibrium(catch, EFFORT).slope == pytest.approx(
        linregress(EFFORT, catch / EFFORT).slope
    )
    with pytest.raises(InputError, match="zero in 2012"):
        fit_equilibrium(catch, EFFORT, "fox")


def test_a_gap_in_the_index_is_allowed_and_reported():
    with pytest.warns(DataWarning, match="2005"):
        fit = fit_equilibrium(CATCH, effective_effort(CATCH, CPUE.drop(2005)))
    assert fit.slope == pytest.approx(linregress(EFFORT.drop(2005), CPUE.drop(2005)).slope)


@pytest.mark.parametrize(
    ("cpue", "message"),
    [(8 - 0.01 * EFFORT, "extrapolation"), (5 + np.tile([1, -1], 6), "do not determine")],
)
def test_weak_data_get_a_warning(cpue, message):
    with pytest.warns(FitWarning, match=message):
        fit_equilibrium(cpue * EFFORT, EFFORT)


def test_the_batch_flags_a_run_with_no_msy():
    batch = fit_equilibrium_batch(np.stack([CATCH, EFFORT**2]), EFFORT.to_numpy())
    assert batch.converged.tolist() == [True, False]
    np.testing.assert_equal(batch.msy, [fit_equilibrium(CATCH, EFFORT).msy, np.nan])


def test_weights_are_joined_on_the_year():
    assert index_in_weight(CPUE, EFFORT[::-1]).to_numpy() == pytest.approx(CATCH.to_numpy())
    with pytest.raises(InputError, match="no value for 2003"):
        index_in_weight(CPUE, EFFORT.drop(2003))
