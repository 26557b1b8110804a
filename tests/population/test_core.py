import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from thunnus import FitWarning, InputError
from thunnus.population import (
    Stock,
    beverton_holt,
    beverton_holt_alpha_beta,
    catch_at_age,
    equilibrium,
    f_for_catch,
    msy,
    survivorship,
)

STOCK = Stock(range(1, 6), [1, 3, 5, 7, 8], [0, 0.3, 1, 1, 1], 0.3, [0.1, 0.6, 1, 1, 0.8])
NUMBERS = np.array([9e5, 6e5, 4e5, 2e5, 3e5])


def test_a_plus_group_holds_the_whole_tail():
    long = survivorship(np.full(400, 0.2), plus_group=False)
    short = survivorship(np.full(5, 0.2), plus_group=True)
    assert short == pytest.approx([*long[:4], long[4:].sum()])


def test_the_catch_equation_is_the_integral_of_fishing():
    taken, _ = quad(lambda t: 0.4 * 1000 * np.exp(-0.7 * t), 0, 1)
    assert catch_at_age(1000, 0.4, 0.3) == pytest.approx(taken)
    assert catch_at_age(1000, 0, 0) == 0


@given(st.floats(0, 4.9))
def test_f_for_catch_inverts_the_catch_equation(f):
    fish = catch_at_age(NUMBERS, f * STOCK.selectivity["fishery"], 0.3)
    assert f_for_catch(STOCK, NUMBERS, fish @ STOCK.weight / 1000) == pytest.approx(f, abs=1e-8)


def test_an_impossible_catch_is_capped_and_reported():
    with pytest.warns(FitWarning, match="1 of 2 catches"):
        assert f_for_catch(STOCK, NUMBERS, [0, 1e9]).tolist() == [0, 5]


@given(st.floats(0.21, 1))
def test_steepness_is_recruitment_at_a_fifth_of_the_spawners(h):
    recruits = beverton_holt([20, 100], steepness=h, r0=7, ssb0=100)
    assert recruits == pytest.approx([7 * h, 7])
    alpha, beta = beverton_holt_alpha_beta(h, 7, 100)
    assert beverton_holt([20, 100], alpha=alpha, beta=beta) == pytest.approx(recruits)


def test_equilibrium_is_where_a_plain_projection_settles():
    ssb0 = equilibrium(STOCK, 0, steepness=0.7, r0=1e6).ssb
    numbers, fishing = NUMBERS.copy(), 0.25 * STOCK.selectivity["fishery"]
    for _ in range(500):
        ssb = numbers @ (STOCK.weight * STOCK.maturity) / 1000
        alive = numbers * np.exp(-0.3 - fishing)
        recruits = 4 * 0.7 * 1e6 * ssb / (ssb0 * 0.3 + ssb * 2.5)
        numbers = np.array([recruits, *alive[:3], alive[3:].sum()])
    steady = equilibrium(STOCK, 0.25, steepness=0.7, r0=1e6)
    assert (steady.ssb, steady.recruits) == pytest.approx((ssb, recruits))
    assert steady.catch == pytest.approx(catch_at_age(numbers, fishing, 0.3) @ STOCK.weight / 1000)


@pytest.mark.parametrize("fishing", ["continuous", "pulse"])
def test_no_rate_beats_msy(fishing):
    h = np.array([0.3, 0.6, 0.9])
    best = msy(STOCK, steepness=h, fishing=fishing)
    grid = equilibrium(STOCK, np.linspace(0, 0.8, 4001)[:, None], steepness=h, fishing=fishing)
    assert (best.catch >= grid.catch.max(axis=0) - 1e-15).all()
    assert best.catch == pytest.approx(grid.catch.max(axis=0), rel=1e-5)


def test_a_collapsed_stock_gives_nothing():
    assert equilibrium(STOCK, 4, steepness=0.3).catch == 0


def test_msy_without_a_peak_is_reported():
    late = replace(STOCK, selectivity=[0, 0, 0, 0, 1])
    with pytest.warns(FitWarning, match="still rising"):
        msy(late, steepness=1)


def test_a_stock_cannot_be_changed_from_outside_and_can_be_pickled():
    weight = np.array([1.0, 2])
    stock = Stock([0, 1], weight, [0, 1], 0.2, [1, 1])
    weight[0] = 9
    assert pickle.loads(pickle.dumps(stock)).weight[0] == 1
    with pytest.raises(ValueError, match="read-only"):
        stock.weight[0] = 9


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"weight": [1, 2, 3]}, "weight has 3 values, but there are 5 ages"),
        ({"natural_mortality": -0.1}, "natural_mortality must be at least 0"),
        ({"natural_mortality": 0}, "plus group"),
        ({"maturity": [0, 30, 100, 100, 100]}, "maturity .* at most 1"),
        ({"maturity": 0}, "maturity is zero"),
        ({"ages": [1, 2, 4, 5, 6]}, "a year at a time"),
        ({"selectivity": {"trawl": [0, 1, np.nan, 1, 1]}}, "trawl .* missing"),
        ({"selectivity": {}}, "no fleet"),
    ],
)
def test_an_impossible_stock_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        replace(STOCK, **change)


@pytest.mark.parametrize("h", [0.1, 1.2, np.nan])
def test_impossible_steepness_is_refused(h):
    with pytest.raises(InputError, match="steepness"):
        msy(STOCK, steepness=h)


def test_a_schedule_out_of_order_is_refused():
    weight = pd.Series([5, 3, 1], pd.Index([3, 2, 1], name="age"))
    with pytest.raises(InputError, match="weight is not in order of age"):
        Stock([1, 2, 3], weight, [0, 0.5, 1], 0.3, 1)
