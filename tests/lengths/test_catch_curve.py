import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from thunnus import DataWarning, FitWarning, InputError
from thunnus.biology import VonBertalanffy, logistic
from thunnus.lengths import (
    LengthFrequency,
    LengthModel,
    PointRule,
    catch_curve,
    catch_curve_segments,
    catch_curves,
    dome_selectivity,
)

GROWTH = VonBertalanffy(100, 0.3, -0.5)
MIDPOINTS = np.arange(11.0, 90, 2)


def exact(z=0.8, t50=None):
    """The number of fish that die in each class, in a steady population."""
    fish = 1e6 * -np.diff(np.exp(-z * GROWTH.age(np.arange(10, 91, 2))))
    selected = 1 if t50 is None else logistic(GROWTH.age(MIDPOINTS), t50, 5)
    return pd.Series(fish * selected, index=MIDPOINTS)


@given(st.floats(0.2, 2))
def test_an_exact_curve_gives_its_z(z):
    assert catch_curve(exact(z), GROWTH, (20, 80)).z == pytest.approx(z, rel=2e-3)


def test_the_ascending_limb_gives_the_selectivity():
    fit = catch_curve(exact(t50=1.5), GROWTH, (69, 89))
    young = catch_curve(exact(t50=1.5), GROWTH, (65, 89)).selectivity
    assert fit.l50 == pytest.approx(GROWTH.length(1.5), rel=0.02)
    assert young.at_age([1.2, 1.8]) == pytest.approx(logistic([1.2, 1.8], 1.5, 5), abs=0.03)


def test_without_a_limb_there_is_no_l50():
    assert catch_curve(exact(), GROWTH, (11, 80)).l50 is None


def test_the_answer_ignores_row_order_scale_units_and_t0():
    counts = exact(t50=1.5)
    z = catch_curve(counts, GROWTH, (61, 85)).z
    assert catch_curve(counts[::-1] / counts.sum(), GROWTH, (61, 85)).z == pytest.approx(z)
    in_mm = catch_curve(counts.set_axis(MIDPOINTS * 10), VonBertalanffy(1000, 0.3), (610, 850))
    assert in_mm.z == pytest.approx(z)


def test_segments_are_separate_fits():
    counts = pd.concat([exact(1.5).loc[:50], exact(0.5).loc[51:]])
    fits = catch_curve_segments(counts, GROWTH, {"young": (11, 49), "old": (51, 85)})
    assert fits.summary().z.to_dict() == pytest.approx({"young": 1.5, "old": 0.5}, rel=2e-3)


def test_the_rule_sets_both_ends():
    rule = PointRule(after_age=2, min_log_catch=10, max_length=1)
    points = catch_curve(exact(), GROWTH, rule=rule).points
    beyond = points.index[points.age - GROWTH.t0 > 2]
    assert list(points.index[points.used]) == list(beyond[1:][points.log_catch[beyond[1:]] >= 10])


@pytest.mark.filterwarnings("ignore::thunnus.ThunnusWarning")
@pytest.mark.parametrize(
    "options", [{}, {"lengths": (70, 95)}, {"rule": PointRule(1, 0, 2.5, 1, 2)}]
)
def test_a_batch_equals_the_single_fits_failures_included(options):
    samples = LengthModel(GROWTH, range(1, 9), 1.5, length_sd=4).replicates(45, 5, 60, seed=1)
    batch = catch_curves(samples, GROWTH, **options)
    assert 0 < batch.failed < 60
    for label, row in batch.fits.iterrows():
        if row.failure:
            with pytest.raises(InputError):
                catch_curve(samples.counts[label], GROWTH, **options)
        else:
            one = catch_curve(samples.counts[label], GROWTH, **options)
            ours = [one.z, one.z_se, one.n_points]
            assert ours == pytest.approx([row.z, row.z_se, row.points], nan_ok=True)


def test_failures_in_a_batch_are_counted_and_reported():
    counts = pd.DataFrame({"good": exact(), "empty": 0.0, "rising": exact()[::-1].to_numpy()})
    with pytest.warns(FitWarning, match="2 of 3 samples"):
        batch = catch_curves(counts, GROWTH, (11, 41))
    assert batch.fits.failure.tolist() == ["", "too few points", "rising line"]
    assert batch.summary().failed.item() == 2


def test_fish_beyond_linf_are_counted():
    counts = pd.Series([900, 500, 200, 60, 12, 5], index=[55, 65, 75, 85, 95, 105])
    with pytest.warns(DataWarning, match="^17 of 1,677 fish .* linf = 100"):
        catch_curve(counts, GROWTH, (55, 105))


def test_an_empty_class_in_the_range_is_reported():
    with pytest.warns(DataWarning, match="classes at 51 cm are empty"):
        catch_curve(exact().mask(MIDPOINTS == 51, 0), GROWTH, (40, 60))


def test_a_range_that_starts_on_the_limb_is_reported():
    with pytest.warns(FitWarning, match="starts on a rising limb"):
        catch_curve(exact(t50=1.5), GROWTH, (35, 89))


def test_a_short_lived_species():
    growth = VonBertalanffy(12, 2.5)
    edges = np.arange(2, 11, 0.5)
    counts = pd.Series(1e5 * -np.diff(np.exp(-7 * growth.age(edges))), index=edges[1:] - 0.25)
    assert catch_curve(counts, growth).z == pytest.approx(7, rel=0.01)


@pytest.mark.parametrize(
    ("sample", "options", "message"),
    [
        (exact(t50=1.5), {"lengths": (15, 39)}, "rising limb"),
        (exact(t50=1.5).loc[:41], {}, "rising limb"),
        (exact().drop(31.0), {}, "widths are unequal"),
        (exact(), {"lengths": (41, 43)}, "Too few points"),
        (exact() * 0, {}, "empty"),
        (exact().iloc[:0], {}, "empty"),
        (exact().mask(MIDPOINTS == 31, -4), {}, "negative.* 31"),
        (exact().mask(MIDPOINTS == 31), {}, "missing.* length 31"),
        (exact(), {"lengths": (120, 150)}, "outside the data"),
        (exact(), {"lengths": (80, 40)}, "smallest, largest"),
        (exact(), {"lengths": (40, 80), "rule": PointRule()}, "not both"),
        (exact(), {"ages": "edges"}, "boundaries"),
        (exact() / exact().sum(), {}, "rates or proportions"),
        (100 * exact() / exact().sum(), {}, "rates or proportions"),
        (exact().set_axis(MIDPOINTS * 10), {}, "mm"),
        (exact().set_axis(MIDPOINTS / 10), {}, "mm"),
        (LengthFrequency(pd.DataFrame({"a": exact(), "b": exact()})), {}, r"2 samples.*pooled"),
        ([5, 4, 3], {}, "LengthFrequency"),
    ],
)
def test_nonsense_is_refused(sample, options, message):
    with pytest.raises(InputError, match=message):
        catch_curve(sample, GROWTH, **options)


def test_dome_selectivity_by_age_is_the_scaled_catch_at_age():
    dome = dome_selectivity(exact(0.8), GROWTH)
    assert dome.at_length.max() == 1
    at_age = dome.at_age(range(6))
    assert at_age[2:5] / at_age[1:4] == pytest.approx(np.exp(-0.8), rel=0.01)
