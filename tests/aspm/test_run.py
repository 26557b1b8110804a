from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from thunnus import FitWarning, InputError
from thunnus.aspm import run_aspm
from thunnus.population import msy

both_forms = pytest.mark.parametrize("fishing", ["continuous", "pulse"])
FLEETS = {"seine": [1, 0.8, 0.2, 0, 0, 0], "line": [0, 0.1, 0.6, 1, 1, 1]}


def constant(tonnes, years):
    return pd.Series(float(tonnes), range(2000, 2000 + years))


@both_forms
@pytest.mark.parametrize(
    "change",
    [
        {},
        {"plus_group": False},
        {"ages": range(3, 9)},
        {"ages": range(6), "m_before_spawning": 0.5},
    ],
)
def test_an_unfished_stock_stays_put(stock, fishing, change):
    run = run_aspm(
        replace(stock, **change), constant(0, 40), r0=1e6, steepness=0.6, fishing=fishing
    )
    np.testing.assert_allclose(run.trajectory[["depletion", "b_over_k"]], 1, rtol=1e-12)
    np.testing.assert_allclose(run.trajectory.recruits, 1e6, rtol=1e-12)


@both_forms
@pytest.mark.parametrize("change", [{}, {"f_before_spawning": 0.5, "m_before_spawning": 0.5}])
def test_fishing_at_fmsy_tends_to_msy(stock, fishing, change):
    """The catches of a stock fished at Fmsy, worked out here, give that F back and end at MSY."""
    stock = replace(stock, **change)
    best = msy(stock, steepness=0.7, r0=1e6, fishing=fishing)
    start = run_aspm(stock, constant(0, 1), r0=1e6, steepness=0.7)
    n, f, catches = start.numbers.iloc[0].to_numpy(), best.f * stock.selectivity["fishery"], []
    rate = f if fishing == "continuous" else -np.log(1 - f)
    z = rate + 0.3
    caught = f / z * (1 - np.exp(-z)) if fishing == "continuous" else f * np.exp(-0.15)
    for _ in range(150):
        catches.append(n * caught @ stock.weight / 1000)
        ssb = n * np.exp(-stock.f_before_spawning * z) @ (stock.weight * stock.maturity) / 1000
        left = n * np.exp(-z)
        n = np.r_[start.alpha * ssb / (start.beta + ssb), left[:-2], left[-2:].sum()]
    run = run_aspm(stock, pd.Series(catches), r0=1e6, steepness=0.7, fishing=fishing)
    np.testing.assert_allclose(run.trajectory.f_over_fmsy, 1, rtol=1e-5)
    last = run.trajectory.iloc[-1]
    np.testing.assert_allclose(last[["catch_over_msy", "ssb_over_ssbmsy"]], 1, rtol=1e-5)


@given(st.floats(0.1, 0.7), st.floats(0.01, 0.99))
def test_each_fleet_takes_its_catch(stock, catch, scale, split):
    catches = pd.DataFrame({"line": catch * scale * split, "seine": catch * scale * (1 - split)})
    run = run_aspm(replace(stock, selectivity=FLEETS), catches, r0=1.3e6, steepness=0.8)
    f = {j: run.f_by_fleet[[j]].to_numpy() * FLEETS[j] for j in FLEETS}
    z = 0.3 + sum(f.values())
    for fleet in FLEETS:
        fish = run.numbers.to_numpy()[:-1] * f[fleet] / z * (1 - np.exp(-z))
        np.testing.assert_allclose(fish @ stock.weight / 1000, catches[fleet], rtol=1e-9)


@both_forms
def test_two_like_fleets_are_one(stock, catch, fishing):
    twins = replace(stock, selectivity=dict.fromkeys("ab", stock.selectivity["fishery"]))
    split = pd.DataFrame({"a": 0.3 * catch, "b": 0.7 * catch})
    one = run_aspm(stock, catch, r0=1e6, steepness=0.75, fishing=fishing)
    two = run_aspm(twins, split, r0=1e6, steepness=0.75, fishing=fishing)
    pd.testing.assert_frame_equal(one.trajectory, two.trajectory, rtol=1e-6)
    np.testing.assert_allclose(one.trajectory.catch, catch, rtol=1e-11)


def test_msy_follows_the_blocks(stock, catch):
    changes = {2000: FLEETS["seine"], 1990: FLEETS["line"]}
    run = run_aspm(stock, catch, r0=2e6, steepness=0.75, selectivity_blocks={"fishery": changes})
    for year, shape in {1989: stock.selectivity, 1999: FLEETS["line"], **changes}.items():
        best = msy(replace(stock, selectivity=shape), steepness=0.75, r0=2e6)
        ours = run.trajectory.loc[year, ["msy", "f_msy", "ssb_msy"]]
        np.testing.assert_allclose(ours, [best.catch, best.f, best.ssb], rtol=1e-6)


def test_msy_follows_the_mix_of_fleets_and_an_idle_year_borrows_it(stock):
    stock = replace(stock, selectivity=FLEETS)
    catches = pd.DataFrame({"seine": [0, 300, 100], "line": [0, 0, 500]}, index=[2000, 2001, 2002])
    run = run_aspm(stock, catches, r0=1e6, steepness=0.75)
    mixes = [{"seine": 1}, {"seine": 1}, run.f_by_fleet.loc[2002].to_dict()]
    expected = [msy(stock, steepness=0.75, r0=1e6, shares=mix).catch for mix in mixes]
    np.testing.assert_allclose(run.trajectory.msy, expected, rtol=1e-9)


def test_alpha_and_beta_give_the_same_stock(stock, catch, truth):
    run = run_aspm(stock, catch, alpha=truth.alpha, beta=truth.beta)
    assert (run.r0, run.steepness) == pytest.approx((1e6, 0.75))
    pd.testing.assert_frame_equal(run.summary(), truth.summary(), rtol=1e-6)


def test_recruits_come_from_the_spawners_of_their_birth_year(stock, catch):
    luck = pd.Series({1995: 0.5})
    run = run_aspm(replace(stock, ages=range(3, 9)), catch, r0=1e6, steepness=0.75, deviations=luck)
    parents = run.trajectory.ssb.shift(3).fillna(run.ssb0)
    ratio = run.trajectory.recruits / (run.alpha * parents / (run.beta + parents))
    np.testing.assert_allclose(np.log(ratio), luck.reindex(catch.index, fill_value=0), atol=1e-12)


@both_forms
def test_a_catch_that_cannot_be_taken_is_reported(stock, fishing):
    catches = pd.DataFrame({"seine": [10, 1e5], "line": [10, 1e5]}, index=[2000, 2001])
    with pytest.warns(FitWarning, match="catch of 2001 could not all be taken.*raise r0"):
        run = run_aspm(
            replace(stock, selectivity=FLEETS), catches, r0=1e6, steepness=0.7, fishing=fishing
        )
    np.testing.assert_allclose(run.trajectory.catch + run.shortfall.sum(axis=1), [20, 2e5])
    assert (run.numbers.iloc[-1, 1:] > 0).all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"r0": 1e6}, "either r0 and steepness"),
        ({"r0": 1e6, "steepness": 0.7, "beta": 1}, "either r0 and steepness"),
        ({"r0": -1, "steepness": 0.7}, "r0 must be above 0"),
        ({"alpha": 10, "beta": 1e6}, "cannot replace itself"),
        ({"r0": 1e6, "steepness": 0.7, "deviations": pd.Series({1900: 1})}, "values for 1900"),
        ({"r0": 1e6, "steepness": 0.7, "deviations": pd.Series({1990: 1e6})}, "logarithms"),
    ],
)
def test_bad_parameters_are_refused(stock, catch, arguments, message):
    with pytest.raises(InputError, match=message):
        run_aspm(stock, catch, **arguments)
