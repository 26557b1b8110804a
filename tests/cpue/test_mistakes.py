import pandas as pd
import pytest

from thunnus import DataWarning, InputError, cpue

RECORDS = pd.DataFrame(
    {"year": [1, 1, 1, 2, 2, 2], "catch": [2, 9, 8, 1, 2, 7], "effort": 1, "lat": 1, "lon": 2}
)


def test_a_missing_value_code_is_queried():
    with pytest.warns(DataWarning, match=r"1 of 6 rows \(2\)"):
        cpue.standardize(RECORDS.replace(8, 99999), "year", constant=0)


def test_none_means_no_columns():
    assert cpue.standardize(RECORDS, "year", numeric=None).rank == 2
    assert cpue.average_grid(RECORDS, "catch", by=None)["points"].tolist() == [6]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cpue.standardize(RECORDS, "year + catch"), "cannot also be a term"),
        (lambda: cpue.classify_sets(RECORDS, "catch", None), "two or more"),
        (lambda: cpue.classify_sets(RECORDS, ["catch"], ["effort"]), "no column"),
        (lambda: cpue.average_grid(RECORDS, "lat"), "another column"),
    ],
)
def test_mistakes_are_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
