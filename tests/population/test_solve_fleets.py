import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from thunnus.population._solve import solve_fleets, solve_pulse


def fishery(seed, fleets, pressure):
    rng = np.random.default_rng(seed)
    biomass, selectivity = rng.lognormal(0, 2, (20, 8)), rng.random((fleets, 8)) ** 2
    catch = pressure * (biomass @ selectivity.T) * rng.random((20, fleets)) ** 2
    catch[0, 0] = 0
    return catch, biomass, selectivity, rng.random(8)


cases = given(st.integers(0, 999), st.integers(1, 4), st.floats(0.01, 2))


@cases
def test_a_fleet_takes_its_catch_or_is_at_the_cap(seed, fleets, pressure):
    catch, biomass, selectivity, natural = fishery(seed, fleets, pressure)
    f = solve_fleets(catch, biomass, selectivity, natural, 5.0)
    z = natural + f @ selectivity
    taken = f * ((biomass * (1 - np.exp(-z)) / z) @ selectivity.T)
    free = f < 5 - 1e-9
    np.testing.assert_allclose(taken[free], catch[free], rtol=1e-8)
    assert (taken[~free] < catch[~free]).all()


@cases
def test_a_pulse_never_takes_more_than_the_cap_of_any_age(seed, fleets, pressure):
    catch, biomass, selectivity, _ = fishery(seed, fleets, pressure)
    rate = solve_pulse(catch, biomass, selectivity, 0.85)
    assert (rate @ selectivity).max() <= 0.85 + 1e-12
    light = (catch / (biomass @ selectivity.T)).sum(axis=1) < 0.85
    np.testing.assert_allclose((rate * (biomass @ selectivity.T))[light], catch[light])
