from dataclasses import replace

import numpy as np
import pytest

from thunnus import FitWarning, InputError
from thunnus.biology import VonBertalanffy
from thunnus.lengths import LengthModel, plan_sampling, trial

GROWTH = VonBertalanffy(169, 0.32, -0.34)
MODEL = LengthModel(GROWTH, range(1, 9), 0.8)


def huge_sample_z(model):
    return trial(model, 10**9, 5, 1, lengths=(60, 155), seed=1).z.item()


@pytest.mark.parametrize("z", [0.4, 0.8, 1.2])
def test_an_ideal_sample_recovers_z_within_one_per_cent(z):
    # Each month's sample is the same size, and twelve dates put a cohort at twelve lengths. Both
    # make the curve ripple, so the line needs many cohorts and classes that span several months.
    model = LengthModel(VonBertalanffy(200, 0.1), range(1, 25), z)
    assert trial(model, 10**15, 5, 1, lengths=(30, 170), seed=1).z.item() == pytest.approx(z, 0.01)


@pytest.mark.parametrize("r", [-0.2, 0.15])
def test_a_trend_in_recruitment_adds_its_logarithm(r):
    trending = replace(MODEL, recruitment=(1 + r) ** np.arange(10))
    assert huge_sample_z(trending) - huge_sample_z(MODEL) == pytest.approx(np.log1p(r), rel=0.05)


def test_each_cohort_carries_its_own_history():
    model = LengthModel(GROWTH, [1, 2, 3], [[0.1], [0.5], [0.9]], recruitment=[100, 200, 400])
    january = model.expected(1).counts.iloc[:, 0]
    start = np.array([400, 200 * np.exp(-0.5), 100 * np.exp(-0.6)])
    assert january[january > 0].tolist() == pytest.approx(start * np.exp(-0.9 / 24))
    assert january.index[january > 0].tolist() == list(
        GROWTH.length(np.arange(1, 4) + 1 / 24) // 1 + 0.5
    )


def test_samples_match_a_fish_by_fish_simulation():
    rng, n = np.random.default_rng(1), 400_000
    selectivity = np.array([0.5, *[1] * 7])
    chances = selectivity * np.exp(-0.8 * np.arange(8))
    ages = (
        rng.choice(np.arange(1, 9), n, p=chances / chances.sum())
        + (rng.integers(12, size=n) + 0.5) / 12
    )
    fish = rng.normal(GROWTH.length(ages), 6) + rng.normal(0, 8, n)
    model = replace(MODEL, selectivity=selectivity, length_sd=6, measurement_sd=8)
    sample = model.replicates(n, 10, 1, seed=2)
    assert sample.pooled().to_numpy() / n == pytest.approx(
        np.histogram(fish, sample.edges)[0] / n, abs=0.003
    )


def test_each_replicate_can_have_its_own_recruitment():
    series = np.array([np.ones(10), 1.2 ** np.arange(10)])
    both = trial(replace(MODEL, recruitment=series), 10**9, 5, 2, lengths=(60, 155), seed=1).z
    alone = [huge_sample_z(replace(MODEL, recruitment=row)) for row in series]
    assert both.tolist() == pytest.approx(alone, rel=1e-3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: replace(MODEL, selectivity=[1, 1]), "selectivity .* 8 ages"),
        (lambda: replace(MODEL, mortality=-1), "mortality"),
        (lambda: replace(MODEL, recruitment=np.ones((3, 9))).replicates(10, 5), "3 rows"),
        (lambda: MODEL.replicates(10.5, 5), "whole number"),
        (lambda: MODEL.replicates(10, 1e-6), "limit"),
        (lambda: MODEL.replicates(10, 5, 10**9), "limit"),
        (lambda: MODEL.sample(10, 5, seed=-1), "seed"),
        (lambda: plan_sampling(GROWTH, 0.8, l50=80, error=20), "fraction"),
    ],
)
def test_nonsense_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_tighter_goal_needs_more_fish_and_the_plan_holds_on_another_seed():
    loose, tight = (plan_sampling(GROWTH, 0.8, l50=80, error=e, seed=1) for e in (0.3, 0.12))
    assert loose.sample_size < tight.sample_size
    design = {"sample_sizes": tight.sample_size, "widths": tight.width, "confidence": 0.85}
    assert plan_sampling(GROWTH, 0.8, l50=80, error=0.12, seed=2, **design).width == tight.width


def test_a_goal_out_of_reach_is_reported():
    with pytest.warns(FitWarning, match="No design"):
        plan = plan_sampling(GROWTH, 0.8, l50=80, error=0.05, recruitment_sd=0.6, widths=5, seed=1)
    assert plan.sample_size is None


def test_a_short_lived_species_can_be_planned_for_if_it_spawns_all_year():
    design = {"l50": 5, "sample_sizes": 3000, "widths": 0.5, "replicates": 50, "seed": 1}
    with pytest.warns(FitWarning, match="cohorts_per_year"):
        plan_sampling(VonBertalanffy(12, 2), 5, **design)
    plan = plan_sampling(VonBertalanffy(12, 2), 5, cohorts_per_year=12, **design)
    assert abs(plan.designs.bias.item()) < 0.15
