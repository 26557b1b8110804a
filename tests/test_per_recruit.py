from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from thunnus import InputError
from thunnus.per_recruit import per_recruit, reference_points
from thunnus.plots import plot
from thunnus.population import Stock

TWO = Stock(
    range(4), [1, 4, 8, 11], [0, 0.5, 1, 1], 0.3, {"net": [1, 0.5, 0, 0], "line": [0, 0.2, 1, 1]}
)


def load(folder, **options):
    table = pd.read_csv(folder / "at_age.csv")
    fleets = {name.removeprefix("sel_"): table[name] for name in table if name.startswith("sel")}
    return Stock(table.age, table.weight, table.maturity, table.M, fleets, **options)


@pytest.mark.parametrize("name", ["per_recruit_haddock", "per_recruit_bigeye_age_M"])
def test_one_fleet_against_fishmethods(reference, name):
    folder, expected = reference(name)
    settings, values = expected["settings"], expected["values"]
    stock = load(
        folder,
        plus_group=settings["plus_group"],
        f_before_spawning=settings["pF"],
        m_before_spawning=settings["pM"],
    )
    curve = pd.DataFrame(values["curve"])
    result = per_recruit(stock, curve.F)
    np.testing.assert_allclose(result.ypr, curve.YPR, rtol=1e-8)
    np.testing.assert_allclose(result.ssb, curve.SSBPR, rtol=1e-8)

    points = reference_points(stock, max_f=settings["maxF"])
    assert points.f01 == pytest.approx(values["F01"], rel=0.01)
    assert points.f01 == pytest.approx(expected["refined"]["F01"], rel=1e-5)
    assert points.fmax == pytest.approx(expected["refined"]["Fmax"], rel=1e-5)
    for point in ("F01", "Fmax"):
        assert per_recruit(stock, values[point]).ypr == pytest.approx(values[f"YPR_{point}"])
    for percent in (20, 30, 40):
        if values[f"F{percent}SPR"] is None:
            with pytest.raises(InputError, match="No F up to"):
                points.f_spr(percent / 100)
        else:
            assert points.f_spr(percent / 100) == pytest.approx(values[f"F{percent}SPR"], rel=1e-5)


def test_two_fleets_against_fishmethods(reference):
    folder, expected = reference("per_recruit_two_gear")
    rows = pd.DataFrame(expected["values"])
    f = {"longline": rows.F_longline, "purse_seine": rows.F_purse_seine}
    result = per_recruit(load(folder, plus_group=False), f).summary()
    np.testing.assert_allclose(result[["ypr", "ssb", "spr"]], rows[["YPR", "SSBPR", "SPR"]], 1e-8)


def test_a_stock_without_an_answer_fits(reference):
    stock = load(reference("per_recruit_ling_plusgroup")[0])
    assert per_recruit(stock, reference_points(stock).f_spr(0.4)).spr == pytest.approx(0.4)


def test_constant_weight_has_closed_forms():
    # Yield is F / (F + M), which has no maximum, and whose slope is a tenth at M (sqrt(10) - 1).
    stock = Stock([0, 1], 1, 1, 0.2, 1)
    points = reference_points(stock)
    assert per_recruit(stock, 0.3).ypr == pytest.approx(0.6)
    assert points.f01 == pytest.approx(0.2 * (np.sqrt(10) - 1))
    assert points.fmax is None
    assert np.isnan(points.summary().f["Fmax"])


@given(st.floats(0, 3), st.floats(0, 3))
def test_the_fleets_yields_add_up(net, line):
    result = per_recruit(TWO, {"net": net, "line": line})
    assert sum(result.ypr_by_fleet.values()) == pytest.approx(result.ypr)
    assert 0 < result.spr <= 1


def test_identical_fleets_share_the_yield_as_they_share_f():
    twins = replace(TWO, selectivity=dict.fromkeys("ab", TWO.selectivity["line"]))
    yields = per_recruit(twins, {"a": 0.1, "b": 0.3}).ypr_by_fleet
    assert yields["b"] == pytest.approx(3 * yields["a"])


def test_reference_points_are_total_f_split_by_the_shares():
    f = reference_points(TWO, {"net": 1, "line": 3}).f_spr(0.3)
    assert per_recruit(TWO, {"net": f / 4, "line": 3 * f / 4}).spr == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: per_recruit(TWO, 0.3), "several fleets"),
        (lambda: per_recruit(TWO, {"net": 0.3}), "Name each"),
        (lambda: per_recruit(TWO, {"net": -1, "line": 0}), "F of net"),
        (lambda: per_recruit(TWO, {"net": [1, 2], "line": [1, 2, 3]}), "Lengths differ"),
        (lambda: reference_points(TWO), "shares"),
        (lambda: reference_points(TWO, {"nett": 1}), "'net', 'line'"),
        (lambda: reference_points(TWO, {"net": 1}).f_spr(30), "fraction"),
    ],
)
def test_nonsense_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_results_show_each_f_beside_what_it_gives():
    stock = Stock([0, 1], 1, 1, 0.2, {"trawl": 1})
    assert repr(per_recruit(stock, 0.3)).splitlines()[-1].split()[:2] == ["0.300", "0.600"]
    shown = repr(reference_points(stock))
    assert "no F up to 20" in shown
    assert [line.split()[-1] for line in shown.splitlines()[-3:-1]] == ["30.0", "40.0"]


def test_the_usual_figure_suits_the_f_given_and_keeps_names_as_text():
    odd = replace(
        TWO, selectivity=dict(zip(["$x_$", "line"], TWO.selectivity.values(), strict=True))
    )
    f = np.array([0.4, 0, 0.2])
    one, curve, surface = (
        per_recruit(odd, {"$x_$": net, "line": line})
        for net, line in ((0.1, 0.2), (f, 0.2), (np.sort(f), np.sort(f)[:, None]))
    )
    assert sum(bar.get_height() for bar in plot(one).patches) == pytest.approx(one.ypr)
    assert plot(curve).lines[1].get_ydata() == pytest.approx(curve.ypr_by_fleet["line"][[1, 2, 0]])
    assert plot(surface).get_ylabel() == "Line F (per year)"
    marked = plot(reference_points(odd, {"line": 1}), current_f=0.5)
    assert {"F0.1", "F40%"} <= {text.get_text() for text in marked.texts}
    for number in plt.get_fignums():
        plt.figure(number).canvas.draw()
    plt.close("all")


def test_two_fleets_show_their_own_yields():
    stock = Stock([0, 1], 1, 1, 0.2, {"net": 1, "line": 1})
    shown = repr(per_recruit(stock, {"net": 0.1, "line": 0.3}))
    assert "Yield, net (kg)  Yield, line (kg)  Yield (kg)" in shown
    yields = [float(cell) for cell in shown.splitlines()[-1].split()[2:5]]
    assert yields == pytest.approx([0.1 / 0.6, 0.3 / 0.6, 0.4 / 0.6], abs=5e-4)
