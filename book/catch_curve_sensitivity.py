# %% [markdown]
# # 2. When can a catch curve be trusted?
#
# A catch curve gives total mortality, $Z$, from one year's lengths. It is cheap, and it always
# gives an answer. **How many fish must we measure, and when is the answer wrong however many we
# measure?**
#
# [Shih (2013)](reference/bibliography.md) tested the method on simulated bigeye tuna, where the true $Z$ is known. The
# paper's advice is to measure 3,000 fish in 5 cm classes, and to trust the result if mortality has
# been steady for four years. It adds that trends in recruitment bias the estimate, but that random
# variation does not matter.
#
# :::{admonition} In this chapter
# - **You will learn** to test an estimator by simulation, to tell bias from imprecision, and to plan
#   a sampling programme.
# - **Read first:** the mortality section of [chapter 1](yield_per_recruit.ipynb).
# - **Time:** about 60 minutes.
# :::

# %%
import warnings
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from IPython.display import Markdown, display

from thunnus import DataWarning, datasets
from thunnus.biology import VonBertalanffy
from thunnus.lengths import LengthFrequency, catch_curve, catch_curves, plan_sampling, trial
from thunnus.papers import lin2011, shih2013, show_ledger
from thunnus.papers.shih2013 import AMENDED, RULE, STATED, population
from thunnus.plots import COLOURS, use_style
from thunnus.plots.catch_curves import explore_catch_curve, plot_designs
from thunnus.plots.lengths import plot_catch_curve, plot_lengths

use_style()
warnings.simplefilter("ignore", DataWarning)  # some fish always outgrow L-infinity

# %% [markdown]
# ## The data
#
# Everything here is simulated, as it is in the paper. Fish live from age 1 to age 8. The gear
# selects half of the one-year-olds and all older fish. Length at each age is normal, with a mean from
# a growth curve and the standard deviation (SD) below. This is the paper's Table 1, with the means
# recomputed from its growth curves for three oceans. Three of them differ from the printed ones by
# 1 cm, which rounding in the growth parameters can explain.

# %%
table1 = datasets.published("shih2013", "table1").set_index("age")
means = {
    ocean: curve.length(table1.index).round() for ocean, curve in shih2013.GROWTH.items()
}
table1.assign(**means).T

# %% [markdown]
# The same number of fish is expected from each month. (The paper's equation 2 would kill fish at
# $1.5Z$ if applied month after month. We read it as survival to the middle of each month.)

# %%
model = population(mortality=0.8)
sample = model.replicates(sample_size=3000, width=5, replicates=1, seed=1)
plot_lengths(sample);

# %% [markdown]
# <!-- figure: A length distribution from 50 to 180 cm, with a broad peak near 90 cm and a tail of large fish. -->
#
# **Simulated.** One year's sample of 3,000 Indian Ocean bigeye, with a true $Z$ of 0.8. The ages run
# together, so no cohort can be picked out.
#
# ## One curve by hand
#
# Convert each class's edges to relative ages $t_1$ and $t_2$, and regress
#
# $$\ln \frac{C}{t_2 - t_1} = \text{constant} - Z \, \frac{t_1 + t_2}{2}.$$
#
# (The paper's equation 3 has a minus sign in the mean age. It must be a plus.) A class that reaches
# $L_\infty$ has no age, and is left out.

# %%
growth = replace(model.growth, t0=0)
counts = sample.pooled().loc[:165]
counts = counts[counts > 0]
t1, t2 = growth.age(counts.index - 2.5), growth.age(counts.index + 2.5)
age, height = (t1 + t2) / 2, np.log(counts.to_numpy() / (t2 - t1))

# %% [markdown]
# A person would choose the points by eye, but a simulation needs a rule. The paper's rule finds the
# highest point beyond age 2.5, starts at the next one, and ends at the last point of height 3.5 or
# more. That last condition drops the classes with few fish.

# %%
peak = np.where(age > 2.5, height, -np.inf).argmax()
used = slice(peak + 1, np.flatnonzero(height >= 3.5)[-1] + 1)
by_hand = -np.polyfit(age[used], height[used], 1)[0]

fit = catch_curve(sample, growth, ages="boundaries", rule=RULE)
Markdown(f"$Z$ is {by_hand:.4f} by hand and {fit.z:.4f} from the library.")

# %%
plot_catch_curve(fit).set(xlabel="Relative age (years)");

# %% [markdown]
# <!-- figure: A catch curve that rises to age 2.5 and then falls along a straight line. -->
#
# **Simulated.** The filled points are those that the rule chose. The estimate is well below the true
# 0.8.
#
# ## Five hundred curves
#
# One sample cannot tell bad luck from a bad method. A *Monte Carlo* study repeats the sampling many
# times, and each repeat is a *replicate*. Two numbers sum up the estimates:
#
# - the **error**, or bias: how far their mean is from the truth, in per cent;
# - the **CV**, or coefficient of variation: their SD divided by their mean.

# %%
samples = model.replicates(sample_size=3000, width=5, replicates=500, seed=1)
fits = catch_curves(samples, growth, ages="boundaries", rule=RULE)
fits.summary().round(3)

# %% [markdown]
# The mean is about 6% low, but the paper's Table 4 has no error at all for this case. Something
# differs.
#
# ### The study as stated, and as amended
#
# The paper took its SDs of length by measuring the bars in a published figure. If those bars ran one
# SD either side of the mean, their full length is two SDs. Here is Table 4 both ways, with the
# ages at which the regression starts and ends.

# %%
printed4 = datasets.published("shih2013", "table4").set_index("z")
ours4 = {
    name: shih2013.table4(reading).set_index("z")
    for name, reading in (("Stated", STATED), ("SDs halved", AMENDED))
}
digits = {"mean": 2, "error": 0, "first_age": 1, "last_age": 1}
pd.concat({"Paper": printed4, **ours4})[list(digits)].round(digits)

# %% [markdown]
# With the SDs halved, the means match. We chose that amendment *because* it matches, so Table 4 is no
# test of it. The many rows of Table 2 are. It is an inference about what the author did, and says
# nothing about which SDs suit real bigeye.
#
# The paper has nine sets of scenarios, S0 to S8, and we run two versions of each.
# The two later amendments are explained where they
# arise, and one set serves for every row.
#
# | | As stated | As amended |
# |---|---|---|
# | SD of length at age | Table 1 | Half of Table 1 |
# | Recruitment in scenarios S2 and S3 | S2 rises, S3 falls | S2 falls, S3 rises |
# | Random recruitment in S1 | Drawn for each replicate | Drawn once for all 500 |
#
# ## A steady stock: how many fish, in what classes?
#
# Scenario S0 keeps recruitment and mortality constant. It crosses three oceans, five values of $Z$,
# five sample sizes and five class widths, with 500 replicates each.

# %%
stated, amended = shih2013.base_case(STATED), shih2013.base_case(AMENDED)
plot_designs(amended.query("ocean == 'indian'"), "Indian Ocean, as amended");

# %% [markdown]
# <!-- figure: Error and CV against sample size for five values of Z. The CV falls steadily. The error nears zero for narrow classes, except at Z = 0.4, where it climbs above zero. -->
#
# **Simulated.** Counterpart of the paper's Figure 1-1. More fish lower the CV, but do not
# always lower the error. A hollow point means that over 5% of the replicates could not be fitted, and
# a missing point that none could.

# %%
plot_designs(stated.query("ocean == 'indian'"), "Indian Ocean, as stated");

# %% [markdown]
# <!-- figure: The same panels with the stated spread of length. At high Z the error stays near minus ten per cent however many fish are measured. -->
#
# **Simulated.** With the stated SDs, a high $Z$ is underestimated by a tenth at any sample size. Young
# fish that are large for their age spill into the "old" classes, and flatten the curve.

# %%
plot_designs(amended.query("ocean == 'pacific'"), "Pacific Ocean, as amended");

# %% [markdown]
# <!-- figure: Error and CV against sample size for Pacific growth, with the same broad pattern as the Indian Ocean. -->
#
# **Simulated.** Counterpart of Figure 1-2.

# %%
plot_designs(amended.query("ocean == 'atlantic'"), "Atlantic Ocean, as amended");

# %% [markdown]
# <!-- figure: Error and CV against sample size for Atlantic growth, with the same broad pattern again. -->
#
# **Simulated.** Counterpart of Figure 1-3.
#
# The paper reports no failed fits. With wide classes we have many, because its rule leaves fewer than
# two points. This is the percentage that failed, over all oceans and values of $Z$. A mean over the
# survivors alone would hide it.

# %%
failed = {
    name: 100 * cases.pivot_table("failed", "width", "sample_size") / 500
    for name, cases in (("As stated", stated), ("As amended", amended))
}
pd.concat(failed, axis=1).round().astype(int)

# %% [markdown]
# ### Why more fish can make it worse
#
# At $Z$ = 0.4 the error grows with the sample. The curves show why.

# %%
def show_curves(cases):
    _, panels = plt.subplots(1, len(cases), figsize=(8.5, 2.6), sharex=True, sharey=True)
    for ax, (title, (z, size, width)) in zip(panels, cases.items(), strict=True):
        one = population(z, reading=AMENDED).replicates(size, width, 1, seed=2)
        plot_catch_curve(catch_curve(one, growth, ages="boundaries", rule=RULE), ax)
        ax.set(title=title, xlabel="Relative age (y)", ylim=(-1, 11))
        ax.label_outer()


show_curves({f"{size:,} fish": (0.4, size, 5) for size in (500, 1000, 3000, 5000, 10000)})

# %% [markdown]
# <!-- figure: Five catch curves for growing samples. The fitted range reaches older ages as the sample grows, and takes in points that droop below the line. -->
#
# **Simulated, as amended.** Counterpart of the paper's Figure 2. The rule's cut-off of 3.5 is a number
# of fish, so a larger sample reaches older ages. But no simulated fish lives past its ninth birthday,
# so the last points droop, and steepen the line.
#
# The paper's Table 3 confirms this by ending the range at age 7. So do we.

# %%
tables3 = {
    "Paper": datasets.published("shih2013", "table3"),
    "Stated": shih2013.table3(STATED),
    "Amended": shih2013.table3(AMENDED),
}
names = {"z": "Z", "last_age": "last age", "modified_z": "Z, to age 7"}
chosen = {name: t.set_index("sample_size")[list(names)] for name, t in tables3.items()}
pd.concat(chosen, axis=1).rename(columns=names).round(2)

# %%
show_curves({f"{width} cm classes": (0.8, 3000, width) for width in (1, 5, 10, 15, 20)})

# %% [markdown]
# <!-- figure: Five catch curves for widening classes, with dozens of fitted points at 1 cm and only two at 20 cm. -->
#
# **Simulated, as amended.** Counterpart of Figure 3, with 3,000 fish and $Z$ = 0.8. Wide classes leave
# few points. (Our copy's caption for that figure speaks of sample sizes. We follow the text, which
# uses it for class widths.)
#
# ## A changing stock
#
# Scenarios S1 to S8 keep 3,000 fish in 5 cm classes, and upset the steady state.
#
# | Scenario | What changes in the ten years up to the sample |
# |---|---|
# | S1 | Recruitment varies at random, by 5, 10, 20 or 30% |
# | S2, S3 | Recruitment rises or falls by 5, 10, 15 or 20% a year |
# | S4, S5 | $Z$ rises, or falls, every year |
# | S6, S7 | $Z$ rises a lot, or a little, and then holds for five, four, three or two years |
# | S8 | $Z$ is steady, and then rises for five years |

# %%
printed = datasets.published("shih2013", "table2")
runs = {
    "Paper": printed,
    "Stated": shih2013.scenarios(STATED),
    "Amended": shih2013.scenarios(AMENDED),
}
columns = ["mean", "error", "sd", "cv"]
cells = {name: run.set_index(["scenario", "z"])[columns] for name, run in runs.items()}
table2 = pd.concat(cells, axis=1)
failures = runs["Stated"].failed.sum() + runs["Amended"].failed.sum()
Markdown(f"We ran {2 * 500 * len(table2):,} curves, with {failures} failures.")

# %% [markdown]
# ### Trends in recruitment
#
# A catch curve compares cohorts, and assumes that they began equal. Suppose that recruitment grows by
# a fraction $r$ each year. Fish of age $a$ were born $a$ years ago, in a cohort smaller by a factor
# $(1 + r)^a$. Their number is
#
# $$N_a = R \, (1 + r)^{-a} e^{-Za} = R \, e^{-[Z + \ln(1 + r)]\,a}.$$
#
# So the slope estimates $Z + \ln(1 + r)$. **Rising recruitment looks like higher mortality**, because
# both make old fish scarce. We can set that prediction beside the simulation and the paper, using the
# labels as stated.

# %%
rates = {
    f"S{family}-{i}": sign * 0.05 * i
    for family, sign in ((2, 1), (3, -1))
    for i in (1, 2, 3, 4)
}
r = pd.Series(rates).sort_values()
plt.plot(r, np.log1p(r), color=COLOURS["truth"], label="ln(1 + r)")
for name, colour in (("Stated", "estimate"), ("Paper", "published")):
    steady_z = (printed4 if name == "Paper" else ours4[name]).loc[0.8, "mean"]
    trending_z = table2[name, "mean"].xs(0.8, level="z")[r.index]
    plt.plot(r, trending_z - steady_z, "o", color=COLOURS[colour], label=name)
plt.xlabel("Yearly change in recruitment, r")
plt.ylabel("Change in estimated Z (per year)")
plt.legend(loc="upper center");

# %% [markdown]
# <!-- figure: The simulated change in Z follows the rising curve ln(1 + r). The paper's points slope the opposite way. -->
#
# **Simulated, and the paper's Table 2**, at $Z$ = 0.8. Our points follow the theory, a little damped by
# the spread of length at age. The paper's are their mirror image.
#
# Swapping the labels S2 and S3 is our second amendment. The paper's Results do speak of S2 as
# the falling trend, which suggests a slip in labelling. Its Methods and Discussion have the trends the
# other way round.
#
# ### Random recruitment
#
# The paper finds that random recruitment costs no precision. Yet its S1 means scatter widely, with one
# error of 24%, which a mean of 500 replicates should not do. Both are what we would see if a single
# recruitment series had served all the replicates of a row. That is our third amendment.

# %%
s1 = table2.loc["S1-1":"S1-4"].groupby("scenario")
spread = {
    "Mean CV": s1.mean().xs("cv", axis=1, level=1).round(2),
    "SD of the errors (%)": s1.std().xs("error", axis=1, level=1).round(),
}
pd.concat(spread, axis=1).set_axis(["5%", "10%", "20%", "30%"]).rename_axis("Variation")

# %% [markdown]
# With one series, the CV stays flat and the errors scatter as the variation grows, as in the paper.
# With a fresh series each time, **30% variation more than doubles the CV**. That is the figure that
# matters, since an analyst does not know which series the sea has dealt. (The stated version's errors
# differ among themselves too, but only through the bias at each $Z$ that we saw above.)
#
# ### Changes in mortality
#
# Old fish carry the history of all the years that they have lived through, so a catch curve lags. Here
# are the mean estimates, beside `z`, the truth in the year sampled.

# %%
mean_estimates = table2.xs("mean", axis=1, level=1)
mean_estimates.loc["S4-1":].round(2)

# %% [markdown]
# When $Z$ is rising, the curve is too low, which is the dangerous direction. When $Z$ is falling (S5),
# it is too high. The paper's Discussion says that it would then *underestimate* by 80%, against its own
# table.
#
# ## Does it reproduce?
#
# This is all of Table 2's mean $Z$ at once.

# %%
_, panels = plt.subplots(1, 2, sharex=True, sharey=True)
random, later = mean_estimates.loc[:"S1-4"], mean_estimates.loc["S2-1":]
for ax, name in zip(panels, ("Stated", "Amended"), strict=True):
    ax.axline((1, 1), slope=1, color=COLOURS["truth"], linewidth=0.8)
    ax.plot(later["Paper"], later[name], "o", label="S2 to S8")
    ax.plot(random["Paper"], random[name], "x", label="S1")
    ax.set(title=name, xlabel="The paper's mean Z (per year)")
panels[0].set_ylabel("Our mean Z (per year)")
panels[0].legend();

# %% [markdown]
# <!-- figure: Our mean Z against the paper's. As stated the points scatter widely; as amended most lie on the line of equality. -->
#
# **Simulated, against the paper's Table 2.** The S1 means depend on the one series drawn, so they cannot
# be expected to match.

# %%
close = (later.div(later["Paper"], axis=0) - 1).abs() <= 0.05
Markdown(
    f"Of the {len(later)} rows of S2 to S8, {close['Stated'].sum()} agree within 5% as "
    f"stated, and **{close['Amended'].sum()} as amended**. These do not:"
)

# %%
later[~close["Amended"]].round(2)

# %% [markdown]
# The S2 rows have many old fish. There $Z$ turns on whether one class near $L_\infty$ passes the rule,
# and so on where the classes start, which the paper does not say (see {ref}`ex-curve-origin`). S5-1 is
# printed almost the same as S5-2, whose fall is twice as steep, and we cannot explain it. Nor can we
# explain S6-4, which misses narrowly.
#
# The whole table is folded below, and the ledger has each cell in both versions. Many of its SDs
# "differ" only because they are printed to one figure.

# %% tags=["hide-output"]
with pd.option_context("display.max_rows", None):
    display(table2.round(2))

# %%
show_ledger("shih2013")

# %% [markdown]
# ## Going further
#
# ### Does the advice hold?
#
# The paper judges by the mean of 500 samples, but an analyst has one. So we ask how often a single
# sample of **3,000 fish in 5 cm classes** comes within 10% of the truth.

# %%
def within_tenth(model, z):
    estimates = trial(model, 3000, 5, ages="boundaries", rule=RULE, seed=1).z
    return round(100 * ((estimates / z - 1).abs() <= 0.1).mean())


varying = np.random.default_rng(1).lognormal(0, 0.3, (500, 10))
worlds = {
    "Halved SDs": (1.0, AMENDED),
    "Stated SDs": (1.0, STATED),
    "Stated SDs, 30% recruitment variation": (varying, STATED),
}
chance = {
    z: [
        within_tenth(population(z, series, reading=reading), z)
        for series, reading in worlds.values()
    ]
    for z in printed4.index
}
pd.DataFrame(chance, index=list(worlds)).rename_axis(columns="Per cent of samples, at Z =")

# %% [markdown]
# The advice is sound in the tidiest world, unless $Z$ is low. With the spread that the paper states and ordinary variation
# in recruitment, about half of all samples miss by more than a tenth.
#
# To test the **four stable years**, we double or halve $Z$, hold it, and compare the estimate with what
# the same method gives in a stock that has always had the new $Z$.

# %%
def mean_z(model, growth=None):
    fits = trial(model, 3000, 5, growth=growth, ages="boundaries", rule=RULE, seed=1)
    return fits.z.mean()


for before, after in ((0.4, 0.8), (0.7, 1.4), (0.8, 0.4), (1.4, 0.7)):
    lagged = pd.Series(np.nan, index=range(1, 9))
    for years in lagged.index:
        history = [[before]] + [[after]] * years  # a row for each year
        lagged[years] = mean_z(population(history, reading=AMENDED))
    plt.plot(100 * (lagged / lagged[8] - 1), "o-", label=f"Z from {before} to {after}")
plt.axhspan(-10, 10, color=COLOURS["truth"], alpha=0.15)
plt.xlabel("Years at the new Z, counting the year sampled")
plt.ylabel("Error from the lag (%)")
plt.legend();

# %% [markdown]
# <!-- figure: The error after a change in Z shrinks with the years since. It is within ten per cent by year four only for a new Z of 1.4. -->
#
# **Simulated, as amended.** The grey band is ±10%. Four years are enough only when the new $Z$ is
# very high, because the fitted fish are then young. The other cases need five to seven. The wait depends
# on the ages in the regression, and on the size of the change.
#
# ### What the paper held fixed
#
# The paper's analyst knows the growth curve, and meets the same mortality and selectivity at every
# adult age. We relax each in turn, at $Z$ = 0.8 with halved SDs.

# %%
base, ages = population(0.8, reading=AMENDED), np.arange(1, 9)
faults = {
    "L-infinity 10% too high": mean_z(base, growth=replace(growth, linf=1.1 * growth.linf)),
    "L-infinity 10% too low": mean_z(base, growth=replace(growth, linf=0.9 * growth.linf)),
    "K 20% too high": mean_z(base, growth=replace(growth, k=1.2 * growth.k)),
    "K 20% too low": mean_z(base, growth=replace(growth, k=0.8 * growth.k)),
    "Selectivity falls 20% a year after age 3": mean_z(
        replace(base, selectivity=base.selectivity * 0.8 ** np.maximum(ages - 3, 0))
    ),
    "M falls with age (Z from 1.2 to 0.8 by age 5)": mean_z(
        replace(base, mortality=np.interp(ages, [1, 5], [1.2, 0.8]))
    ),
    "Measurement error of 5 cm": mean_z(replace(base, measurement_sd=5)),
}
change = 100 * (pd.Series(faults) / mean_z(base) - 1)
change.round().astype(int).to_frame("Change in Z (%)")

# %% [markdown]
# The growth curve matters most. $K$ sets the clock, so an error in $K$ passes to $Z$ about one for one,
# and an error in $L_\infty$ is magnified. Falling selectivity adds its own rate of fall to $Z$. All but
# the measurement error outweigh the sampling CV of about 5%, and more fish cure none of them.
#
# ### How far can chapter 1's estimates be trusted?
#
# Chapter 1's ELEFAN could not separate $L_\infty$ from $K$, only fix their product. So we slide along
# that ridge, and refit the adults of its simulated fishery, whose true $Z$ is 0.63 and $M$ is 0.25.

# %%
adults = lin2011.simulated_population("longline").expected(2).pooled()
ridge = [VonBertalanffy(linf, 211 * 0.15 / linf) for linf in (195, 211, 230, 250, 275)]
z = pd.Series({round(g.linf): catch_curve(adults, g, (130, 190)).z for g in ridge})
pd.DataFrame({"Z": z, "F = Z - M": z - 0.25}).rename_axis("L-infinity (cm)").T.round(2)

# %% [markdown]
# Curves that ELEFAN can barely tell apart give longline values of $F$ that differ several times over.
# The paper's 0.38 is a plausible guess, with no claim to a second digit. Its purse-seine $Z$ is worse
# off, since it was fitted where selectivity falls steeply.
#
# ### Plan your own sampling
#
# `plan_sampling` runs this chapter's experiment for any species. Give it a growth curve, a guess at $Z$,
# the length at half selection and the error that you can accept. The table is the chance of meeting that
# goal with each design. For a short-lived species, also say how often it spawns, with
# `cohorts_per_year`. Here is a made-up snapper.

# %%
snapper = VonBertalanffy(linf=70, k=0.2)
plan = plan_sampling(snapper, z=0.6, l50=25, error=0.1, confidence=0.9, seed=1)
plan.summary().round(2)

# %%
Markdown(
    f"Measure **{plan.sample_size:,} fish in {plan.width:g} cm classes**, "
    "if the growth curve is right and recruitment is steady."
)

# %% [markdown]
# ## Explore
#
# **Find a setting where measuring more fish makes the answer worse.** Then, at $Z$ = 1.2, find the widest
# class that still works with 1,000 fish. This is the simulated study as amended.

# %%
explore_catch_curve(lambda z: population(z, reading=AMENDED), RULE, seed=1)

# %% [markdown]
# ## Summary
#
# - More fish buy precision. They do not remove bias, and under some rules they add to it.
# - A trend in recruitment adds $\ln(1 + r)$ to the estimate of $Z$.
# - Random recruitment widens the error of any one estimate, against the paper's conclusion.
# - A catch curve reports the mortality of several years ago.
# - A wrong growth curve does more harm than a small sample.
# - The paper's tables reproduce well after three amendments, and poorly as stated.
#
# Lengths give rates, but not the size of a stock. For that, [chapter 3](cpue_and_production.ipynb) turns
# to catch rates.
#
# ## Exercises
#
# :::{exercise}
# :label: ex-curve-decline
# Recruitment has fallen by 12% a year, and the true $Z$ is 1.0. Predict the estimate, and then simulate
# it. Would a manager be too worried, or not worried enough?
# :::

# %% [markdown]
# :::{solution-start} ex-curve-decline
# :class: dropdown
# :::

# %%
falling = population(1.0, 0.88 ** np.arange(10), reading=AMENDED)
Markdown(
    f"Theory gives {1 + np.log(0.88):.2f}, and the simulation {mean_z(falling):.2f}. "
    "A manager would not be worried enough: a failing stock looks lightly fished."
)

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-curve-rule
# Compare the paper's rule with the library's default (`rule=None`), which stops at 90% of $L_\infty$, for
# $Z$ = 0.4 and samples of 1,000 to 100,000 fish.
# :::

# %% [markdown]
# :::{solution-start} ex-curve-rule
# :class: dropdown
# :::

# %%
slow = population(0.4, reading=AMENDED)
rules = {"Paper's rule": RULE, "Default": None}
sizes = [1000, 10_000, 100_000]
by_rule = {
    name: [trial(slow, size, 5, rule=rule, seed=1).z.mean() for size in sizes]
    for name, rule in rules.items()
}
pd.DataFrame(by_rule, index=sizes).T.round(2)

# %% [markdown]
# A limit on length keeps the drooping points out, whatever the size of the sample.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-curve-origin
# Row S2-4 at $Z$ = 0.4 is printed as 0.27. Simulate it in 1 cm classes, and regroup them into 5 cm classes
# that start at 0, 1, 2, 3 and 4 cm. How much does this arbitrary choice matter?
# :::

# %% [markdown]
# :::{solution-start} ex-curve-origin
# :class: dropdown
# :::

# %%
failing = population(0.4, 0.8 ** np.arange(10), reading=AMENDED)
fine = failing.replicates(3000, width=1, seed=1).counts
shifted = {start: LengthFrequency(fine.iloc[start:]).regroup(5) for start in range(5)}
estimates = {
    start: catch_curves(s, growth, ages="boundaries", rule=RULE).z.mean()
    for start, s in shifted.items()
}
pd.Series(estimates).rename_axis("Classes start at (cm)").to_frame("Mean Z").T.round(2)

# %% [markdown]
# The range covers the printed value. The ledger keeps classes that start at zero, since picking the start
# that matches would be tuning to the answer.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-curve-plan
# Plan the snapper's sampling again with `recruitment_sd=0.6`. Is there a
# sample size beyond which more measuring is wasted?
# :::

# %% [markdown]
# :::{solution-start} ex-curve-plan
# :class: dropdown
# :::

# %%
with warnings.catch_warnings(action="ignore"):  # it warns that no design meets the goal
    noisy = plan_sampling(snapper, z=0.6, l50=25, error=0.1, recruitment_sd=0.6, seed=1)
noisy.summary().max(axis=1).to_frame("Best chance").T.round(2)

# %% [markdown]
# The chance levels off after a thousand or two. The rest of the budget is better spent on sampling in
# other years, which averages over cohorts.

# %% [markdown]
# :::{solution-end}
# :::
