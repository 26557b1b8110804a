import datetime
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

from thunnus import DataWarning, InputError, read_table
from thunnus.tables import _delimited, _read

CLEAN = "year,area,catch\n2001,Côte,1250.5\n2002,Nord,\n2003,Côte,-7.25\n"
EXPECTED = pd.DataFrame(
    {"year": [2001, 2002, 2003], "area": ["Côte", "Nord", "Côte"], "catch": [1250.5, np.nan, -7.25]}
)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "data.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, **options)

    return read


FORMS = {
    "clean": CLEAN,
    **{code: CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "code page with nothing to choose": CLEAN.encode("cp1252"),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",\n", ",NA\n").replace(",", "  "),
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "decimal commas": EUROPEAN,
    "thousands points": EUROPEAN.replace("1250", "1.250"),
    "thousands spaces": EUROPEAN.replace("1250", "1\u202f250"),
    "thousands commas": CLEAN.replace("1250.5", '"1,250.5"'),
    "quoted decimal commas": CLEAN.replace("1250.5", '"1.250,5"').replace("-7.25", '"-7,25"'),
    "title": "Landings, by area\n\n" + CLEAN,
    "export details": "Species:,Hake,\nYear:,2004,\n# Exported today\n" + CLEAN,
    "group names": "When,Where,What\n" + CLEAN,
    "units row": CLEAN.replace("catch\n", "catch\n,,(t)\n"),
    "units in cells": CLEAN.replace(".5", ".5 t").replace(".25", ".25 t"),
    "names": CLEAN.replace("year,area,catch", " Year ,AREA,Catch\xa0"),
    "spaces round cells": CLEAN.replace(",", " , "),
    "blank rows": CLEAN.replace("\n", "\n\n,,\n  \n"),
    "blank columns": "".join(f",{line},\n" for line in CLEAN.splitlines()),
    "separate accents": CLEAN.replace("ô", "o\u0302", 1),
    "typographic minus": CLEAN.replace("-", "−"),
    "accountant's minus": CLEAN.replace("-7.25", "(7.25)"),
    "totals": CLEAN + "Total,,1243.25\n",
    "totals with no label": CLEAN + ",,1243.25\n",
    "source line": CLEAN + "\nSource: logbooks\n",
    "code fence": f"```csv\n{CLEAN}```\n",
    **{
        f"missing as {word}": CLEAN.replace("Nord,", f"Nord,{word}")
        for word in ("NA", "N/a", "#N/A", "NaN", "null", "-", ".", "n.d.")
    },
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_table(read, form):
    assert_frame_equal(read(FORMS[form]), EXPECTED)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("year,catch\n2001,5\n\n2002,about 6\n", r"column 'catch', row 4: 'about 6' is not a n"),
        ("Title\nyear,catch\n2001,#REF!\n2002,6\n", r"column 'catch', row 3: '#REF!'.*missing="),
        ("length\nlost\n12\n13\n", "column 'length', row 2: 'lost'"),
        ("area,catch\n\nSE,lost\nSW,5\nNE,6\n", "column 'catch', row 3: 'lost'"),
        ("y,c\n" + "1,nil\n" * 5 + "2,3\n2,4\n2,5\n", "row 2: 'nil' is not a number"),
        ("year,catch\n2001,inf\n2002,6\n", "row 2: the value is infinite"),
        ("y,weight\n1,5 kg\n2,600 g\n", "row 3: '600 g' and '5 kg' do not have the same unit"),
        ('y,catch\n1,"1,234"\n2,950\n', "row 2: '1,234' is ambiguous.*decimal="),
        ("y;catch\n1;1,234\n2;950\n", "row 2: '1,234' is ambiguous.*decimal="),
        ("y;catch\n1;1.234\n2;2.500\n", "row 2: '1.234' is ambiguous.*decimal="),
        ("y\tcatch\n1\t1.234\n2\t950\n", "row 2: '1.234' is ambiguous.*decimal="),
        ('y,cpue\n1,1.234\n2,2.345\n3,"1,5"\n', "row 2: '1.234' is ambiguous"),
        ("date,n\n03/04/2006,1\n05/04/2006,2\n", "row 2: the date '03/04/2006' is amb.*dayfirst="),
        ("date,n\n13/04/2006,1\n04/15/2006,2\n", "row 3: '04/15/2006' has the month first"),
        ("date,n\n2006-02-28,1\n2006-02-30,2\n", "row 3: '2006-02-30' is not a date"),
        ("year,catch\n2001,12,5\n2002,13,5\n", "row 2: more cells than the 2 column names"),
        ("y,catch,cpue\n1,1,234,\n2,3,4\n3,4,5\n", "row 2: more cells"),
        ("y,c\n" + "1,2\n" * 300 + "1,2,5\n", "row 302: more cells"),
        ('y,c\n1,2\n2,"3\n3,4\n', "row 3: a quotation mark"),
        ("age,M,m\n1,2,3\n", "columns 2, 3 are all called 'm'"),
        ("2001,5\n2002,6\n", "no column names.*header="),
        ("year,catch\n", "no data below"),
        ("\n \n", "is empty"),
        (b"%PDF-1.7 ...", "neither delimited text nor a workbook"),
        (bytes(range(256)) * 4, "neither delimited text nor a workbook"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_a_refusal_names_the_file_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=rf"data\.csv.*{message}"):
        read(content)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("y,x\n1,1.234\n2,2.500\n", {}, [1.234, 2.5]),
        ("y\tx\n1\t1.234\n2\t2.500\n", {}, [1.234, 2.5]),
        ("y;x\n1,5;1.234\n2;2.500\n", {}, [1234, 2500]),
        ('y,x\n1.5,"1,234"\n2,950\n', {}, [1234, 950]),
        ("y;x\n1;1,234\n2;950\n", {"decimal": ","}, [1.234, 950]),
        ("y;x\n1;1,234\n2;950\n", {"decimal": "."}, [1234, 950]),
        ("y;x\n" + "1;1.234\n" * 300 + "0,5;7\n", {}, [1234] * 300 + [7]),
        ("x\n12,5\n13\n", {}, [12.5, 13]),
        ("y,x\n1,50%\n2,100%\n", {}, [0.5, 1]),
        ("y,x\n1,-999\n2,Lost\n3,4\n", {"missing": [-999, "lost"]}, [np.nan, np.nan, 4]),
        ("y,x\n1,007\n2,NA\n3,7B\n", {"text": "X"}, ["007", "NA", "7B"]),
        ("x,length\nM,\nF,12\n", {}, ["M", "F"]),
        ("x,2004,2005\nSE,1,2\nSW,3,4\n", {}, ["SE", "SW"]),
        ("x,catch\nA,1\nTotal,1\nA,2\nTotal,2\n", {}, ["A", "Total"] * 2),
        ("x,catch\nMar Azul,1\nTotal Eclipse,7\n", {}, ["Mar Azul", "Total Eclipse"]),
        ("a,b\nw,x\n1,2\n", {"header": 2}, [2]),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_the_file_or_an_argument_settles_a_doubt(read, content, options, expected):
    assert read(content, **options)["x"].tolist() == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize(
    "cells",
    [
        ("2006-04-03", "2006-04-23"),
        ("2006/4/3", "2006/4/23"),
        ("03/04/2006", "23/04/2006"),
        ("4/3/06 12:00 AM", "4/23/06 0:00"),
        ("03.04.2006", "23.04.2006"),
        ("3-Apr-06", "April 23, 2006"),
        ("38810", "38830"),
        ("20060403", "20060423"),
    ],
)
def test_dates(read, cells):
    dates = read("date;n\n{};1\n;2\n{};3\n".format(*cells))["date"]
    assert dates.tolist() == [pd.Timestamp(2006, 4, 3), pd.NaT, pd.Timestamp(2006, 4, 23)]


@pytest.mark.parametrize(("dayfirst", "month"), [(True, 4), (False, 3)])
def test_dayfirst(read, dayfirst, month):
    assert read("date,n\n03/04/2006,1\n", dayfirst=dayfirst)["date"][0].month == month


@pytest.mark.parametrize(
    ("name", "encoding"), [("São João", "cp1252"), ("Северная звезда", "cp1251")]
)
def test_a_choice_of_code_page_is_reported(read, name, encoding):
    content = f"vessel,catch\n{name},1\n".encode(encoding)
    with pytest.warns(DataWarning, match=f"read as {encoding}.*encoding="):
        assert read(content)["vessel"][0] == name
    assert read(content, encoding=encoding)["vessel"][0] == name


@pytest.mark.parametrize(
    ("content", "message", "rows"),
    [
        ("year,catch\n2001,1\n2002,2\nTotal,9\n", "row 4: this row of totals", 2),
        ("year,catch\n2001,1\n2002,2\nprovisional\n", "row 4: 'provisional' was taken for", 2),
        ("year,catch,cpue\n2001,1\n2002,2,3\n", "row 2: fewer cells", 2),
        ("area,catch\nSE,1\nse,2\n", "row 3: 'se' and 'SE' are kept as different", 2),
        ("age,m\n8,1\n9+,2\n", r"row 3: the open-ended '9\+' was read as 9", 2),
        ("a,b\nc,d\n1,2\n3,4\n", "row 2 was taken for the column names", 2),
        ("v,c\nCôte,1\nGaré,2\n".encode() + b"Tom\xe9,3\n", "mixture of UTF-8 and cp1252", 3),
    ],
)
def test_what_may_be_wrong_is_reported(read, content, message, rows):
    with pytest.warns(DataWarning, match=message):
        assert len(read(content)) == rows


@pytest.mark.parametrize(
    "options",
    [
        {"decimal": ";"},
        {"dayfirst": "yes"},
        {"separator": "ab"},
        {"header": 0},
        {"header": 9},
        {"encoding": "klingon"},
        {"encoding": "ascii"},
        {"sheet": "Catch"},
        {"text": "vessel"},
    ],
)
def test_a_bad_argument_is_named(read, options):
    with pytest.raises(InputError, match=next(iter(options))):
        read(CLEAN, **options)


def test_bad_paths(tmp_path):
    for path, message in ((tmp_path, "folder"), (tmp_path / "no.csv", "no file"), (3, "path must")):
        with pytest.raises(InputError, match=message):
            read_table(path)


def test_limits(read, monkeypatch):
    with pytest.raises(InputError, match="20,000 columns"):
        read("a," * 20_001 + "\n1,2\n")
    monkeypatch.setattr(_delimited, "MAX_TABLE_CELLS", 5)
    with pytest.raises(InputError, match="5 cells"):
        read(CLEAN)
    monkeypatch.setattr(_read, "MAX_FILE_BYTES", 10)
    with pytest.raises(InputError, match="bytes; the limit is 10"):
        read(CLEAN)


def test_text_stays_text_in_html(read):
    table = read("<b>area</b>,catch\n<script>x()</script>,1\n=1+1,2\n")
    assert table.iloc[:, 0].tolist() == ["<script>x()</script>", "=1+1"]
    html = table._repr_html_()
    assert "&lt;script&gt;" in html and "<script" not in html and "<b>" not in html


RECORDS = st.lists(
    st.tuples(
        st.integers(1950, 2030),
        st.dates(datetime.date(1950, 1, 1), datetime.date(2040, 1, 1)),
        st.sampled_from(["Mar Azul", "Côte, Sud", 'the "Star"; II', "海豐", "two\nlines"]),
        st.none() | st.integers(-(10**9), 10**9).map(lambda cents: cents / 100),
    ),
    max_size=8,
)


@given(
    records=RECORDS,
    separator=st.sampled_from(",;\t"),
    decimal=st.sampled_from(".,"),
    grouped=st.booleans(),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    date_format=st.sampled_from(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d-%b-%y"]),
    title=st.sampled_from(["", "Logbook\n", "Logbook, 2020; draft\n\n"]),
)
def test_a_table_survives_any_way_of_saving_it(
    tmp_path_factory, records, separator, decimal, grouped, encoding, line_end, date_format, title
):
    rows = [*records, (2000, datetime.date(2000, 1, 31), "Mar Azul", 0.5)]
    table = pd.DataFrame(rows, columns=["year", "date", "vessel", "catch"])
    table["date"] = pd.to_datetime(table["date"]).dt.as_unit("us")
    marks = str.maketrans(".,", ",." if decimal == "," else ".,")
    style = "{:,.2f}" if grouped else "{:.2f}"
    catch = table["catch"].map(lambda x: style.format(x).translate(marks), na_action="ignore")
    text = table.assign(catch=catch).to_csv(
        index=False, sep=separator, date_format=date_format, lineterminator="\n"
    )
    path = tmp_path_factory.getbasetemp() / "round_trip.csv"
    path.write_bytes((title + text).replace("\n", line_end).encode(encoding))
    assert_frame_equal(read_table(path), table)


@given(st.text(alphabet='a1,;.\t"\n -é', max_size=40) | st.binary(max_size=40))
def test_any_file_gives_a_table_or_an_input_error(tmp_path_factory, content):
    path = tmp_path_factory.getbasetemp() / "anything.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)
        try:
            assert len(read_table(path)) > 0
        except InputError as error:
            assert "anything.csv" in str(error)


def test_real_files_give_what_pandas_gives(external):
    paths = [*external.glob("reference/*/*.csv"), *external.glob("records/*.csv")]
    assert paths
    for path in paths:
        expected = pd.read_csv(path).rename(columns=str.lower)
        assert_frame_equal(read_table(path), expected, check_exact=True, obj=path.name)


def test_the_end_of_a_long_file_is_treated_like_its_start(read):
    rows = "2001;007;1,5\n2002;A1;\n2002;A1;\n" * 100_000
    table = read(f"year;vessel;catch\n{rows}2003;B7;1.000,5\nTotal;;151000,5\n")
    assert table.dtypes["year"] == "int64" and set(table["vessel"]) == {"007", "A1", "B7"}
    assert table["catch"].sum() == 151_000.5
    with pytest.raises(InputError, match="column 'catch', row 300002: 'lost'"):
        read(f"year;vessel;catch\n{rows}2003;7;lost\n", text="vessel")
