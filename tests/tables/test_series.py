import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from thunnus import DataWarning, InputError
from thunnus.plots import plot
from thunnus.tables import read_series

CATCH, INDEX = {2001: 50, 2002: 80, 2003: 60}, {2001: 2.5, 2002: 2, 2003: 1.2}
PLAIN = "year,catch,index\n2001,50,2.5\n2002,80,2\n2003,60,1.2\n"


def named(names):
    return PLAIN.replace("year,catch,index", names)


LAYOUTS = {
    "plain": (PLAIN, {}),
    "Spanish": (named("Año,Desembarque (t),Índice"), {}),
    "a rate": (named("Season,Landings,Catch per day"), {}),
    "by argument": (named("x,y,z"), {"catch": "Y", "index": "z"}),
    "fishing years": (
        PLAIN.replace("1,5", "1/02,5").replace("2,8", "2/03,8").replace("3,6", "3-2004,6"),
        {},
    ),
    "reversed, with a spread": (
        "yr,cpue,cpue_se,catch\n2003,1.2,.1,60\n2002,2,.1,80\n2001,2.5,.2,50\n",
        {},
    ),
    "effort": ("année,captures,effort\n2001,50,20\n2002,80,40\n2003,60,50\n", {}),
    "fleets with a total": (
        "rok,a,b,razem,cpue\n2001,9,41,50,2.5\n2002,30,50,80,2\n2003,,60,60,1.2\n".replace(
            ",,60", ",1,59"
        ),
        {},
    ),
    "a running total": (
        "year,catch,catch so far,cpue\n2001,50,50,2.5\n2002,80,130,2\n2003,60,190,1.2\n",
        {},
    ),
    "a totals row": (PLAIN + "Gesamt,190,\n", {}),
    "years across": (",2001,2002,2003\nCatch,50,80,60\nCPUE,2.5,2,1.2\n", {}),
    "years across, by argument": (
        "what,2001,2002,2003\nHake,50,80,60\nTrawl,2.5,2,1.2\n",
        {"catch": "Hake", "index": "Trawl"},
    ),
    "no header": (
        PLAIN.split("\n", 1)[1],
        {"header": False, "catch": "column 2", "index": "column 3"},
    ),
    "one stock of two": (
        "stock,year,catch,index\nN,2001,50,2.5\nN,2002,80,2\nN,2003,60,1.2\nS,2001,1,1\nS,2002,1,1\n",
        {"where": {"stock": "N"}},
    ),
    "a row for each fleet": (
        "year,gear,catch,cpue\n2001,LL,50,2.5\n2002,LL,70,2\n2002,PS,10,\n2003,LL,40,1.2\n2003,PS,20,\n",
        {"fleet": "gear"},
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_layout_gives_the_same_series(written, name):
    text, options = LAYOUTS[name]
    series = read_series(written(text), **options)
    assert (series.catch.to_dict(), series.index.to_dict()) == (CATCH, INDEX)


def test_two_files_or_two_sheets(written, tmp_path):
    catch = pd.DataFrame({"Year": CATCH.keys(), "Catch": CATCH.values()})
    index = pd.DataFrame({"Yr": [2002, 2003], "Survey A": [4, 5], "Survey B": [np.nan, 7]})
    paths = written(catch, "c.csv"), written(index, "i.csv")
    with pd.ExcelWriter(tmp_path / "both.xlsx") as book:
        catch.to_excel(book, sheet_name="C", index=False)
        index.to_excel(book, sheet_name="I", index=False)
    for series in (
        read_series(paths),
        read_series(paths[0], index=paths[1]),
        read_series([catch, index]),
        read_series(tmp_path / "both.xlsx", sheet=["C", "I"]),
    ):
        assert series.catch.to_dict() == CATCH
        np.testing.assert_array_equal(series.index, [[np.nan, np.nan], [4, np.nan], [5, 7]])


def test_each_effort_divides_its_own_fleets_catch():
    table = pd.DataFrame(
        {
            "year": [2001, 2002],
            "net catch": 60,
            "line catch": 10,
            "line days": 5,
            "net days": [20, 0],
        }
    )
    series = read_series(table, catch=["net catch", "line catch"])
    np.testing.assert_array_equal(series.index, [[2, 3], [2, np.nan]])
    assert series.catch.tolist() == [70, 70]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (named("year,catch,JPN_LL"), "took 'jpn_ll' as the index"),
        (named("year,catch,kg/hooks"), "took 'kg/hooks' as the index"),
        (named("year,hasil,cpue"), "took 'hasil' as the catch"),
        (named("year,catch_kg,cpue"), "marked 'kg'"),
        (PLAIN + "2004,,1.1\n2005,,\n", "left off: 2004, 2005"),
        ("year,catch,index,x\n2001,50,2.5,7\n2002,80,2,1\n2003,60,1.2,9\n", "left out 'x'"),
        ("year,catch_se,catch_sw,cpue\n2001,9,41,2.5\n2002,30,50,2\n2003,1,59,1.2\n", "added up"),
    ],
)
def test_what_was_assumed_is_reported(written, text, message):
    with pytest.warns(DataWarning, match=message):
        assert read_series(written(text)).catch.to_dict() == CATCH


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (named("year,a,b"), {}, "catch= one of 'year', 'a', 'b'"),
        ("year,catch\n2001,5\n2002,6\n", {}, "index= or effort="),
        ("catch,cpue\n5,1\n6,2\n", {}, "Give year="),
        (PLAIN, {"catch": "landings"}, "no column 'landings'.*catch="),
        (PLAIN.replace("2002", "20002") + "2004,1,1\n", {}, "row 3: the year 20002"),
        (PLAIN.replace("2002", ""), {}, "row 3: a blank is not a year"),
        (PLAIN.replace("80", ""), {}, "no catch for 2002"),
        (PLAIN.replace("80", "lots"), {}, "row 3: 'lots' is not a number"),
        (PLAIN.replace("1.2", "-999"), {}, r"row 4: -999 is negative.*missing=\[-999\]"),
        ("year,catch,index\n2001,5,\n2002,6,\n2003,,1\n", {}, "no year has both"),
        (PLAIN + "2003,60,1.2\n", {}, "row 5: '2003' is in an earlier row"),
        (LAYOUTS["one stock of two"][0], {}, "where={'stock': 'N'}.*fleet='stock'"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_a_refusal_names_the_file_and_the_cause(written, text, options, message):
    with pytest.raises(InputError, match=rf"data\.csv.*{message}"):
        read_series(written(text), **options)


@pytest.mark.parametrize(
    ("text", "message", "catch"),
    [
        ("2001,50,5,2.5\n2002,80,,2\n2003,60,7,1.2\n", "'b' is blank in 2002", [55, 80, 67]),
        ("2001,50,5,2.5\n2002,80,1,2\n2003,0,0,\n", "2003 has a catch of zero", [55, 81, 0]),
    ],
)
def test_a_doubtful_zero_is_reported(written, text, message, catch):
    with pytest.warns(DataWarning, match=message):
        series = read_series(written("year,a,b,cpue\n" + text), catch=["a", "b"])
    assert series.catch.tolist() == catch


def test_two_indices_with_one_name_are_both_kept():
    columns = [{"catch": [5, 6]}, {"cpue": [4, 3]}, {"cpue": [2, 1]}]
    series = read_series([pd.DataFrame({"year": [2001, 2002]} | each) for each in columns])
    assert series.index.to_dict("list") == {"cpue 1": [4, 3], "cpue 2": [2, 1]}


def test_the_reading_names_what_it_left_out(written):
    series = read_series(written("year,catch,cpue,cpue_se\n2001,50,2.5,.1\n2002,80,2,.2\n"))
    assert "cpue_se (not used)" in repr(series)


def test_a_readers_text_stays_text(written):
    path = written("year,$x_$,<b>y</b>,cpue\n2001,9,41,2.5\n2002,30,50,2\n")
    series = read_series(path, catch=["$x_$", "<b>y</b>"])
    assert "&lt;b&gt;y" in series._repr_html_() and "<b>" not in series._repr_html_()
    ax = plot(series)
    ax.figure.canvas.draw()
    assert [bar.get_y() + bar.get_height() for bar in ax.patches[2:]] == [50, 80]
    plt.close(ax.figure)


def test_on_given_axes_the_index_still_has_a_panel_above_the_catch(written):
    figure, ax = plt.subplots()
    assert plot(read_series(written(PLAIN)), ax) is ax
    figure.canvas.draw()
    (above,) = (panel for panel in figure.axes if panel.lines)
    assert above.get_window_extent().y0 > ax.get_window_extent().y1
