import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from thunnus import DataWarning, InputError
from thunnus.cpue import (
    assign_areas,
    average_grid,
    catch_composition,
    classify_sets,
    coverage,
    join_grid,
    select_records,
    simulate_logbook,
)

SETS = pd.DataFrame(
    {
        "year": [2001, 2001, 2001, 2002, 2002],
        "month": [1, 2, 1, 1, 1],
        "lat": [-32.5, -31.0, -27.5, -25.0, -34.0],
        "lon": [62.5, 64.9, 65.0, 62.5, 68.0],
        "hooks": [100, 200, 0, 300, 400],
        "a": [10, 5, 0, 1, np.nan],
        "b": [0, 5, 0, 9, 4],
    },
    index=[5, 5, 9, 2, 1],
)
FINE = pd.MultiIndex.from_product(
    [[1, 2], np.arange(-34.5, -25), np.arange(60.5, 70)], names=["month", "lat", "lon"]
).to_frame(index=False)
FINE["sst"] = FINE.eval("month + 0.5 * lat + 0.1 * lon")


def test_sets_are_split_by_composition():
    kinds = classify_sets(SETS, "a", "b", blank_catch="zero")
    assert kinds.tolist() == ["regular", "regular", "unknown", "deep", "deep"]
    shares = catch_composition(SETS.assign(kind=kinds), ["a", "b"], "kind", blank_catch="zero")
    assert shares["a"].to_dict() == pytest.approx(
        {"all": 1600 / 34, "deep": 100 / 14, "regular": 75}
    )


def test_a_plane_averages_to_its_value_at_each_centre():
    coarse = average_grid(FINE, "sst", by="month")
    assert coarse["points"].tolist() == [25] * 8
    np.testing.assert_allclose(coarse["sst"], coarse.eval("month + 0.5 * lat + 0.1 * lon"))
    joined = join_grid(SETS, coarse, "sst", by="month")
    assert joined.index.equals(SETS.index)
    np.testing.assert_allclose(joined, [-9, -8, -6, np.nan, -8.5])


@given(st.integers(-899, 899), st.integers(-1799, -1))
def test_either_way_of_writing_longitude_finds_the_same_square(lat, lon):
    grid = pd.DataFrame({"lat": [lat / 10], "lon": [lon / 10], "sst": [20.0]})
    records = grid.assign(lon=grid["lon"] + 360)
    assert join_grid(records, average_grid(grid, "sst"), "sst").item() == 20


def test_areas_own_their_southern_and_western_edges():
    areas = {"west": (-35, -25, 60, 65), "east": (-35, -25, 65, 70)}
    with pytest.warns(DataWarning, match=r"1 of 5 rows \(2\)"):
        found = assign_areas(SETS, areas)
    assert found.fillna("none").tolist() == ["west", "west", "east", "none", "east"]
    pacific = pd.DataFrame({"lat": [0, 0], "lon": [175, -175]})
    assert assign_areas(pacific, {1: (-5, 5, 170, 190)}).tolist() == [1, 1]


def test_each_rule_is_charged_only_with_the_rows_that_it_removes():
    chosen = select_records(SETS, {"effort": SETS["hooks"] > 0, "catch": SETS["a"] > 0})
    assert chosen.summary().to_numpy().tolist() == [[0, 5], [1, 4], [1, 3]]
    assert chosen.records["hooks"].tolist() == [100, 200, 300]


def test_coverage_counts_what_a_fit_would_refuse():
    seen = coverage(SETS, "year * month", catch="a", effort="hooks")
    assert seen.by_year.to_numpy().tolist() == [[3, 300, 1, 0, 1, 0, 2], [2, 700, 0, 1, 0, 0, 1]]
    assert seen.counts("month", "year").to_numpy().tolist() == [[2, 2], [1, 0]]
    assert seen.empty_cells["cell"].tolist() == ["year 2002, month 2"]
    assert seen.coefficients == 4
    slipped = coverage(SETS.replace({"a": {1: 9000}}), "year", catch="a", effort="hooks")
    assert slipped.summary().loc["extreme_cpue"].item() == 1


def test_simulated_catches_have_the_stated_moments():
    strata = pd.DataFrame({"area": [1, 2], "share": [3, 1], "fish": [10, 2]})
    logbook = simulate_logbook(strata, "fish", 40_000, hooks=(2000, 2000), dispersion=0.5, seed=1)
    found = logbook.groupby("area")["fish"].agg(["size", "mean", "var"])
    np.testing.assert_allclose(found, [[30_000, 20, 220], [10_000, 4, 12]], rtol=0.05)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: classify_sets(SETS, "a", "b"), "'a' is blank"),
        (lambda: classify_sets(SETS, "b", "b"), "different species"),
        (lambda: classify_sets(SETS.dropna(), "a", "b", threshold=50), "threshold"),
        (lambda: join_grid(SETS, FINE, "sst", by="month"), "repeats a square"),
        (lambda: join_grid(SETS.abs(), FINE[:1], "sst"), "No record matches"),
        (lambda: average_grid(FINE.assign(lat=100), "sst"), "'lat' of grid"),
        (lambda: assign_areas(SETS, {1: (-25, -35, 60, 70)}), "south below north"),
        (lambda: assign_areas(SETS, {1: (-35, 0, 60, 70), 2: (-40, 0, 0, 63)}), "overlap"),
        (lambda: select_records(SETS, {"x": SETS["hooks"]}), "True or False"),
        (lambda: select_records(SETS, {"x": SETS["hooks"][::-1] > 0}), "same order"),
        (lambda: select_records(SETS, {"x": SETS["hooks"] < 0}), "removes all"),
        (lambda: simulate_logbook(SETS.assign(share=1), "b", 10**9), "sets"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
