import matplotlib.pyplot as plt
import numpy as np
import pytest

from thunnus import InputError
from thunnus.papers import tong2013
from thunnus.plots import closed_loop as loop_plots
from thunnus.plots import strategies as plots
from thunnus.strategies import IndexTrend, closed_loop, performance, run_grid


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def test_a_fan_draws_the_runs_and_their_mean():
    runs = tong2013.study()["CC_9"]
    *singles, mean = plots.plot_fan(runs, "catch", singles=2).lines
    assert np.allclose([line.get_ydata() for line in singles], runs.catch[:2] / 1000)
    assert np.allclose(mean.get_ydata(), runs.catch.mean(axis=0) / 1000)
    with pytest.raises(InputError, match="series"):
        plots.plot_fan(runs, "yield")


def test_a_rule_is_drawn_from_its_equation():
    rules = {"CE": tong2013.scenarios()["CE_0.4"]}
    ssb, catch = plots.plot_rules(tong2013.operating_model(), rules).lines[0].get_data()
    assert np.allclose(catch, 0.4 * np.maximum(ssb - 175, 0))


def test_every_rule_is_named_in_the_trade_off():
    ax = plots.plot_trade_off(performance(tong2013.study(), tong2013.SSB_MSY))
    assert [text.get_text() for text in ax.texts] == list(tong2013.scenarios())


def test_the_grid_and_the_frame_show_the_scores():
    trial, rules = tong2013.trial(runs=10), {"low": IndexTrend(0.95), "high": IndexTrend(1.1)}
    table = run_grid({"base": trial}, rules, seed=1)
    shown = [float(text.get_text()) for text in loop_plots.plot_grid(table).texts]
    assert shown == pytest.approx(100 * table.values.p_green.to_numpy(), abs=0.5)
    loops = {name: closed_loop(trial, rule, seed=1) for name, rule in rules.items()}
    assert f"green in {shown[1]:.0f}%" in loop_plots.loop_frame(loops, "high").text


def test_names_need_not_be_text():
    runs = {0.15: tong2013.study()["CF_0.15"], 0.3: tong2013.study()["CF_0.3"]}
    assert [text.get_text() for text in plots.plot_trade_off(performance(runs)).texts] == [
        "0.15",
        "0.3",
    ]
    assert len(plots.plot_mean_trajectories(runs, tong2013.SSB_MSY)) == 4
    assert len(plots.plot_fans(runs, "ssb")) == 2
    grid = run_grid({"base": tong2013.trial(runs=5)}, {"trend": IndexTrend()}, seed=1)
    assert plots.plot_trade_off(grid, "p_green").texts[0].get_text() == "base, trend"


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda runs: plots.plot_risk_of_average(runs, None), "ssb_msy"),
        (lambda runs: plots.plot_mean_trajectories({"a": runs}, None), "ssb_msy"),
        (lambda runs: plots.plot_sensitivity(runs.summary()), "indexed by"),
        (lambda runs: plots.plot_rules(runs.model, {"a": 0.3}), "must be a function"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(InputError, match=words):
        call(tong2013.study()["CC_9"])
