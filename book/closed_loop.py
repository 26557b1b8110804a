# %% [markdown]
# # 6. Closing the loop
#
# The rules of the [last chapter](harvest_strategies.ipynb) were handed the stock's size, with a
# little noise. No manager is so lucky. Size has to be estimated from catches and catch rates, by a
# model that is wrong, from data that are two years old. **What does it cost to have to estimate
# the stock, and which way of doing it can be trusted?**
#
# [Tong et al. (2013)](reference/bibliography.md) say that their study is not a full *management strategy evaluation*, because
# no assessment runs inside it. This book has all the parts, so here we build one. There is no
# paper to reproduce. **It is a teaching example on a simulated stock, and not advice on the real
# one.**
#
# :::{admonition} In this chapter
# - **You will learn** to test a management procedure in a closed loop, tune it to a target, stress
#   it, and write up the result as advice.
# - **Read first:** [chapter 3](cpue_and_production.ipynb) on production models, and
#   [chapter 5](harvest_strategies.ipynb).
# - **Time:** about 90 minutes.
# :::

# %%
from dataclasses import fields, replace
from functools import partial

import numpy as np
import pandas as pd
from IPython.display import Markdown

from thunnus import strategies
from thunnus.papers import tong2013
from thunnus.plots import use_style
from thunnus.plots.closed_loop import (
    loop_frame,
    plot_failures,
    plot_final_status,
    plot_grid,
    plot_run,
)
from thunnus.plots.explorer import Slider, explorer
from thunnus.plots.strategies import plot_fans, plot_trade_off
from thunnus.strategies import Noise, closed_loop, project, score

use_style()
tune = partial(strategies.tune, progress=False)  # a page has no use for progress bars
run_grid = partial(strategies.run_grid, progress=False)

# %% [markdown]
# ## The data
#
# A *management procedure* is the whole path from data to catch limit, fixed in advance: which data,
# which assessment if any, and which rule. In a *closed loop*, the operating model makes the data,
# the procedure sets a limit, and the fishing changes the data that come next.
#
# We use chapter 5's bigeye stock, and invent the rest of the *trial*:
#
# | Part | Setting |
# |---|---|
# | The past | Unfished in 1964. Catches rise in a straight line, to leave about the paper's spawning biomass (SSB) in 2004 |
# | Data | Catches, exactly. An index of the biomass open to the longline, with 20% error. The lengths of 1,000 fish a year |
# | Timing | A limit stands for three years, and rests on data up to two years before |
# | Cap | A limit may differ from the last by at most 15% |
# | Failure | If the procedure gives no answer, the last limit stands |
#
# To keep this page quick we make only 100 runs, so a probability is good to about ±0.04 (one
# standard error). Reference points are now the operating model's own.

# %%
trial = tong2013.trial(runs=100)
truth = trial.model.msy()
present = round(trial.past_catch.iloc[-1], -3)
Markdown(f"""The true maximum sustainable yield (MSY) is {round(truth.catch, -3):,.0f} t, at
$F$ = {truth.f:.2f} and an SSB of {round(truth.ssb, -3):,.0f} t. The fleets were aiming at
{present:,.0f} t in 2003, so the catch has to come down.""")

# %%
plot_run(closed_loop(trial, strategies.IndexTrend(), seed=1));

# %% [markdown]
# <!-- figure: Three time series from 1964 to 2028. True SSB falls as catch rises until 2004. A scattered index follows it loosely. After 2004 the catch limit moves in three-year steps. -->
#
# **Simulated.** One run, with management from the dotted line. The past is a *one-way trip*: catch
# only rose and the index only fell. Such data say little about how productive a stock is.
#
# ## The loop by hand
#
# The procedure in that figure needs no model. It fits a line to the last eight years of the log
# index, and moves the limit the same way:
#
# $$C_\text{new} = C_\text{old} \, e^{3b},$$
#
# where $b$ is the slope. Here is the whole loop, for one run with no noise. First the past:

# %%
still = replace(trial.model, recruitment=Noise(), implementation=Noise(), first_year=1964)
longline_weight = still.stock.selectivity["longline"] * still.stock.weight

spell = project(still, lambda now: trial.past_catch[now.year], years=40, runs=1)
index = list(spell.numbers[0] @ longline_weight)

# %% [markdown]
# Then nine decisions, each followed by three years of fishing. The slice leaves out the latest
# year, whose data have not yet arrived, and `next_model` carries the stock on from the last spell.

# %%
limits = [trial.past_catch.iloc[-1]]
for _ in range(9):
    slope = np.polyfit(range(8), np.log(index[-9:-1]), 1)[0]
    limits.append(limits[-1] * np.clip(np.exp(3 * slope), 0.85, 1.15))
    rule = strategies.ConstantCatch(limits[-1])
    spell = project(spell.next_model(), rule, years=3, runs=1)
    index += list(spell.numbers[0] @ longline_weight)

# %% [markdown]
# `closed_loop` does this for all the runs at once, and sets the same limits.

# %%
calm = replace(trial, model=still, index_noise=Noise(), runs=1)
library = closed_loop(calm, strategies.IndexTrend(), seed=1)
bool(np.allclose(library.projection.target[0, ::3], limits[1:]))

# %% [markdown]
# The easiest way to spoil such a test is to let the truth leak through. So a procedure is a plain
# function of one object, which holds copies of these and nothing else:

# %%
[field.name for field in fields(strategies.Data)]

# %% [markdown]
# ## Four procedures, and three yardsticks
#
# | Name | How it sets the limit | Its *level* |
# |---|---|---|
# | Dynamic model | Refits chapter 3's dynamic Schaefer model. Takes $F_\text{MSY} B$, cut by a hockey stick when the biomass $B$ is below $B_\text{MSY}$ | A multiple of $F_\text{MSY}$ |
# | Equilibrium model | Refits chapter 3's equilibrium Schaefer model, and takes its MSY | A multiple of MSY |
# | Index trend | As above | A multiplier at each decision |
# | Catch curve | Estimates $Z$ from lengths of 120–150 cm, as in chapters [1](yield_per_recruit.ipynb) and [2](catch_curve_sensitivity.ipynb). Multiplies the limit by a target $Z$ over that estimate | The target $Z$ |
# | *Perfect knowledge* | The same hockey stick, on the true stock and its true reference points | A multiple of $F_\text{MSY}$ |
# | *Shortcut* | The same, with chapter 5's 15% error in the SSB that chooses $F$ | The same |
# | *Constant catch* | Ignores the data | The catch |
#
# The yardsticks keep to the same three-year steps and the same cap, but wait for no data. The
# shortcut is meant to stand in for an assessment. As in chapter 5, it turns its $F$ into a catch
# with the true stock.
#
# A hockey stick's *trigger* is the biomass below which it starts to cut $F$, and its *limit* the
# biomass at which it closes, both relative to that at MSY. Start with a level of 1, under the three
# kinds of knowledge.

# %%
def hockey_stick(level=1.0, trigger=1.0, limit=0.25):
    f_target = level * truth.f
    return strategies.StatusDependent(f_target, trigger * truth.ssb, limit * truth.ssb)

def run_all(trial, procedures, seed):
    return {name: closed_loop(trial, each, seed=seed) for name, each in procedures.items()}

# %%
knowing = {
    "perfect knowledge": strategies.PerfectKnowledge(hockey_stick()),
    "shortcut": strategies.Shortcut(hockey_stick()),
    "dynamic model": strategies.DynamicProduction(),
}
loops = run_all(trial, knowing, seed=1)
managed = {name: loop.projection for name, loop in loops.items()}
plot_fans(managed, ["ssb", "target"], ssb_msy=truth.ssb);

# %% [markdown]
# <!-- figure: Fan charts of SSB and the catch limit. Under perfect knowledge and the shortcut they look the same, with most runs drawn to the dashed line. Under the dynamic model SSB is higher on average, its fan is far wider, and one single run falls to zero. -->
#
# **Simulated.** One rule, three kinds of knowledge. The shortcut can hardly be told from perfect
# knowledge. A real assessment makes errors that are large and that last, so its runs drift apart.
# It also underrates this stock on average, and so fishes less. In the run that falls to zero, every
# fit failed and the limit never moved.
#
# We score each loop by six measures:
#
# - `mean_catch` and `mean_ssb`, in tonnes;
# - `limit_change`, the mean change in the limit at a decision, as a share of the limit;
# - `p_green`, the share of the last ten years in the green quadrant of the Kobe plot, with SSB at
#   least $S_\text{MSY}$ and $F$ at most $F_\text{MSY}$;
# - `p_collapse`, the share of runs whose SSB is ever below half of $S_\text{MSY}$;
# - `failed`, the share of decisions at which the procedure gave no answer.

# %%
def brief(table):
    rounded = table.values.round(2).round({"mean_catch": -2, "mean_ssb": -3})
    return rounded.astype({"mean_catch": int, "mean_ssb": int})

brief(score(loops))

# %% [markdown]
# ## Does the shortcut rank the rules as the closed loop does?
#
# Add three more hockey sticks, each given as its level, trigger and limit, and run them both ways.

# %%
shapes = {"gentle": (0.7, 0, 0), "flat": (1.0, 0, 0), "steep": (1.3, 1.5, 0.5)}
short, closed = {"as above": loops["shortcut"]}, {"as above": loops["dynamic model"]}
for name, shape in shapes.items():
    short[name] = closed_loop(trial, strategies.Shortcut(hockey_stick(*shape)), seed=1)
    closed[name] = closed_loop(trial, strategies.DynamicProduction(*shape), seed=1)

both = {"shortcut": brief(score(short)), "closed loop": brief(score(closed))}
pd.concat(both, axis=1).swaplevel(axis=1)[["mean_catch", "p_green", "p_collapse"]]

# %% [markdown]
# On catch and on the chance of green, the order is the same. The sizes are not. The shortcut shows
# large differences in risk, and promises that a gentle one is all but free of collapse.
# In the closed loop the differences shrink, and every rule collapses the stock in about one run in
# ten, because the worst runs are those in which the *assessment* goes wrong. Here the shortcut can
# sort the rules. It cannot say how risky they are.
#
# ## Tuning to equal risk
#
# Any procedure can be made safer by taking less. So the table above is not yet a fair contest: it
# compares levels as much as methods. The remedy is *tuning*. We move each procedure's level until
# it has a 60% chance of green, and then compare what else it delivers. `tune` needs a function that
# makes the procedure from its level, and two levels to search between.

# %%
def perfect(level):
    return strategies.PerfectKnowledge(hockey_stick(level))

def shortcut(level):
    return strategies.Shortcut(hockey_stick(level))

def catch_curve(z_target):
    return strategies.CatchCurveRule(z_target, tong2013.GROWTH, lengths=(120, 150))

def constant(catch):
    return lambda data: catch

# %%
families = {
    "perfect knowledge": (perfect, (0.6, 1.3)),
    "shortcut": (shortcut, (0.6, 1.3)),
    "dynamic model": (strategies.DynamicProduction, (1.0, 2.0)),
    "equilibrium model": (strategies.EquilibriumProduction, (0.6, 1.2)),
    "index trend": (strategies.IndexTrend, (0.95, 1.1)),
    "catch curve": (catch_curve, (0.3, 0.8)),
    "constant catch": (constant, (80_000, 120_000)),
}

# %%
def tune_all(seed):
    return {
        name: tune(trial, make, bounds, target=0.6, tolerance=0.015, seed=seed)
        for name, (make, bounds) in families.items()
    }

tuned = tune_all(seed=1)
equal_risk = score({name: tuning.loop for name, tuning in tuned.items()})
levels = [float(f"{tuning.level:.3g}") for tuning in tuned.values()]
brief(equal_risk).assign(level=[f"{level:,g}" for level in levels])

# %%
plot_trade_off(equal_risk, risk="p_collapse");

# %% [markdown]
# <!-- figure: Mean catch against the risk of collapse for seven tuned procedures. Perfect knowledge and the shortcut are at the top left, the index trend and constant catch in the middle, and the two production models and the catch curve at the bottom right. -->
#
# **Simulated.** All seven have the same chance of green. Bars are two Monte Carlo errors.
#
# ### What it costs to estimate the stock

# %%
ideal = equal_risk.values.loc["perfect knowledge"]
real = equal_risk.values.loc["dynamic model"]
Markdown(f"""At equal chance of green, the dynamic model catches
{1 - real.mean_catch / ideal.mean_catch:.0%} less than perfect knowledge, and collapses the
stock in {real.p_collapse:.0%} of runs against {ideal.p_collapse:.0%}. Its limit moves by
{real.limit_change:.0%} at a decision, against {ideal.limit_change:.0%}.""")

# %% [markdown]
# Estimation costs catch and safety. It costs little in stability only because the cap holds both
# back. The shortcut shows almost none of this cost.
#
# Two more things stand out. The levels are far from what theory suggests. The dynamic model has to
# fish above its own $F_\text{MSY}$. The catch curve needs a target well below the $Z$ of large
# fish at MSY, $M + s_a F_\text{MSY} = 0.4 + 0.77 \times 0.36 = 0.68$, partly because its estimates
# run low. Tuning has absorbed those biases. And a constant catch does as well as any procedure that uses data.
# That is because tuning told it the answer, which holds only in this one world.
#
# ### Failed fits

# %%
fitted = ["dynamic model", "equilibrium model", "catch curve"]
plot_failures({name: tuned[name].loop for name in fitted});

# %% [markdown]
# <!-- figure: The dynamic model fails in about a fifth of runs at every decision. The equilibrium model and the catch curve never fail. -->
#
# **Simulated.** The dynamic fit fails when it ends at or near a bound, such as a growth rate $r$ of
# almost nothing. Fits to a one-way trip often do. Those runs stay in the results,
# with their limit unchanged. Dropping them would flatter the procedure. The equilibrium
# model always gives an answer, which is not the same as a right one.
#
# ### Does the tuning hold on fresh seeds?
#
# A level tuned on 100 runs is partly tuned to their luck. So we freeze the procedures, and try
# them on random draws that they have never met.

# %%
frozen = {name: tuning.procedure for name, tuning in tuned.items()}
fresh = score(run_all(trial, frozen, seed=2))
pd.DataFrame({
    "tuned": equal_risk.values.p_green,
    "fresh": fresh.values.p_green,
    "error of the difference": np.hypot(equal_risk.errors.p_green, fresh.errors.p_green),
}).round(2)

# %% [markdown]
# Six move by no more than their errors suggest. The dynamic model drops by about two errors: it
# was lucky on the first seed, unlucky on this one, or both. Its true chance is probably nearer 50%,
# so its tuned level is too high. A real decision needs many more runs.
#
# ## Going further
#
# The stress tests below use those fresh draws. A procedure that began them at 67% would seem tougher
# than one that began at 46%, so we first tune them all back to 60%.

# %%
retuned = tune_all(seed=2)
usable = list(retuned)[2:]  # the five that do not need to know the truth
procedures = {name: retuned[name].procedure for name in usable}
unbiased = {name: retuned[name].loop for name in usable}
Markdown(f"""The dynamic model's level moves from {tuned["dynamic model"].level:.1f} to
{retuned["dynamic model"].level:.1f}. A hundred runs fix it only loosely.""")

# %% [markdown]
# ### Which procedure survives a biased index?
#
# Catch rates can mislead in two well-known ways. They are *hyperstable* if they fall more slowly
# than the stock, as when fleets find the last schools: $I \propto B^\beta$ with $\beta < 1$. And
# catchability *creeps* up as gear improves. Both hide a decline.

# %%
creeping, hyperstable = replace(trial, creep=0.01), replace(trial, hyperstability=0.5)
biased = {
    "none": unbiased,
    "creep of 1% a year": run_all(creeping, procedures, seed=2),
    "hyperstable, power 0.5": run_all(hyperstable, procedures, seed=2),
}
pd.DataFrame({bias: score(each).values.p_green for bias, each in biased.items()}).round(2)

# %% [markdown]
# The table gives the chance of green. Both production models break down, because they read the
# stock's size from how far the index has fallen since 1964. The index trend uses only the recent
# slope, and loses less, though it still loses much. The catch curve and the constant catch never look at the index,
# which is the case for having a second kind of data.
#
# ### Other worlds
#
# The operating model may be wrong too. We change one thing at a time: lower steepness, lower
# natural mortality, fewer recruits, recruitment that runs in good and bad spells, and a *failure*
# that halves recruitment for the first five years. The past catches stay the same.

# %%
worlds = strategies.trial_grid(
    trial,
    steepness=[0.6],
    m_scale=[0.9],
    r0_scale=[0.9],
    rho=[0.7],
    failure=[0.5],
    crossed=False,
)
stress = run_grid(worlds, procedures, seed=2)
plot_grid(stress, "p_green");

# %% [markdown]
# <!-- figure: A grid of five worlds by five procedures, giving the chance of green. Every cell is below 60%. The dynamic model is highest in three rows, and the catch curve and the index trend in one each. The constant catch is lowest in four. -->
#
# **Simulated.** The chance of green, which was tuned to 60%. No procedure keeps it. The constant
# catch, so good in the world it was tuned for, is now among the worst. The dynamic model holds up
# best when the stock is less productive, and no procedure is best in every world.
#
# Safety has its price. Of the four that use data, the index trend keeps the most catch, shown here
# in thousand tonnes.

# %%
(stress.values.mean_catch.unstack(sort=False) / 1000).round().astype(int)

# %% [markdown]
# `crossed=True` would take every combination, and such grids grow fast. `run_grid` uses all cores
# with `n_jobs=-1`, and a Dask cluster if the `dask` extra is installed. The results are identical.
#
# ```python
# with dask.distributed.Client(address), joblib.parallel_config(backend="dask"):
#     stress = strategies.run_grid(worlds, procedures, seed=2)
# ```
#
# ## The advice
#
# A commission needs one page: the choice, the options with their risks, and what would make the
# advice wrong. The index trend is cheap to simulate, so we tune it afresh on 500 runs, and report
# it on 500 others.

# %%
large = replace(trial, runs=500, lengths=None)
options = {}
for goal in (0.6, 0.7, 0.8):
    tuning = tune(large, strategies.IndexTrend, (0.9, 1.1), target=goal, seed=3)
    options[f"{goal:.0%} green"] = tuning.procedure

# %%
cases = {
    "expected": large,
    "poor": replace(worlds["r0_scale=0.9"], creep=0.01, runs=500),
    "failure": replace(worlds["failure=0.5"], runs=500),
}
outcomes = run_grid(cases, options, seed=4).values

# %% tags=["hide-input"]
def option_row(name):
    result = outcomes.xs(name, level="procedure")
    catch = round(result.mean_catch["expected"], -3)
    chances = [result.p_green["expected"], *result.p_collapse]
    risks = " | ".join(f"{chance:.0%}" for chance in chances)
    return f"> | {name} | {options[name].level:.3f} | {catch:,.0f} | {risks} |"


rows = "\n".join(map(option_row, options))

Markdown(f"""
> **To the Commission: a management procedure for a simulated bigeye stock**
>
> *A teaching example. It is not advice on any real stock.*
>
> **Status.** The stock is probably above the level that gives MSY, but it is falling, and
> the present {present:,.0f} t a year cannot last.
>
> **Recommendation.** Adopt the index-trend procedure. Every three years, multiply the catch
> limit by the level below, and by $e^{{3b}}$, where $b$ is the slope of the log longline
> index over the last eight years. Change it by at most 15%. Of the four procedures tested
> that use data, it gave the most catch at equal risk, and it never failed to give an
> answer. A biased index harmed it less than the production models. If the stock is less
> productive than assumed, the dynamic model would be safer.
>
> **The choice that is yours.** How much risk to accept. Green is the chance, in the last
> ten of 25 years, that the stock is healthy and is not fished too hard. A collapse is
> a fall below half the spawning biomass at MSY at any time. The poor case has 10% fewer
> recruits, and catchability that rises by 1% a year. The failure halves recruitment for
> five years.
>
> | Option | Level | Mean catch (t) | Green | Collapse | in the poor case | in a failure |
> |---|---|---|---|---|---|---|
{rows}
>
> We suggest the last option. It gives up little catch for much less risk.
>
> **When to reopen this.** No option copes well with the poor case or the failure. Review
> the procedure if two cuts in a row reach the cap, if the lengths of the fish caught
> contradict the index, or if the fleet changes how it fishes; and in any case after six
> years.
>
> **Not tested.** Misreported catch, a shift between the fleets, movement, and changes in
> growth.
""")

# %%
suggested = closed_loop(trial, options["80% green"], seed=4)
plot_final_status({"index trend, 80% green": suggested});

# %% [markdown]
# <!-- figure: A Kobe plot with a point for each of 100 runs. Most lie in the green quadrant, with a tail into the red. -->
#
# **Simulated.** The figure for that page: where 100 futures end in 2028 under the suggested option.
# A run with $F$ above three times $F_\text{MSY}$ is drawn at three.
#
# ## Explore
#
# **Bias the index, and follow each procedure. Which ones lose safety while their catch gives no
# warning?** All were tuned to 60% green on an unbiased index.

# %%
explorer(
    lambda name, bias: loop_frame(biased[bias], name),
    {
        "name": Slider("Procedure", usable),
        "bias": Slider("Bias in the index", list(biased)),
    },
    alt="A fan chart of spawning biomass under the chosen procedure, and each procedure's "
    "catch against its chance of green.",
)

# %% [markdown]
# ## Summary
#
# - A closed loop tests the data, the assessment and the rule together. The procedure must see
#   nothing else.
# - Noise added to the true SSB is a poor imitation of an assessment. Here it ranked the rules
#   rightly by catch and by the chance of green, and missed most of the cost in catch and in collapses.
# - Tune procedures to equal risk before comparing them, and check the tuning on fresh draws.
# - What a procedure does when its fit fails is part of the procedure.
# - A simple rule caught more than the models here, at equal risk, but was not the safest in every
#   world. That is a result for this stock and these uninformative data, and the reason to run the
#   test for your own.
#
# ## Exercises

# %% [markdown]
# :::{exercise}
# :label: ex-loop-own
# Write a procedure that aims at a target index: the mean of 1999–2002. Let it multiply the limit by
# the square root of the last three years' mean index over that target. Score it beside the tuned
# index trend.
# :::

# %% [markdown]
# :::{solution-start} ex-loop-own
# :class: dropdown
# :::

# %%
def index_target(data):
    target = data.index[:, (data.years >= 1999) & (data.years <= 2002)].mean(axis=1)
    return data.last_limit * np.sqrt(data.index[:, -3:].mean(axis=1) / target)


own = closed_loop(trial, index_target, seed=2)
brief(score({"index target": own, "index trend": unbiased["index trend"]}))

# %% [markdown]
# It is greener and catches less, because it tries to rebuild the stock to where it was in 2000.
# Before calling either better, tune it: scale the target.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-loop-fallback
# A failed fit leaves the limit as it was. Make it cut the limit by 15% instead. What changes for
# the dynamic model, and why?
# :::

# %% [markdown]
# :::{solution-start} ex-loop-fallback
# :class: dropdown
# :::

# %%
cutting = closed_loop(replace(trial, fallback=0.85), procedures["dynamic model"], seed=2)
brief(score({"hold": unbiased["dynamic model"], "cut": cutting}))

# %% [markdown]
# Collapses fall by about half, for 5% less catch. Failures do not strike at random: they are
# commonest when the stock is low or falling fast, just when a limit should not stand.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-loop-timing
# The commission can pay for one improvement: data a year sooner, a decision every year, or half the
# error in the index. Retune the index trend for each. Which buys the most?
# :::

# %% [markdown]
# :::{solution-start} ex-loop-timing
# :class: dropdown
# :::

# %%
offers = {
    "as now": trial,
    "sooner": replace(trial, lag=1),
    "yearly": replace(trial, interval=1),
    "better index": replace(trial, index_noise=Noise(0.1)),
}
bought = {}
for name, offer in offers.items():
    tuning = tune(replace(offer, runs=250), strategies.IndexTrend, (0.9, 1.15), seed=5)
    bought[name] = tuning.loop
brief(score(bought))

# %% [markdown]
# The better index, though the gains are small beside the Monte Carlo error. Yearly decisions do harm:
# a response that suits three-year steps is too strong when it is made three times as often. The
# rule's `gain` would have to come down too.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-loop-cap
# Is the 15% cap what hurts when recruitment fails? Give perfect knowledge that world with caps of
# 15% and 50%, and with yearly decisions and no cap.
# :::

# %% [markdown]
# :::{solution-start} ex-loop-cap
# :class: dropdown
# :::

# %%
failure = worlds["failure=0.5"]
freedoms = {
    "15%": failure,
    "50%": replace(failure, max_change=0.5),
    "yearly, no cap": replace(failure, max_change=None, interval=1),
}
brief(run_grid(freedoms, {"perfect knowledge": frozen["perfect knowledge"]}, seed=2))

# %% [markdown]
# Largely, yes. With a tight cap even a manager who knows everything cannot cut fast enough. That is
# why real procedures come with rules for *exceptional circumstances*, which set them aside.

# %% [markdown]
# :::{solution-end}
# :::
