"""A small stock that is fished down and then allowed to recover, so its index is informative."""

import numpy as np
import pandas as pd
import pytest

from thunnus.aspm import bootstrap, fit_aspm, run_aspm
from thunnus.population import Stock


@pytest.fixture(scope="session")
def stock():
    weight, maturity = [1, 3, 5, 7, 8, 9], [0, 0, 0.5, 1, 1, 1]
    return Stock(range(1, 7), weight, maturity, 0.3, [0.1, 0.5, 1, 1, 1, 1])


@pytest.fixture(scope="session")
def catch():
    tonnes = np.interp(range(30), [0, 12, 16, 21, 29], [100, 2100, 2100, 500, 900])
    return pd.Series(tonnes, range(1981, 2011), name="catch")


@pytest.fixture(scope="session")
def truth(stock, catch):
    return run_aspm(stock, catch, r0=1e6, steepness=0.75)


@pytest.fixture(scope="session")
def cpue(truth):
    noise = np.random.default_rng(1).lognormal(0, 0.15, 30)
    return (2e-4 * truth.trajectory.exploitable_biomass * noise).rename("cpue")


@pytest.fixture(scope="session")
def fit(stock, catch, cpue):
    return fit_aspm(stock, catch, cpue)


@pytest.fixture(scope="session")
def stochastic(stock, catch, cpue):
    return fit_aspm(stock, catch, cpue, sigma_r=0.3, rho=0.4, index_sigma=0.15)


@pytest.fixture(scope="session")
def replicates(stochastic):
    return bootstrap(stochastic, 60, seed=1)
