"""Tong et al.'s eighteen scenarios, against a plain loop over runs with a scalar root finder."""

import numpy as np
from scipy.optimize import brentq

from harness import report, seconds
from thunnus.papers import tong2013
from thunnus.strategies import Status, project_all

MODEL, RULES = tong2013.operating_model(), tong2013.scenarios()
STOCK, SELECTIVITY = MODEL.stock, MODEL.selectivity
NATURAL, TONNES = STOCK.natural_mortality, STOCK.catch_weight / 1000
SPAWNING = STOCK.weight * STOCK.maturity / 1000
H, R0, S0 = float(MODEL.steepness), float(MODEL.r0), float(MODEL.ssb0)
SIGMAS = np.array([[0.3], [0.15], [0.2]])


def one_run(rule, normals):
    recruited, seen, taken = np.exp(SIGMAS * normals - SIGMAS**2 / 2)
    numbers, f, catch, path = MODEL.numbers.copy(), np.nan, np.nan, []

    def catch_at(rate):
        total = NATURAL + rate * SELECTIVITY
        return np.sum(numbers * TONNES * rate * SELECTIVITY / total * (1 - np.exp(-total)))

    def excess(rate):
        return catch_at(rate) - catch

    for year in range(25):
        ssb = numbers @ SPAWNING
        catch = rule(Status(year, ssb * seen[year], catch, f, catch_at, seen[year])) * taken[year]
        f = 5.0 if excess(5.0) <= 0 else brentq(excess, 0, 5.0)
        survivors = numbers * np.exp(-NATURAL - f * SELECTIVITY)
        numbers[1:] = survivors[:-1]
        numbers[-1] += survivors[-1]
        spawners = numbers[1:] @ SPAWNING[1:]
        numbers[0] = 4 * H * R0 * spawners / (S0 * (1 - H) + spawners * (5 * H - 1))
        numbers[0] *= recruited[year]
        path.append(ssb)
    return path


def library(runs):
    return project_all(MODEL, RULES, runs=runs, seed=1)


if __name__ == "__main__":
    draws, plain = np.random.default_rng(1).standard_normal((250, 3, 25)), {}
    slow = seconds(
        lambda: plain.update({n: [one_run(r, each) for each in draws] for n, r in RULES.items()}), 1
    )
    for name, runs in library(250).items():
        np.testing.assert_allclose(runs.ssb, plain[name], rtol=1e-6)
    fast, large = seconds(lambda: library(250)), seconds(lambda: library(2500))
    report("18 scenarios x 250 runs x 25 years", fast, "s", at_most=1)
    report(f"Speed against a plain loop ({slow:.3g} s)", slow / fast, "times", at_least=30)
    report("2,500 runs against 250", large / fast, "times", at_most=12)
