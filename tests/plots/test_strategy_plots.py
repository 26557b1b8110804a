from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pytest

from thunnus import InputError
from thunnus.papers import tong2013
from thunnus.plots import closed_loop as loop_plots
from thunnus.plots import plot
from thunnus.plots import strategies as plots
from thunnus.population import equilibrium
from thunnus.strategies import IndexTrend, closed_loop, performance, run_grid, score, tune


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


def test_each_result_has_a_short_table_and_a_usual_figure():
    trial, runs = tong2013.trial(runs=5), tong2013.study()["CC_9"]
    tuning = tune(trial, IndexTrend, (0.5, 1.5), tolerance=0.3, seed=1)
    state = equilibrium(runs.model.stock, [0.1, 0.3], steepness=0.8, r0=1e7, shares=tong2013.SHARES)
    words = {
        runs.model.stock: "Selectivity, Purse seine",
        runs.model: "104,000 t",
        state: "Spawning biomass (t)",
        runs: "means of 250 runs",
        performance(runs): "90,100",
        tuning: "Chance of green",
        tuning.loop: "2004-2028",
        score({"a": tuning.loop}): "Chance of collapse",
    }
    for result, expected in words.items():
        assert expected in repr(result) and expected in result._repr_html_()
        assert len(repr(result).splitlines()) < 15 and "_" not in repr(result)
        ax = plt.subplots()[1]
        assert plot(result, ax) is ax and ax.lines
    assert np.allclose(plot(state).lines[0].get_ydata(), state.catch)
    assert len(plot({"a": runs, "b": runs})) == 4
    assert "25 years from 2004, in 5 runs" in repr(trial)


def test_a_readers_name_is_not_taken_for_mathematics():
    name, trial, runs = "$x_$", tong2013.trial(runs=3), tong2013.study()["CC_9"]
    loops = {name: closed_loop(trial, IndexTrend(), seed=1)}
    plot(replace(runs.model.stock, selectivity={name: 1}))
    plot({name: runs})
    plot(score(loops))
    plots.plot_rules(runs.model, {name: tong2013.scenarios()["CC_9"]})
    plots.plot_mean_trajectories({name: runs}, 350_000)
    loop_plots.plot_failures(loops)
    loop_plots.plot_grid(run_grid({name: trial}, {name: IndexTrend()}, seed=1))
    for number in plt.get_fignums():
        figure = plt.figure(number)
        figure.draw_without_rendering()
        assert r"\$x_\$" in " ".join(text.get_text() for text in figure.findobj(plt.Text))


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
