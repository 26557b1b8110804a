import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from pandas.testing import assert_frame_equal

from thunnus import DataWarning, InputError, read_table
from thunnus.lengths import LengthFrequency

DATES = pd.to_datetime(["2020-02-15", "2020-05-15"]).as_unit("us")
EXPECTED = pd.DataFrame(
    [[2.0, 0], [1, 1], [0, 0], [0, 3]],
    index=pd.Index([42.5, 47.5, 52.5, 57.5], name="length"),
    columns=DATES,
    dtype=float,
)
FEBRUARY, MAY = "2020-02-15", "2020-05-15"
FISH = [(FEBRUARY, 40), (FEBRUARY, 44.9), (FEBRUARY, 45), (MAY, 49), *[(MAY, 55)] * 3]


def wide(name, classes, headings=f"{FEBRUARY},{MAY}"):
    return f"{name},{headings}\n" + "{},2,\n{},1,1\n{},-,3\n".format(*classes)


def long(keys, february, may):
    rows = f"{february},40,2\n{february},45,1\n{may},55,3\n{may},45,1\n"
    return f"{keys},length_low_cm,n\n{rows}"


MIDPOINTS = wide("mid_length", [42.5, 47.5, 57.5])


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        path = tmp_path / "lengths.csv"
        path.write_text(text, encoding="utf-8")
        return LengthFrequency.read(path, **options)

    return read


LAYOUTS = {
    "midpoints": (MIDPOINTS, {}),
    "lower edges": (wide("Lower limit (cm)", [40, 45, 55]), {}),
    "upper edges": (wide("length_upper", [45, 50, 60]), {}),
    "edges by argument": (wide("length", [40, 45, 55]), {"lengths_are": "lower edges"}),
    "ranges": (wide("FL", ["40-45", "45 – 50", "55 to 60"]), {}),
    "ranges of whole numbers": (wide("Class", ["40-44", "45-49", "55-59"]), {}),
    "ranges to a tenth": (wide("", ["40-44.9", "45-49.9", "55-59.9"]), {}),
    "intervals": (wide("bin", ['"[40,45)"', '"[45,50)"', '"[55,60)"']), {}),
    "two edges": (wide("from,to", ["40,45", "45,50", "55,60"]), {}),
    "mm by name": (wide("mid_length_mm", [425, 475, 575]), {}),
    "mm in cells": (wide("midpoint", ["425 mm", "475 mm", "575 mm"]), {}),
    "mm by argument": (wide("midpoint", [425, 475, 575]), {"unit": "mm", "width": 5}),
    "day first": (wide("ML", [42.5, 47.5, 57.5], "15/02/2020,15/05/2020"), {}),
    "months": (wide("ML", [42.5, 47.5, 57.5], "Feb-20,May 2020"), {}),
    "quarters": (wide("ML", [42.5, 47.5, 57.5], "2020Q1,Q2 2020"), {}),
    "ranges with their width": (wide("Class", ["40-44", "45-49", "55-59"]), {"width": 5}),
    "serial dates": (wide("ML", [42.5, 47.5, 57.5], "43876,43966"), {}),
    "decimal commas": (MIDPOINTS.replace(",", ";").replace(".", ","), {}),
    "totals, and reversed": (
        f"Hake\n\nML,{MAY},{FEBRUARY},Total\n57.5,3,,3\n47.5,1,1,2\n42.5,,2,2\nTotal,4,3,7\n",
        {},
    ),
    "a row for each sample": (f"date,40-45,45-50,55-60\n{FEBRUARY},2,1,\n{MAY},,1,3\n", {}),
    "long": (long("date", FEBRUARY, MAY), {}),
    "long by month": (long("year,month", "2020,Feb", "2020,May"), {}),
    "long by quarter": (long("year,quarter", "2020,1", "2020,2"), {}),
    "long by day": (long("day,month,year", "15,2,2020", "15,5,2020"), {}),
    "long with other names": (
        long("mois", "2020-02", "2020-05").replace("length_low_cm,n", "x,effectif"),
        {"length": "X", "count": "effectif", "sample": "mois", "lengths_are": "lower edges"},
    ),
    "fish": (
        "fish,date,total length,weight\n"
        + "".join(f"{i},{date},{cm},{i / 7}\n" for i, (date, cm) in enumerate(FISH)),
        {"width": 5},
    ),
    "fish in mm": (
        "date,length_mm\n" + "".join(f"{date} 08:00,{cm * 10:g}\n" for date, cm in FISH),
        {"width": 5},
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_layout_gives_the_same_counts(read, name):
    text, options = LAYOUTS[name]
    assert_frame_equal(read(text, **options).counts, EXPECTED)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (wide("length", [40, 45, 55]), {}, "'length': it is ambiguous.*lengths_are="),
        (wide("ML", [40, 45, 52]), {}, "row 4: '52' .* widths are unequal"),
        (wide("FL", ["40-45", "45-55", "55-60"]), {}, "row 3: '45-55' .* widths are unequal"),
        ("ML,n\n10,50\n12,80\n14,90\n18,60\n22,30\n", {}, "row 5: .* widths seem unequal.*width=2"),
        (wide("FL", ["8-10", "10-Dec", "12-14"]), {}, "row 3: '10-Dec' is not a range"),
        (wide("ML", [40, 45, 45]), {}, "row 4: this class is already in row 3"),
        ("ML,n\n10,1\n10,2\n12,1\n", {}, "row 3: this class is already in row 2"),
        (wide("ML", [40, "", 50]), {}, "row 3: a blank is not a length class"),
        (wide("ML", [40, 41, 9000]), {}, "row 4: .* the limit is 5,000"),
        ("length\n40\n41\n1e9\n", {"width": 1}, "row 4: .* the limit is 5,000"),
        ("length\n40\n0\n", {"width": 1}, "row 3: '0' is not a length"),
        ("ML,n\n10,1\n12,-3\n", {}, "column 'n', row 3: a count cannot be negative"),
        (MIDPOINTS.replace("1,1", "1,few"), {}, f"column '{MAY}', row 3: 'few' is not a number"),
        ("ML,n\n10,0\n12,\n", {}, "has no fish"),
        ("ML,n\n10,4\n", {}, "one class does not show a width"),
        (wide("ML", [40, 45, 50], "03/04/2006,03/05/2006"), {}, "ambiguous.*dayfirst="),
        (wide("ML", [40, 45, 50], "2006-04-03,2006-13-01"), {}, "'2006-13-01': .* not a date"),
        (long("date", FEBRUARY, ""), {}, "column 'date', row 4: the cell is blank"),
        (long("year,quarter", "2020,1", "2020,5"), {}, "row 4: .*quarter '5' is not a date"),
        ("year,length,effectif\n2020,10,5\n2020,12,7\n", {}, "layout is not clear.*count="),
        ("ML,catch,number\n10,1,2\n12,3,4\n", {}, "count= one of 'catch', 'number'"),
        ("fl,tl\n10,11\n12,13\n", {}, "length= one of 'fl', 'tl'"),
        ("year,catch\n2001,1\n2002,3\n", {}, "no column seems to hold the lengths"),
        ("length (in)\n10\n12\n", {"width": 1}, "metres or inches"),
        ("class,n\n40-44,1\n45-49,4\n", {"width": 2}, "its ranges show the width"),
        ("class,n\n40-45,1\n45-50,4\n", {"lengths_are": "midpoints"}, "gives both edges"),
        (wide("ML", [40, 45, 50], f"{FEBRUARY},15 Feb 2020"), {}, "has the same date"),
        (long("set,landed", f"{FEBRUARY},{MAY}", f"{MAY},{MAY}"), {}, "one of 'set', 'landed'"),
        (MIDPOINTS, {"length": "size"}, "no column 'size'"),
        (MIDPOINTS, {"sample": "date"}, "sample= does not apply"),
        ("length\n10\n12\n", {"lengths_are": "midpoints"}, "lengths_are= does not apply"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_a_refusal_names_the_file_and_the_cause(read, text, options, message):
    with pytest.raises(InputError, match=rf"lengths\.csv.*{message}"):
        read(text, **options)


@pytest.mark.parametrize(
    "options",
    [{"layout": "tall"}, {"unit": "m"}, {"width": 0}, {"lengths_are": "mid"}, {"sep": ";"}],
)
def test_a_bad_argument_is_named(read, options):
    with pytest.raises(InputError, match=next(iter(options))):
        read(MIDPOINTS, **options)


@pytest.mark.parametrize(
    ("text", "options", "message", "pooled"),
    [
        ("length,n\n12.5,1\n13.5,2\n", {}, "taken as midpoints", {12.5: 1, 13.5: 2}),
        ("length\n12.1\n13\n13.9\n", {}, "classes of 1 cm", {12.5: 1, 13.5: 2}),
        ("id,length\na,12\nb,\nc,13\n", {"width": 1}, "row 3: no length", {12.5: 1, 13.5: 1}),
        ("class,n\n40-45,1\n45+,2\n", {}, "open-ended", {42.5: 1, 47.5: 2}),
        ("length,n\n0,1\n5,2\n", {}, "taken as lower edges", {2.5: 1, 7.5: 2}),
        ("class,n\n40-44,1\n", {}, "4 or 5 wide", {42: 1, 46: 0}),
        ("ML,n\n600,1\n650,2\n", {}, "unit='mm'", {600: 1, 650: 2}),
        ("ML,sex,n\n10,M,1\n10,F,2\n12,F,4\n", {}, "differ in 'sex'", {10: 3, 12: 4}),
        ("ML,a,b,total\n10,1,2,3\n12,1,1,9\n", {}, "not the sum", {10: 3, 12: 2}),
    ],
)
def test_what_was_assumed_is_reported(read, text, options, message, pooled):
    with pytest.warns(DataWarning, match=message):
        assert read(text, **options).pooled().to_dict() == pooled


def test_ranges_with_no_neighbours_take_the_only_width_that_fits_or_warn(read):
    assert read("class,n\n40-44,1\n50-54,3\n").pooled().to_dict() == {42.5: 1, 47.5: 0, 52.5: 3}
    apart = "class,n\n40-44,1\n60-64,3\n"
    with pytest.warns(DataWarning, match="4 or 5 wide. 4 was taken"):
        assert read(apart).width == 4
    assert read(apart, width=5).pooled().index[[0, -1]].tolist() == [42.5, 62.5]


@pytest.mark.parametrize("classes", ["40-45,45-50,50-55", "40-44.9,45-49.9,50-54.9"])
@pytest.mark.parametrize("title", ["", "Hake landings\n\n"])
def test_ranges_may_head_the_columns_beside_samples_named_in_words(read, classes, title):
    counts = read(f"{title}site,{classes}\nNorth,1,2,3\nSouth,4,0,6\n").counts
    assert counts.index.tolist() == [42.5, 47.5, 52.5]
    assert counts.to_dict("list") == {"North": [1, 2, 3], "South": [4, 0, 6]}


def test_a_row_of_decimal_commas_is_not_taken_for_ranges(read):
    with pytest.raises(InputError, match="no column names"):
        read("North;1,2;2,7;3,9\nSouth;4,1;0,5;6,2\n")


def test_a_month_with_no_fish_is_kept_and_raised_counts_are_allowed(read):
    counts = read(f"ML,{FEBRUARY},{MAY}\n10,0.25,\n12,1500.5,\n").counts
    assert counts.to_numpy().tolist() == [[0.25, 0], [1500.5, 0]]


@pytest.mark.parametrize(
    ("headings", "labels"),
    [("Male,Female", ["Male", "Female"]), ("2004,2005", [2004, 2005]), ("2004-05,2005-06", None)],
)
def test_samples_that_are_not_dates_keep_their_names(read, headings, labels):
    chosen = headings.split(",") if headings[0].isalpha() else None
    counts = read(wide("ML", [40, 45, 50], headings), sample=chosen).counts
    assert counts.columns.tolist() == (labels or headings.split(","))


def test_text_stays_text_in_html(read):
    sample = read(
        wide("ML", [40, 45, 50], "<script>x()</script>,b"), sample=["<script>x()</script>", "b"]
    )
    for html in (sample._repr_html_(), sample.summary()._repr_html_(), sample.counts._repr_html_()):
        assert "&lt;script&gt;" in html and "<script" not in html


def test_from_table_takes_pandas_own_types_and_leaves_the_table_alone():
    table = pd.DataFrame(FISH, columns=["Date", "Length"]).convert_dtypes()
    table["Date"] = pd.to_datetime(table["Date"]).dt.tz_localize("Indian/Mahe")
    before = table.copy()
    assert_frame_equal(LengthFrequency.from_table(table, width=5).counts, EXPECTED)
    assert_frame_equal(table, before)
    classes = pd.cut(table["Length"], range(40, 65, 5), right=False)
    counted = table.groupby(["Date", classes], observed=True).size().rename("n")
    assert_frame_equal(LengthFrequency.from_table(counted.to_frame()).counts, EXPECTED)
    pooled = LengthFrequency.from_table(table, width=5, sample=[]).counts
    assert pooled["count"].tolist() == [2, 2, 0, 3]
    with pytest.raises(InputError, match="is empty"):
        LengthFrequency.from_table(table.iloc[:0])


@given(
    counts=arrays(int, (6, 2), elements=st.integers(0, 4)),
    first=st.integers(1, 60),
    width=st.sampled_from([0.1, 0.5, 1, 2, 5]),
    layout=st.sampled_from(["wide", "long", "fish"]),
    seed=st.integers(0, 9),
)
def test_counts_survive_any_layout_and_row_order(
    tmp_path_factory, counts, first, width, layout, seed
):
    counts[[0, -1]] += 1
    lower = ((first + np.arange(6)) * width).round(1)
    table = pd.DataFrame(counts, index=pd.Index(lower, name="lower"), columns=DATES.rename("date"))
    if layout == "wide":
        table = table[table.any(axis=1)].reset_index()
    else:
        table = table.stack().rename("n").reset_index().query("n > 0")
    if layout == "fish":
        table = table.loc[table.index.repeat(table["n"]), ["date", "lower"]]
        table = table.rename(columns={"lower": "length"})
    path = tmp_path_factory.getbasetemp() / "layout.csv"
    table.sample(frac=1, random_state=seed).to_csv(path, index=False)
    sample = LengthFrequency.read(path, width=width)
    np.testing.assert_array_equal(sample.counts, counts)
    np.testing.assert_allclose(sample.edges[:-1], lower)
    assert sample.counts.columns.equals(DATES)


def test_reference_files_need_no_arguments(external):
    dated = list(external.glob("reference/elefan_*/length_frequency.csv"))
    pooled = list(external.glob("reference/lccc_*/catch_at_length.csv"))
    assert dated and pooled
    for path in dated + pooled:
        counts, expected = LengthFrequency.read(path).counts, pd.read_csv(path, index_col=0)
        np.testing.assert_array_equal(counts, expected)
        np.testing.assert_array_equal(counts.index, expected.index)
        if path in dated:
            assert counts.columns.tolist() == pd.to_datetime(expected.columns).tolist()


def test_bigeye_proportions_by_quarter(external):
    table = read_table(external / "records" / "bet_length_comp_4cm_1979_2023.csv")
    longline = table[table["fishery"] == "LL"]
    sample = LengthFrequency.from_table(longline)
    expected = longline.pivot_table(
        "proportion", "length_low_cm", ["year", "quarter"], fill_value=0
    )
    np.testing.assert_allclose(sample.counts.loc[expected.index + 2], expected)
    assert (sample.width, sample.counts.columns[0]) == (4, pd.Timestamp("1979-02-15"))
    with pytest.warns(DataWarning, match="differ in 'fishery'"):
        LengthFrequency.from_table(table)


def test_by_month_pools_days_and_keeps_years_apart():
    days = ["2024-03-31", "2023-03-01", "2024-03-01", "2024-04-01"]
    counts = pd.DataFrame([[1, 2, 4, 8], [0, 1, 1, 0]], index=[41, 43], columns=days)
    months = LengthFrequency(counts).by_month().counts
    assert list(months.columns) == list(pd.to_datetime(["2023-03-15", "2024-03-15", "2024-04-15"]))
    assert months.to_numpy().tolist() == [[2, 5, 8], [1, 1, 0]]
    with pytest.raises(InputError, match=r"must be dates.*'2024 1'"):
        LengthFrequency(counts.set_axis([f"2024 {q}" for q in "1234"], axis=1)).by_month()
