# %% [markdown]
# # 5. Harvest strategies, and their real risk
#
# An assessment says where a stock is. A manager still has to set next year's catch, and the one
# after that. **Which rule for setting the catch gives a good, steady yield without overfishing
# the stock?**
#
# [Tong et al. (2013)](reference/bibliography.md) tried eighteen rules on a simulated stock of Indian Ocean bigeye tuna. They
# recommended a constant catch of 90,000 t, and gave it no risk at all of taking the spawning
# biomass (SSB) below $S_\text{MSY}$, the level that goes with the maximum sustainable yield (MSY).
# We rebuild their simulation, and look hard at that zero.
#
# :::{admonition} In this chapter
# - **You will learn** to build an operating model, write a harvest rule, measure its performance,
#   and tell the risk of the average from the average risk.
# - **Read first:** the [primer](primer.ipynb), and the reference points of
#   [chapter 1](yield_per_recruit.ipynb).
# - **Time:** about 90 minutes.
# :::

# %%
from dataclasses import replace

import numpy as np
import pandas as pd
from IPython.display import Markdown
from scipy.optimize import brentq

from thunnus import datasets, strategies
from thunnus.papers import show_ledger, tong2013
from thunnus.papers.tong2013 import SEED, SSB_MSY
from thunnus.per_recruit import reference_points
from thunnus.plots import strategies as plots
from thunnus.plots import use_style
from thunnus.plots.explorer import Slider, explorer
from thunnus.strategies import Noise, performance, project, project_all

use_style()

# %% [markdown]
# ## The data
#
# A simulation study needs no observations. It needs an *operating model*: a simulated stock that
# stands in for the real one, so that a rule can fail on it at no cost. The paper's Table 1 gives
# the biology. Fish live through ages 0 to 8, and age 8 is a *plus group* that holds all older
# fish. Length follows a von Bertalanffy curve, weight follows one curve below 80 cm and another
# above, and maturity is logistic in length. Weights are in kg, and `catch_weight` is at mid-year.

# %%
model = tong2013.operating_model()
stock = model.stock
stock.summary()[["weight", "catch_weight", "maturity", "natural_mortality"]].round(2)

# %% [markdown]
# ### What has to be calibrated
#
# Two fleets fish the stock, with the longline's fishing mortality $F$ fixed at 3.309 times the
# purse seine's. Each has a *selectivity* $s_a$, the share of its $F$ that falls on age $a$. The
# paper gives the selectivities and the ages of the 2004 stock only as a figure, and our copy of it
# is text alone.
#
# So we *calibrate* them. We choose plausible shapes, a logistic curve for the longline and a dome
# over young fish for the purse seine, and fit their parameters to some of the paper's numbers:
# the SSB and biomass in 2004, four reference points, and the three rows of its Table 3 that hold
# $F$ constant. Agreement with those numbers is then no evidence. **The other fifteen rows were kept
# out of the fit**, and are a fair test.

# %%
iotc = datasets.derived("tong2013", "selectivity").set_index("age")
plots.plot_start(model, compared=iotc);

# %% [markdown]
# <!-- figure: Left: purse-seine selectivity is full at ages 0 and 1 and then drops to nothing, while longline selectivity rises to full by age 4. Dotted curves have the same shapes at older ages. Right: the share of fish falls steeply with age. -->
#
# **Calibrated.** Our stand-in for the paper's Figure 2. The dotted lines are what the catch at age
# of the Indian Ocean Tuna Commission (IOTC) implies for 2002–06, read as one cohort. They have the
# same shapes, one to two years older. They were not fitted, because the ages given to a catch
# depend on the growth curve, which need not be the paper's.

# %%
calibration = tong2013.calibration()
calibration.parameters

# %% [markdown]
# Four of the seven parameters end on a bound that keeps the shapes plausible: the fit would like
# to catch still more young fish. Part of the strain comes from the paper's reference points.
# $F_{0.1}$ and $F_\text{max}$ come from the yield per recruit, and $F_{35\%}$ and $F_{20\%}$ leave
# those shares of the unfished SSB per recruit.

# %%
def four_points(stock):
    points = reference_points(stock, tong2013.SHARES)
    return [points.f01, points.fmax, points.f_spr(0.35), points.f_spr(0.2)]

pd.DataFrame({
    "Table 1": [tong2013.TABLE1[key] for key in ("f01", "fmax", "f35", "f20")],
    "with a plus group": four_points(stock),
    "without (calibrated)": four_points(replace(stock, plus_group=False)),
}, index=["F0.1", "Fmax", "F35%", "F20%"]).round(3)

# %% [markdown]
# With a plus group, no selectivity could match both Table 1 and Table 3, as the first exercise
# shows. We therefore fitted the reference points without one. Even so, $F_{20\%}$ is 12% low.
#
# ## One year by hand
#
# Each simulated year goes once round this loop, our counterpart of the paper's Figure 1:
#
# | Step | What happens | Random error, and its $\sigma$ |
# |---|---|---|
# | 1. Observe | The manager estimates SSB | *Observation error*, 0.15 |
# | 2. Decide | The rule sets a catch | |
# | 3. Fish | The fleets take roughly that catch | *Implementation error*, 0.20 |
# | 4. Age | The survivors grow a year older | |
# | 5. Recruit | The spawners produce young fish | *Recruitment variation*, 0.30 |
#
# Every error multiplies its quantity by $e^{\epsilon - \sigma^2/2}$, where $\epsilon$ is normal
# with standard deviation $\sigma$. The second term, the *bias correction*, makes the multiplier
# average one. We leave the errors out for this first year.
#
# SSB is $S = \sum_a N_a W_a m_a$, from the numbers, weight and maturity at each age. Suppose that
# the rule is to take 40% of whatever SSB lies above 175,000 t.

# %%
N, M, s = model.numbers, stock.natural_mortality, model.selectivity
spawning_weight = stock.weight * stock.maturity / 1000  # tonnes of spawners for each fish

S = N @ spawning_weight
catch_set = 0.4 * (S - 175_000)
Markdown(f"""SSB in 2004 is {round(S, -2):,.0f} t, so the rule sets a catch of
{round(catch_set, -2):,.0f} t.""")

# %% [markdown]
# The rule gives a catch, but fish die by $F$. Baranov's catch equation links the two, with
# $Z_a = M_a + s_a F$:
#
# $$C = \sum_a N_a W_{a+0.5} \, \frac{s_a F}{Z_a} \left(1 - e^{-Z_a}\right).$$
#
# It cannot be turned round by algebra, so we search for the $F$ that takes the catch. The search
# stops at $F = 5$: a catch that needs more is cut short.

# %%
def catch_at(F):
    Z = M + s * F
    return np.sum(N * stock.catch_weight / 1000 * s * F / Z * (1 - np.exp(-Z)))

F = brentq(lambda F: catch_at(F) - catch_set, 0, 5)
round(F, 4)

# %% [markdown]
# The survivors move up an age, and the recruits come from Beverton and Holt's curve:
#
# $$R = \frac{4 h R_0 S}{S_0 (1 - h) + S (5h - 1)}.$$
#
# $R_0$ and $S_0$ are the recruitment and SSB of the unfished stock. The *steepness* $h$ is the
# share of $R_0$ that remains when SSB is a fifth of $S_0$. We use both as printed, although the
# paper's $S_0$ comes from another model, and is a fifth more than its $R_0$ recruits can build.

# %%
survivors = N * np.exp(-(M + s * F))
N_next = np.r_[0, survivors[:-2], survivors[-2:].sum()]

h, R0, S0 = tong2013.TABLE1["steepness"], tong2013.TABLE1["r0"], tong2013.SSB0
S_next = N_next @ spawning_weight
N_next[0] = 4 * h * R0 * S_next / (S0 * (1 - h) + S_next * (5 * h - 1))

# %% [markdown]
# That is the whole model. The library's `project` repeats it year after year, and with the errors
# turned off it gives the same numbers.

# %%
rule = strategies.ConstantEscapement(0.4, ssb_limit=175_000)
calm = replace(model, recruitment=Noise(), observation=Noise(), implementation=Noise())
library = project(calm, rule, years=2, runs=1)

bool(np.isclose(library.f[0, 0], F) and np.allclose(library.numbers[0, 1], N_next))

# %% [markdown]
# ## One run, then many
#
# A *run* is one possible future: 25 years with their own random errors.

# %%
one = project(model, rule, years=25, runs=1, seed=SEED)
(one.summary()[["target", "catch", "ssb"]] / 1000).plot(
    xlabel="Year", ylabel="Thousand t", ylim=0
);

# %% [markdown]
# <!-- figure: One run's SSB wandering around 400,000 t, above its target catch and actual catch, which jump from year to year around 100,000 t. -->
#
# **Calibrated.** One run. The catch set (`target`) jumps with the observation error, and the catch
# taken jumps again with the implementation error.
#
# One run is an anecdote. The paper makes 250, and a *fan chart* shows their spread.

# %%
plots.plot_fan(project(model, rule, runs=250, seed=SEED), ssb_msy=SSB_MSY);

# %% [markdown]
# <!-- figure: A fan chart of SSB. The mean is smooth and stays above the dashed line at 350,000 t, while single runs swing widely and sometimes cross it. -->
#
# **Calibrated.** The same rule in 250 runs. The mean is smooth, and no run looks like it.
#
# ## Eighteen rules
#
# The paper's Table 2 has five families of rule. It takes $S_\text{MSY}$ = 350,000 t,
# $S_0$ = 1,150,000 t and $F_\text{MSY}$ = 0.3 from an IOTC assessment.
#
# | Family | The catch that it sets | Scenarios |
# |---|---|---|
# | Constant $F$ (CF) | Whatever a fixed $F$ would take | $F$ = 0.45, 0.3, 0.15 |
# | Constant catch (CC) | A fixed catch, or none if even $F = 5$ could not take it | 130,000, 110,000, 90,000 t |
# | Quasi-constant catch (QCC) | A fixed catch, halved below $S_\text{MSY}$, and none below $S_\text{MSY}/2$ | The same three |
# | Constant escapement (CE) | A fraction of the SSB above $S_\text{MSY}/2$ | 0.6, 0.4, 0.2 |
# | Status-dependent (SD) | That of an $F$ which is cut when SSB is low or $F$ is high | Six, below |
#
# The last three have *feedback*: they fish less hard when the stock looks small. Each
# status-dependent rule has a target and a limit for $F$, and for SSB.

# %%
rules = tong2013.scenarios()
pd.DataFrame(
    {name: vars(rule) for name, rule in rules.items() if name.startswith("SD")}
).T.round(3)

# %% [markdown]
# The paper defines that family by a figure and a sentence, so we have to choose a reading. We
# fixed ours before running it. While observed SSB is at or above its target and last year's $F$
# was within its limit, that $F$ carries on, or the target $F$ if it is higher. Otherwise $F$ goes
# back to its target, cut in a straight line to zero as SSB falls from its target to its limit.
# That bent line is called a *hockey stick*.
#
# In the two families that choose an $F$, we turn it into a catch with the true numbers of fish.
# So observation error can move the choice of $F$, but never the catch that goes with it. That
# flatters those rules a little beside the others.

# %%
plots.plot_rules(model, {name: rules[name] for name in tong2013.BEST});

# %% [markdown]
# <!-- figure: Catch set against observed SSB for five rules: a straight line through the origin, one step at a very low SSB, two steps, a straight line starting at 175,000 t, and a curve that rises from 175,000 t and straightens at 350,000 t. -->
#
# **Calibrated.** The rule that the paper found best in each family, for a stock with the ages of
# 2004. Counterpart of its Figure 3.
#
# Now we run all eighteen. They meet the same random draws, so a difference between two rules is
# not luck in recruitment.

# %%
runs = project_all(model, rules, years=25, runs=250, seed=SEED)
plots.plot_mean_trajectories(runs, SSB_MSY);

# %% [markdown]
# <!-- figure: Ten panels of mean catch and mean SSB over 25 years. Most rules settle within ten years. Under constant catches of 130,000 and 110,000 t, SSB keeps falling. -->
#
# **Calibrated.** The mean of 250 runs, with $S_\text{MSY}$ dashed. Most rules settle within ten
# years. The two larger constant catches never do: each year they take a greater share of a smaller
# stock. Counterpart of the paper's Figure 4.
#
# ## Measuring performance
#
# The paper judges a rule by seven *performance measures*: the mean catch and its coefficient of
# variation (CV) between years; the mean and the lowest SSB; the probabilities that SSB is below
# $S_\text{MSY}$ and below half of it; and the mean $F$. Here is its Table 3.

# %%
printed = tong2013.table3()
printed

# %% [markdown]
# Its methods say that each measure is worked out for each run, and then averaged. Doing so gives
# this.

# %%
by_run = performance(runs, SSB_MSY)
by_run.summary()

# %%
worst = by_run.errors.max()
Markdown(f"""Other random draws would move these a little. The largest *Monte Carlo error*,
the standard error of an average over runs, is {round(worst.mean_catch, -1):,.0f} t for a
mean catch and {worst.p_below:.3f} for a probability.""")

# %% [markdown]
# The mean catches and mean SSBs are mostly near the printed ones. The CVs, the lowest SSBs and
# the probabilities are not, by far more than the Monte Carlo error.
#
# ## The risk of the average is not the average risk
#
# The printed probabilities hold a clue. A share of 250 × 25 simulated years could be almost any
# number. Multiply each by 25:

# %%
probabilities = printed[["p_below", "p_below_half"]]
np.unique((25 * probabilities).round(6))

# %% [markdown]
# All 36 are whole numbers. They look like counts among the 25 years of one trajectory, and the
# obvious one is the mean. The order of two operations is all that differs:

# %%
ssb = runs["CC_9"].ssb  # 250 runs by 25 years
average_first = (ssb.mean(axis=0) < SSB_MSY).mean()
count_first = (ssb < SSB_MSY).mean()
round(float(average_first), 3), round(float(count_first), 3)

# %%
plots.plot_risk_of_average(runs["CC_9"], SSB_MSY);

# %% [markdown]
# <!-- figure: Left: the mean SSB alone, always above the dashed line. Right: the same mean over 250 grey runs, many of which dip below the line and are drawn there in red. -->
#
# **Calibrated.** A constant catch of 90,000 t. The mean never goes below $S_\text{MSY}$, because
# lucky runs make up for unlucky ones. A real fishery gets one run, and nothing makes up for it.
#
# Here is Table 3 again, this time from the mean trajectory.

# %%
of_mean = performance(runs, SSB_MSY, of="mean trajectory")
of_mean.summary()

# %%
zeros = printed.index[printed.p_below == 0]
matched = (of_mean.values.p_below[zeros] == 0).sum()
Markdown(f"""The paper gives {len(zeros)} rules no risk of SSB below $S_\\text{{MSY}}$. From
the mean trajectory we get {matched} of those zeros. Run by run, the same rules have risks
of up to {by_run.values.p_below[zeros].max():.0%}.""")

# %% [markdown]
# The lowest SSBs and the CVs also move towards the printed ones. We infer that Table 3 describes
# the mean trajectory. Averaging first tends to push a probability towards 0 or 1, so it can overstate
# a risk too, as it does for CF_0.3.
#
# ## Choosing a rule
#
# The paper's criteria are a mean SSB above $S_\text{MSY}$, and then the highest mean catch, with
# catches within 5,600 t (5% of MSY) counted as equal. It leaves ties to the other measures; we
# break them by the lower risk. On its own table, that gives its own five choices.

# %%
tables = {
    "printed": replace(by_run, values=printed),
    "mean trajectory": of_mean,
    "run by run": by_run,
}
choices = pd.DataFrame(index=["CF", "CC", "QCC", "CE", "SD"], columns=list(tables))
for family in choices.index:
    members = [name for name in rules if name.startswith(family)]
    for reading, table in tables.items():
        choices.loc[family, reading] = table.best(SSB_MSY, 5600, among=members)
choices

# %% [markdown]
# Two choices change in our runs, both by a hair: CF_0.3's mean SSB falls just under the line, and
# QCC_13's lead in catch is just over the margin. Run by run a third changes, because SD_a and SD_d
# no longer tie at zero risk. Criteria with sharp edges are easily tipped. It is more
# useful to show the *trade-off* whole, and let the manager choose.

# %%
plots.plot_trade_off(by_run);

# %% [markdown]
# <!-- figure: Mean catch against risk for eighteen rules. Catch rises steeply from 72,000 to 95,000 t while risk stays under 20%, then only slowly to 110,000 t as risk passes 90%. CC_13 has high risk and lower catch. -->
#
# **Calibrated.** Run by run, with two Monte Carlo errors each way. The best rules lie towards the
# top left. The first 90,000 t cost little risk, and the last 15,000 t cost nearly all of it.
#
# ## If the stock is not what we think
#
# Random errors are one kind of uncertainty. Another is that the model's constants may be wrong. The
# paper reruns its five best rules with three steepnesses, and with $R_0$ halved and raised by half.

# %%
cases = tong2013.sensitivity()
plots.plot_sensitivity(cases);

# %% [markdown]
# <!-- figure: Fifteen panels of mean SSB and catch, for five rules by three levels of unfished recruitment, with a colour for each steepness. At the lowest recruitment the stock collapses under constant catch, falls far under constant F, and levels off under the three rules with feedback. -->
#
# **Calibrated.** Mean SSB (solid) and catch (dashed). Note the three scales. Every case starts from
# the same stock in 2004, and $S_0$ stays at 1,150,000 t in the recruitment curve, since the paper
# mentions no change to it. Counterpart of its Figure 5.
#
# Mean SSB in the last year, in thousand tonnes:

# %%
final = cases["ssb"].xs(2028, level="year").unstack(["r0", "steepness"])
(final / 1000).round().astype(int)

# %% [markdown]
# $R_0$ matters more than steepness over these ranges, and feedback is what saves a poor stock. Both
# are as the paper found. A constant 90,000 t empties the stock at half the $R_0$, and runs it far
# down at the stated $R_0$ if steepness is 0.55.
#
# ## Does it reproduce?
#
# First the fair test: our mean catch and mean SSB over the printed ones, in the fifteen rows that
# the calibration never saw.

# %%
held_out = printed.drop(["CF_0.45", "CF_0.3", "CF_0.15"])
ratio = (by_run.values / printed).loc[held_out.index, ["mean_catch", "mean_ssb"]]
miss = (ratio - 1).abs().max(axis=1)
ratio.round(3).assign(within_5_percent=miss <= 0.05, within_10_percent=miss <= 0.10)

# %%
Markdown(f"""Both are within 5% in {(miss <= 0.05).sum()} rows, among them the recommended
CC_9 and all three of constant escapement. They are within 10% in {(miss <= 0.10).sum()} of
the 15, which **misses our target of 11**.
The rest are {", ".join(miss.index[miss > 0.10])}.""")

# %% [markdown]
# The printed table says a good deal about those that miss.
#
# **SD_a and SD_d.** The printed SD_d is CF_0.3 almost to the digit. So the paper's rule fished at
# its *limit* of 0.3 throughout, although SSB was always below its target of 460,000 t. SD_a is
# near 0.3 too. Our reading fishes nearer the *target* of 0.225. We have kept it, since a rule
# reshaped to match these rows could not be tested by them.
#
# **SD_e, SD_f and CC_13.** A catch that is steady for $n$ of 25 years and then zero has
# $\text{CV}^2 = 25/n - 1$. We can read $n$ off the printed CVs:

# %%
stopped = printed.loc[["SD_e", "SD_f", "CC_13"]]
years_open = 25 / (1 + stopped.catch_cv**2)
pd.DataFrame(
    {"years open": years_open, "F while open": 25 * stopped.mean_f / years_open}
).round(2)

# %% [markdown]
# SD_e and SD_f seem to fish near their target $F$ for five and four years, and then to close for
# good. But a closed stock rebuilds. This is what SD_e's history does in the operating model:

# %%
def five_years(status):
    return status.catch_at(0.448 if status.year < 2009 else 0)

rebuilt = project(model, five_years, seed=SEED)
Markdown(f"""The mean catch is {round(rebuilt.catch.mean(), -3):,.0f} t, near the printed
{printed.mean_catch["SD_e"]:,} t. But mean SSB is {round(rebuilt.ssb.mean(), -3):,.0f} t,
against a printed {printed.mean_ssb["SD_e"]:,} t.""")

# %% [markdown]
# No shape of rule can give both so little catch and so few fish. We infer that the paper's
# simulation stopped updating the stock as it should once a fishery closed. CC_13 has the same
# mark: it closes after 16 years and never reopens. The paper recommends none of the three.
#
# **The size of the errors.** Even the mean of 250 runs keeps some noise: an implementation error
# of 0.20 leaves a CV of $0.20/\sqrt{250} = 0.013$, and the paper prints 0.002. Its mean catches
# are also 0.98 of their targets, which is the bias correction $e^{-0.02}$ with little error left
# to correct. And QCC_9 matches CC_9, as if SSB was never once seen below $S_\text{MSY}$. All three
# would follow if each variance had been used as a standard deviation, 0.04 in place of 0.20:

# %%
quiet = performance(tong2013.quiet_study(), SSB_MSY, of="mean trajectory")
readings = {
    "printed": printed,
    "stated errors": of_mean.summary(),
    "variance as SD": quiet.summary(),
}
rows, columns = ["CC_9", "QCC_9"], ["mean_catch", "catch_cv", "mean_f"]
pd.concat({name: table.loc[rows, columns] for name, table in readings.items()})

# %% [markdown]
# That guess was made from the table, so the match does not prove it. QCC_13, which misses by a
# little, may owe something to it. The ledger keeps to the errors that the paper states. It has
# every cell of Table 3 run by run (`stated`), and from the mean trajectory too (`amended`) where
# that makes a difference.

# %%
show_ledger("tong2013")

# %% [markdown]
# ## Going further
#
# ### Does the advice of 90,000 t survive?
#
# Compare it with two of the paper's rules that have feedback, and about the same catch.

# %%
rivals = {name: rules[name] for name in ("CC_9", "CE_0.4", "SD_a")}
plots.plot_fans({name: runs[name] for name in rivals}, ssb_msy=SSB_MSY);

# %% [markdown]
# <!-- figure: Fan charts of SSB and catch for three rules. The SSB fan widens with time under constant catch and stays narrow under the two rules with feedback, whose catch fans are wider. -->
#
# **Calibrated.** The variation has to go somewhere. A constant catch leaves it in the stock, and
# feedback moves it into the catch. The three single runs have the same luck in every column.
#
# The paper also notes that real errors last for years, where its own are drawn afresh. We can give
# all three an *autocorrelation* $\rho$, the correlation between one year's error and the next. The
# table gives the share of years with SSB below $S_\text{MSY}$, and below half of it, in each of several worlds.

# %%
lasting = replace(
    model,
    recruitment=Noise(0.3, rho=0.7),
    observation=Noise(0.15, rho=0.7),
    implementation=Noise(0.2, rho=0.7),
)
worlds = {
    "as stated": model,
    "errors last (rho = 0.7)": lasting,
    "R0 a tenth lower": tong2013.operating_model(r0=0.9 * R0),
    "steepness 0.55": tong2013.operating_model(steepness=0.55),
}
tests = {
    name: performance(project_all(world, rivals, seed=SEED), SSB_MSY).values
    for name, world in worlds.items()
}
pd.concat(tests)[["p_below", "p_below_half"]].unstack(sort=False).round(2)

# %%
own = model.msy()
ever_below = (ssb < SSB_MSY).any(axis=1).mean()
Markdown(f"""As stated, 90,000 t leaves SSB below 350,000 t in {count_first:.0%} of years,
and {ever_below:.0%} of runs go there at least once. In fairness, that line is borrowed from
another model. This one has its own MSY of {round(own.catch, -3):,.0f} t at an SSB of
{round(own.ssb, -3):,.0f} t, and SSB is below that in {(ssb < own.ssb).mean():.0%} of
years.""")

# %% [markdown]
# So the advice survives in part. If the model is right, 90,000 t is sustainable, and a fall below
# half of $S_\text{MSY}$ (`p_below_half`) is rare. But it is not free of risk, and it is not the
# safest choice: CE_0.4 and SD_a catch more, with less risk, at the price of a less steady catch. If
# the model is somewhat wrong, the constant catch is the only one of the three that often takes
# the stock below half of $S_\text{MSY}$. The paper's own discussion warns of just that.
#
# ### Your own rule
#
# A rule is any function that takes the year's status and returns a catch. It gets all the runs at
# once, as arrays. This one takes 90,000 t, but never more than a quarter of the observed SSB.

# %%
def capped(status):
    return np.minimum(90_000, 0.25 * status.ssb)


pair = project_all(lasting, {"CC_9": rules["CC_9"], "capped": capped}, seed=SEED)
performance(pair, SSB_MSY).summary()

# %% [markdown]
# With lasting errors, the cap gives up a little catch and removes nearly all the worst outcomes.
#
# ### What happened next
#
# | Assessed in | $S / S_\text{MSY}$ | $F / F_\text{MSY}$ | MSY (t) | Source |
# |---|---|---|---|---|
# | 2019 | 1.22 (range 0.82–1.81) | 1.20 (range 0.70–2.05) | | FAO FIRMS fact sheet |
# | 2022 | 0.90 (80% interval 0.75–1.05) | 1.43 (1.10–1.77) | 96,000 | *Status of the World Fisheries for Tuna* |
#
# By 2022 the stock was probably below $S_\text{MSY}$, and MSY was put at 96,000 t, against the
# 111,195 t that the paper was given. Its caution was well placed. That year IOTC adopted a
# *management procedure* for bigeye (Resolution 22/03): a rule with feedback, which runs from the
# data to the catch limit. The [next chapter](closed_loop.ipynb) builds some.
#
# ## Explore
#
# **Set each rule to give about 95,000 t a year. Which has the least risk, and what does it give
# up?** The level is the catch that the rule would set in 2004 if it saw the stock exactly.

# %%
def rules_at(catch):
    F, limit = brentq(lambda F: catch_at(F) - catch, 0, 5), SSB_MSY / 2
    return {
        "constant F": strategies.ConstantF(F),
        "constant catch": strategies.ConstantCatch(catch, closure_f=5),
        "quasi-constant catch": strategies.QuasiConstantCatch(catch, SSB_MSY, limit),
        "constant escapement": strategies.ConstantEscapement(catch / (S - limit), limit),
        "status-dependent": strategies.StatusDependent(F, SSB_MSY, limit),
    }

# %%
def frame(family, catch):
    projection = project(model, rules_at(catch)[family], seed=SEED)
    return plots.projection_frame(family[0].upper() + family[1:], projection, SSB_MSY)

explorer(
    frame,
    {
        "family": Slider("Rule", list(rules_at(90_000)), start="constant catch"),
        "catch": Slider("Level (t in 2004)", range(70_000, 145_000, 5_000), start=90_000),
    },
    alt="Fan charts of spawning biomass and catch under the chosen rule and level.",
)

# %% [markdown]
# ## Summary
#
# - An operating model is a short loop: observe, decide, fish, age, recruit. A harvest rule is one
#   line of it.
# - Measure each run, and then average. The mean trajectory is a future that no fishery will have,
#   and its risk is not the risk.
# - With calibrated selectivity, the paper's mean catch and SSB come out within a tenth for nine of
#   the fifteen rules kept out of the fit. Four of the six that miss are status-dependent rules,
#   which it only draws. Its probabilities appear to be those of the mean trajectory.
# - A constant 90,000 t is sustainable in the model, but leaves SSB below the paper's $S_\text{MSY}$
#   about one year in six. A rule with feedback can do better, and far better if the model is wrong.
#
# ## Exercises

# %% [markdown]
# :::{exercise}
# :label: ex-strategies-f35
# Table 1 says that $F = 0.482$ leaves 35% of the unfished SSB per recruit. Write the recruitment
# curve as $R = \alpha S / (\beta + S)$. With SSB per recruit $\phi$, the stock settles at
# $S = \alpha \phi - \beta$. Find that SSB, and compare it with Table 3's lowest SSB for CF_0.45.
# :::

# %% [markdown]
# :::{solution-start} ex-strategies-f35
# :class: dropdown
# :::

# %%
alpha, beta = 4 * h * R0 / (5 * h - 1), S0 * (1 - h) / (5 * h - 1)
unfished = tong2013.operating_model(ssb0=None).ssb0  # what R0 recruits a year would build
phi = 0.35 * unfished / R0
Markdown(f"""It settles at {round(alpha * phi - beta, -3):,.0f} t. Table 3 has
{printed.lowest_ssb["CF_0.45"]:,} t.""")

# %% [markdown]
# CF_0.45 fishes less hard than 0.482, so it should leave more spawners, yet it leaves far fewer.
# Selectivity never entered the sum. The two tables cannot both come from this model.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-strategies-safe
# What constant catch keeps SSB below $S_\text{MSY}$ in only 5% of years? What would the mean
# trajectory have told you?
# :::

# %% [markdown]
# :::{solution-start} ex-strategies-safe
# :class: dropdown
# :::

# %%
levels = {
    f"{catch:,} t": strategies.ConstantCatch(catch)
    for catch in range(75_000, 105_000, 5_000)
}
tried = project_all(model, levels, seed=SEED)
pd.DataFrame(
    {
        of: performance(tried, SSB_MSY, of=of).values.p_below
        for of in ("runs", "mean trajectory")
    }
).round(2)

# %% [markdown]
# About 80,000 t. The mean trajectory shows no risk at a catch 15,000 t higher.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-strategies-errors
# Turn off each of the three errors in turn. Which makes most of the risk under CC_9, and which
# under CE_0.4?
# :::

# %% [markdown]
# :::{solution-start} ex-strategies-errors
# :class: dropdown
# :::

# %%
def risks(world):
    return performance(project_all(world, rivals, seed=SEED), SSB_MSY).values.p_below

pd.DataFrame({
    "all three": risks(model),
    "no recruitment error": risks(replace(model, recruitment=Noise())),
    "no observation error": risks(replace(model, observation=Noise())),
    "no implementation error": risks(replace(model, implementation=Noise())),
}).round(2)

# %% [markdown]
# Recruitment makes the most under both. Observation error hardly touches a constant catch, which
# looks at the stock only to close the fishery. CE_0.4 is exposed to all three. SD_a is
# *safer* with observation error, because each false alarm sends its $F$ back down to the target.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-strategies-steady
# Fleets dislike sudden changes. Write a rule that follows CE_0.4 but stays within 15% of last
# year's catch. Try it with no implementation error. What does the steadiness cost? (`last_catch`
# is NaN in the first year, and `np.fmin` and `np.fmax` ignore NaN.)
# :::

# %% [markdown]
# :::{solution-start} ex-strategies-steady
# :class: dropdown
# :::

# %%
def steady(status):
    wanted = rules["CE_0.4"](status)
    return np.fmin(np.fmax(wanted, 0.85 * status.last_catch), 1.15 * status.last_catch)


obeyed = replace(model, implementation=Noise())
pair = project_all(obeyed, {"CE_0.4": rules["CE_0.4"], "steady": steady}, seed=SEED)
performance(pair, SSB_MSY).summary()

# %% [markdown]
# The CV falls by two fifths, for 2% less catch and a few points more risk. The price is low
# because much of what the unrestrained rule responds to is observation error.

# %% [markdown]
# :::{solution-end}
# :::
