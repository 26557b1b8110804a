import datetime
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from thunnus import DataWarning, InputError, read_table
from thunnus.tables import _workbook

ROWS = [["year", "catch"], [2001, 1.234], [2002, 950]]


@pytest.fixture
def save(tmp_path):
    def save(cells=None, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        for place, value in (cells or {}).items():
            sheet[place] = value
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save


def test_an_untidy_sheet_gives_the_clean_table(save):
    rows = [
        ["Logbook"],
        [],
        [None, "Date ", "YEAR", "Catch", "Kept"],
        [None, None, None, "kg", None],
        [None, datetime.date(2001, 4, 23), 2001, 1.234, True],
        [],
        [None, "2002-05-01", "2002", "#N/A", False],
        [None, datetime.datetime(2003, 1, 2, 6), 2003, "2,5", True],
        [None, "Total", None, 3.734],
    ]
    dates = pd.to_datetime(["2001-04-23", "2002-05-01", "2003-01-02 06:00"], format="ISO8601")
    expected = pd.DataFrame(
        {
            "date": dates.as_unit("us"),
            "year": [2001, 2002, 2003],
            "catch": [1.234, np.nan, 2.5],
            "kept": [True, False, True],
        }
    )
    assert_frame_equal(read_table(save(Notes=[["From the port office"]], Data=rows)), expected)


def test_several_sheets_of_data_need_a_name(save):
    path = save(Catch=ROWS, Effort=[["year", "days"], [2001, 3], [2002, 4]])
    with pytest.raises(InputError, match="sheet= one of 'Catch', 'Effort'"):
        read_table(path)
    with pytest.raises(InputError, match="no sheet 'Index'"):
        read_table(path, sheet="Index")
    assert read_table(path, sheet="effort")["days"].tolist() == [3, 4]


@pytest.mark.parametrize(
    ("cell", "shown"), [("lost", "lost"), ("#DIV/0!", "#DIV/0!"), ("=1+1", "no saved result")]
)
def test_a_bad_cell_is_not_taken_for_a_blank(save, cell, shown):
    with pytest.raises(InputError, match=f"xlsx, sheet 'Data', column 'catch', row 3: .*{shown}"):
        read_table(save({"B3": cell}, Data=ROWS))


def test_dates_that_a_spreadsheet_half_converted_are_reported(save):
    rows = [["date", "n"], [datetime.date(2006, 3, 4), 1], ["23/04/2006", 2]]
    with pytest.warns(DataWarning, match="swapped their days and months"):
        read_table(save(Data=rows))


def test_limits(save, monkeypatch):
    with pytest.raises(InputError, match="column XFD and row 1048576; the limit"):
        read_table(save({"XFD1048576": 1}, Data=ROWS))
    monkeypatch.setattr(_workbook, "MAX_FILE_BYTES", 1_000)
    with pytest.raises(InputError, match=r"unpacks to .* the limit is 1,000"):
        read_table(save(Data=ROWS))


def test_empty_damaged_and_other_archives(save, tmp_path):
    with pytest.raises(InputError, match="is empty"):
        read_table(save(Data=[]))
    path = save(Data=ROWS)
    path.write_bytes(path.read_bytes()[:500])
    with zipfile.ZipFile(tmp_path / "catch.zip", "w") as archive:
        archive.writestr("catch.csv", "year,catch\n2001,5\n")
    for unusable in (path, tmp_path / "catch.zip"):
        with pytest.raises(InputError, match="cannot be opened as a workbook"):
            read_table(unusable)
