from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from thunnus import DataWarning, InputError
from thunnus.population import Stock, equilibrium
from thunnus.strategies import (
    ConstantCatch,
    ConstantF,
    IndexTrend,
    Noise,
    OperatingModel,
    project,
    project_all,
)

STOCK = Stock(
    ages=range(5),
    weight=[0.2, 1, 3, 5, 7],
    maturity=[0, 0, 0.5, 1, 1],
    natural_mortality=[0.6, 0.4, 0.3, 0.3, 0.3],
    selectivity={"line": [0, 0.1, 0.6, 1, 1], "net": [0.5, 1, 0.3, 0, 0]},
    catch_weight=[0.5, 2, 4, 6, 7.5],
)
SHARES = {"line": 3, "net": 1}
CALM = OperatingModel(STOCK, 0.75, 1e6, shares=SHARES, first_year=2000)
NOISY = replace(
    CALM, recruitment=Noise(0.4, 0.5), observation=Noise(0.2), implementation=Noise(0.2)
)


@pytest.mark.parametrize("fishing", ["continuous", "pulse"])
@pytest.mark.parametrize("lag", [0, 1, 3])
def test_constant_f_tends_to_the_analytic_equilibrium(fishing, lag):
    model = replace(CALM, fishing=fishing, recruitment_lag=lag)
    runs = project(model, ConstantF(0.25), years=200, runs=1)
    steady = equilibrium(STOCK, 0.25, steepness=0.75, r0=1e6, shares=SHARES, fishing=fishing)
    for name in ("catch", "ssb", "biomass", "recruits", "f"):
        assert getattr(runs, name)[0, -1] == pytest.approx(getattr(steady, name), rel=1e-7)


def test_spawning_during_the_year_also_tends_to_equilibrium():
    late = replace(STOCK, f_before_spawning=0.5, m_before_spawning=0.5)
    runs = project(replace(CALM, stock=late, recruitment_lag=1), ConstantF(0.3), years=200, runs=1)
    steady = equilibrium(late, 0.3, steepness=0.75, r0=1e6, shares=SHARES)
    assert runs.ssb[0, -1] == pytest.approx(steady.ssb, rel=1e-7)


def test_an_unfished_stock_stays_put():
    assert np.allclose(project(CALM, ConstantCatch(0), runs=1).ssb, CALM.ssb0)


@pytest.mark.parametrize("rho", [0.0, 0.7])
@pytest.mark.parametrize("error", ["recruitment", "observation", "implementation"])
def test_each_error_has_mean_one_and_the_spread_and_memory_asked_for(error, rho):
    seen = []

    def watch(status):
        seen.append(status.ssb)
        return 10

    model = replace(CALM, steepness=1, recruited=False, **{error: Noise(0.4, rho)})
    runs = project(model, watch, years=6, runs=20_000, seed=1)
    multiplier = {
        "recruitment": runs.recruits / 1e6,
        "observation": np.transpose(seen) / runs.ssb,
        "implementation": runs.catch / runs.target,
    }[error]
    logs = np.log(multiplier)
    assert multiplier.mean(axis=0) == pytest.approx(1, abs=0.012)
    assert logs.std(axis=0) == pytest.approx(0.4, abs=0.01)
    assert np.corrcoef(logs[:, 0], logs[:, 1])[0, 1] == pytest.approx(rho, abs=0.025)


def test_recruitment_carries_on_from_each_runs_last_deviation():
    model = replace(CALM, steepness=1, recruitment=Noise(0.4, 0.5), last_deviation=[0.0, 0.0])
    plain, moved = (
        project(each, ConstantCatch(0), years=3, seed=1).recruits
        for each in (model, replace(model, last_deviation=[0.8, -0.4]))
    )
    assert np.log(moved / plain) == pytest.approx(np.array([[0, 0.4, 0.2], [0, -0.2, -0.1]]))


@pytest.mark.parametrize("lag", [0, 1, 2])
def test_recruits_come_from_the_spawners_of_the_right_year(lag):
    runs = project(replace(CALM, recruitment_lag=lag), ConstantF(0.8), years=6, runs=1)
    depletion = runs.ssb[0, 5 - lag] / CALM.ssb0
    assert runs.recruits[0, 5] == pytest.approx(3e6 * depletion / (0.25 + 2.75 * depletion))


@pytest.mark.parametrize("year", [5, 2000, 2025])
def test_a_recruitment_scale_that_never_acts_is_reported(year):
    with pytest.warns(DataWarning, match="2001 to 2024"):
        project(replace(CALM, recruitment_scale={year: 0.5}), ConstantF(0.1), runs=1)


def test_a_recruitment_failure_strikes_only_its_year():
    model = replace(CALM, steepness=1, recruitment_scale={2002: 0.5})
    recruits = project(model, ConstantCatch(0), years=4, runs=1).recruits[0]
    assert recruits == pytest.approx([1e6, 1e6, 5e5, 1e6])


@given(catch=st.floats(0, 1e5), fishing=st.sampled_from(["continuous", "pulse"]))
def test_no_catch_exceeds_what_the_stock_can_give(catch, fishing):
    model = replace(NOISY, fishing=fishing, implementation=Noise())
    runs = project(model, ConstantCatch(catch), years=8, runs=5, seed=1)
    cap = 5 if fishing == "continuous" else 0.85
    assert (runs.numbers >= 0).all() and (runs.f <= cap).all()
    assert (runs.catch <= runs.numbers @ STOCK.catch_weight / 1000).all()
    assert (runs.catch <= catch * (1 + 1e-9) + 1e-200).all()
    assert np.allclose(runs.catch[runs.f < cap], catch)


@given(scale=st.floats(1e-3, 1e3))
def test_the_size_of_the_stock_is_only_a_unit(scale):
    small = project(NOISY, ConstantCatch(600), years=6, runs=3, seed=1)
    large = project(
        replace(NOISY, r0=scale * 1e6), ConstantCatch(600 * scale), years=6, runs=3, seed=1
    )
    assert np.allclose(large.f, small.f)


def test_runs_with_their_own_inputs_are_as_if_run_alone():
    both = replace(CALM, r0=[1e6, 2e6], steepness=[0.6, 0.9])
    alone = project(replace(CALM, r0=2e6, steepness=0.9), ConstantCatch(700), runs=1)
    assert np.allclose(project(both, ConstantCatch(700)).ssb[1], alone.ssb[0])


@pytest.mark.parametrize("lag", [0, 2])
def test_the_next_model_carries_on_where_a_projection_ends(lag):
    model = replace(CALM, recruitment_lag=lag)
    whole = project(model, ConstantF(0.5), years=9, runs=2)
    rest = project(
        project(model, ConstantF(0.5), years=4, runs=2).next_model(), ConstantF(0.5), years=5
    )
    assert rest.years.tolist() == whole.years[4:].tolist()
    assert np.allclose(rest.numbers, whole.numbers[:, 4:])


def test_every_rule_meets_the_same_draws_even_without_a_seed():
    model = replace(NOISY, steepness=1)
    runs = project_all(model, {"object": ConstantCatch(50), "function": lambda now: 100}, runs=5)
    assert np.allclose(runs["object"].recruits, runs["function"].recruits)
    assert np.allclose(2 * runs["object"].catch, runs["function"].catch)


def test_more_runs_leave_the_first_ones_alone():
    few, many = (project(NOISY, ConstantF(0.3), runs=n, seed=3).ssb for n in (4, 40))
    assert np.allclose(few, many[:4], rtol=1e-12)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"steepness": 0.1}, "steepness"),
        ({"steepness": 1.1}, "steepness"),
        ({"r0": np.nan}, "r0.*NaN"),
        ({"numbers": [1, 2, 3]}, "numbers.*each age"),
        ({"numbers": [1, 2, -3, 4, 5]}, "numbers.*position 2"),
        ({"numbers": np.ones((3, 5)), "r0": [1, 2]}, "Lengths differ"),
        ({"numbers": np.ones((2, 3, 5))}, "one leading axis"),
        ({"shares": None}, "several fleets"),
        ({"recruitment": 0.3}, "recruitment must be a Noise"),
        ({"recruitment_lag": -1}, "recruitment_lag"),
        ({"recruitment_lag": 2, "previous_ssb": [5]}, "previous_ssb"),
        ({"recruitment_scale": {2001: -1}}, "2001"),
        ({"fishing": "pulse", "max_f": 2}, "max_f"),
        ({"stock": replace(STOCK, maturity=1)}, "recruitment_lag=1"),
    ],
)
def test_an_impossible_model_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        replace(CALM, **changes)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Noise(20), "0.2 for about 20%"),
        (lambda: Noise(0.2, 1), "rho"),
        (lambda: project(STOCK, ConstantF(0.1)), "OperatingModel"),
        (lambda: project(CALM, 500), "must be a function"),
        (lambda: project(CALM, ConstantF), "must be a function"),
        (lambda: project(CALM, ConstantF(0.1), years=2030), "how many"),
        (lambda: project(CALM, ConstantF(0.1), runs=10**9), "limit"),
        (lambda: project(CALM, ConstantF(0.1), seed=-1), "seed"),
        (lambda: project(replace(CALM, r0=[1, 2]), ConstantF(0.1), runs=3), "Leave runs out"),
        (lambda: project(CALM, lambda now: -1), "2000 must be at least 0"),
        (lambda: project(CALM, lambda now: None), "None"),
        (lambda: project(CALM, lambda now: [1, 2]), "each of the 250 runs"),
        (lambda: project(CALM, lambda now: now.last_catch), "NaN in the first year"),
        (lambda: project(CALM, lambda now: 5 if now.ssb > 1 else 0), "np.where"),
        (lambda: project(CALM, lambda now: float(now.ssb)), "np.where"),
        (lambda: project(CALM, lambda now: now.catch_at([0.1, 0.2])), "each of the 250 runs"),
        (lambda: project(CALM, IndexTrend()), "straight to closed_loop"),
        (lambda: project_all(CALM, [ConstantF(0.1)]), "dict"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(InputError, match=words):
        call()
