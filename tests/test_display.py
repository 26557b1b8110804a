from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

from thunnus import InputError, _checks, show
from thunnus._display import Presented


def words(view):
    return [line.split("  ") for line in repr(view).splitlines()]


def cells(view):
    return [[cell.strip() for cell in line if cell] for line in words(view)]


def test_a_summary_has_its_quantities_in_rows():
    table = pd.DataFrame(
        {"estimate": [30012.7, 0.8765], "lower": [9876.5, np.nan], "draws": [500, 499]},
        ["msy", "b_over_bmsy"],
    )
    assert cells(show(table)) == [
        ["Estimate", "Lower limit", "Draws"],
        ["Maximum sustainable yield", "30,000 t", "9,880 t", "500"],
        ["Biomass, over that at MSY", "0.88", "–", "499"],
    ]


def test_columns_carry_their_units_and_years_have_no_comma():
    table = pd.DataFrame(
        {"catch": [98142.0, 5.0], "p_green": [0.254, 1], "ok": [True, False]},
        pd.Index([1999, 2000], name="year"),
    )
    assert cells(show(table)) == [
        ["Year", "Catch (t)", "Chance of green", "Ok"],
        ["1999", "98,142", "25%", "Yes"],
        ["2000", "5", "100%", "No"],
    ]


def test_k_is_known_by_its_neighbours():
    assert "Growth coefficient" in repr(show(pd.Series({"linf": 80.0, "k": 0.5})))
    assert "Carrying capacity" in repr(show(pd.Series({"r": 0.5, "k": 1e5})))


def test_a_small_value_is_not_shown_as_zero():
    assert cells(show(pd.DataFrame({"q": [1.5, 2.5, 3.1e-5]})))[-1] == ["3.1e-05"]


def test_small_values_among_large_ones_and_tiny_p_values_keep_their_meaning():
    table = pd.DataFrame({"x": [120.4, 130.2, 1.5], "p": [0.2, 0.0012, 1e-9]})
    assert cells(show(table))[1:] == [["120", "0.200"], ["130", "0.001"], ["1.5", "< 0.001"]]


def test_one_quantity_throughout():
    table = pd.DataFrame([[0.5, 0.123]], pd.Index([30000], name="catch"), [2020, 2021])
    assert cells(show(table, unit="%")) == [["Catch (t)", "2020", "2021"], ["30,000", "50%", "12%"]]


def test_negative_decimals_round_to_hundreds():
    assert repr(show(pd.Series({"a": 12345.6}), decimals=-2)) == "A  12,300"


def test_a_readers_text_stays_text():
    view = show(pd.DataFrame({"$x_$": ["<b>"], "CC_9": [1]}), "a & b")
    assert cells(view)[1] == ["$x_$", "CC_9"]
    page = view._repr_html_()
    assert "&lt;b&gt;" in page and "a &amp; b" in page and "$x_$" not in page


def test_a_long_table_says_what_it_leaves_out():
    lines = repr(show(pd.DataFrame({"x": range(1000)}))).splitlines()
    assert len(lines) == 12 and lines[-1] == "The first and last 5 of 1,000 rows."


def test_empty_tables_and_other_things():
    assert repr(show(pd.DataFrame({"msy": []}))) == "Maximum sustainable yield (t)"
    with pytest.raises(InputError, match="DataFrame or a Series"):
        show([1, 2])


def test_a_dataclass_keeps_the_table_as_its_repr():
    @dataclass(frozen=True)
    class Result(Presented):
        msy: float

        def _view(self):
            return show(pd.Series({"msy": self.msy}))

    assert repr(Result(1234.5)) == "Maximum sustainable yield  1,230 t"
    assert "<table>" in Result(1234.5)._repr_html_()


def test_a_value_just_past_a_limit_is_told_from_it():
    with pytest.raises(InputError, match="at most 10,000,000, but is 10,000,001"):
        _checks.integer("replicates", 10**7 + 1, at_most=10**7)


def test_tables_of_unequal_shapes_are_refused_by_name():
    with pytest.raises(InputError, match="weight must be a number or a rectangular array"):
        _checks.array("weight", [np.ones((2, 2)), np.ones((2, 3))])


def test_a_prior_is_a_number_a_pair_or_nothing():
    assert [_checks.prior("r", p) for p in (0.3, (0.3, 0.5), None)] == [(0.3, 0), (0.3, 0.5), None]
    with pytest.raises(InputError, match="median and log SD"):
        _checks.prior("r", (1, 2, 3))


def test_the_sexes_are_not_taken_for_rates_of_mortality():
    counts = pd.Series(["M", "F", "M"], name="sex").value_counts()
    assert cells(show(counts)) == [["Sex", "Count"], ["M", "2"], ["F", "1"]]
    assert "Natural mortality" in repr(show(pd.Series({"M": 0.2, "F": 0.3})))


def test_a_spreadsheet_keeps_its_years_and_times():
    times = pd.to_datetime(["2001-03-04 00:00", "2002-03-04 10:30"])
    table = pd.DataFrame({"Year": [2001, 2002], "set": times})
    assert cells(show(table))[1:] == [["2001", "2001-03-04"], ["2002", "2002-03-04 10:30:00"]]


def test_decimals_must_be_a_whole_number():
    with pytest.raises(InputError, match="decimals"):
        show(pd.Series([1.5]), decimals=0.5)
