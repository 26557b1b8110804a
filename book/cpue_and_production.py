# %% [markdown]
# # 3. From logbooks to maximum sustainable yield
#
# Nobody can count the albacore in the Indian Ocean. What we have is the longliners' logbooks: where
# they fished, how many hooks they set, and what came up. **Is the stock falling, and how much can
# be taken from it year after year?**
#
# [Huang et al. (2003)](reference/bibliography.md) turned twenty years of Taiwanese logbooks into an index of abundance, and the
# index into a *maximum sustainable yield* (MSY) of 32,168 to 34,910 t. They judged the stock healthy
# and fully exploited.
#
# :::{admonition} In this chapter
# - **You will learn** to standardise catch rates with a linear model, to fit surplus production
#   models, and to tell a good fit from an informative one.
# - **Read first:** the [primer](primer.ipynb).
# - **Time:** about two hours.
# :::

# %%
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from IPython.display import Markdown, display

from thunnus import DataWarning, FitWarning, cpue, datasets, production
from thunnus.papers import huang2003, show_ledger
from thunnus.papers.huang2003 import COLUMNS, MODELS, SPECIES
from thunnus.plots import COLOURS, use_style
from thunnus.plots import cpue as cpue_plots
from thunnus.plots import production as production_plots
from thunnus.plots.maps import plot_map

use_style()
RATE = "Albacore per 1,000 hooks"

# %% [markdown]
# ## The data
#
# The paper's logbooks are private, and it prints none of its annual series. We use three kinds of
# data, and each figure says which:
#
# | Kind | What it is | What it can show |
# |---|---|---|
# | Simulated | A logbook of the paper's size for 1979–98, in real sea temperatures | Whether the method recovers a known truth |
# | Real substitute | Taiwan's monthly catch and effort by 5° square, and total catches, from the Indian Ocean Tuna Commission (IOTC) | Whether other real data give the paper's answer |
# | Paper's inputs | Its Tables 1–4 | Whether its arithmetic holds |
#
# The total catch is the one series that we know well.

# %%
catch = datasets.albacore_catch().loc[:1998]
plt.bar(catch.index, catch, color=COLOURS["data"])
plt.gca().set(xlabel="Year", ylabel="Albacore catch (t)");

# %% [markdown]
# <!-- figure: Annual catch from 1950 to 1998. It reaches about 20,000 tonnes in the 1960s, exceeds 30,000 in most of 1986 to 1991, and peaks at 40,000 in 1998. -->
#
# **Real substitute.** Catch by all gears, the counterpart of the paper's Figure 3. The high catches
# of 1986–91 came with a drift gillnet fishery, and those of the late 1990s from longlines.
#
# A logbook has a row for each *set*: one day's laying and hauling of the line. Here is the
# simulated one. `gear` records how each line was really rigged, which the real logbooks of the time
# did not, so we shall use it only to mark our work.

# %%
logbook = huang2003.simulated_logbook(seed=1)
logbook["cpue"] = 1000 * logbook.albacore / logbook.hooks
logbook.head().round(1)

# %% [markdown]
# *Catch per unit effort* (CPUE) is here the albacore caught for each 1,000 hooks. Its plain yearly
# mean is the *nominal* CPUE. We hope that it is proportional to abundance,
#
# $$I_y = \frac{C_y}{E_y} = q N_y,$$
#
# where $C$ is catch, $E$ effort, $N$ the number of fish and $q$ the *catchability*: the fraction of
# the stock that one unit of effort takes. But $q$ depends on where, when and how people fish. If
# those change, nominal CPUE changes with them.
#
# ## Choosing the sets
#
# ### Place and temperature
#
# Each set first gets an area and a sea-surface temperature (SST). The paper averaged monthly
# satellite temperatures from 1° cells to 5° squares, as `cpue.average_grid` does. We have a
# *climatology*, the long-term mean for each month and square, which has no warm or cold years. The
# paper's seven areas appear only in a figure that our copy lacks, so ours are our own.

# %%
logbook = huang2003.add_factors(logbook)  # calls cpue.join_grid and cpue.assign_areas
plot_map(logbook, "cpue", label=RATE, areas=huang2003.AREAS);

# %% [markdown]
# <!-- figure: Map of the Indian Ocean with mean catch rate in 5-degree squares and seven numbered areas. Rates are lowest in the tropics and highest south of 25 degrees south. -->
#
# **Simulated.** Mean CPUE by square, with our seven areas. Counterpart of the paper's Figure 1. As
# in the paper, a coarser division merges areas 3 and 4, and areas 5 to 7, to make four *regions*.
#
# ### Targeting
#
# *Regular* sets hang shallow and seek albacore. *Deep* sets seek bigeye and yellowfin tuna, and
# catch few albacore however many there are. The paper tells them apart by a rule from a thesis that
# it does not restate. Ours calls a set regular if albacore are at least half of its three tunas.

# %%
logbook["set_type"] = cpue.classify_sets(
    logbook, "albacore", ["bigeye", "yellowfin"], threshold=0.5
)
pd.crosstab(logbook.gear, logbook.set_type)

# %% [markdown]
# The rule gets nearly every simulated set right. Its errors lean one way, though: a regular set
# that had a poor day is thrown out. A rule based on the catch always hides some bad news.

# %%
recent = logbook.query("year >= 1996")
cpue_plots.plot_composition({
    "Simulated": cpue.catch_composition(recent, SPECIES, by="set_type"),
    "IOTC records": datasets.derived("huang2003", "composition").set_index("sets"),
});

# %% [markdown]
# <!-- figure: Stacked bars of catch by species. In both simulated and real data, regular sets are over 90% albacore and deep sets under 10%. -->
#
# **Simulated, and real substitute.** Catch in numbers, 1996–98. Counterpart of the paper's Figure 2,
# where albacore are 92.85% of the catch of regular sets and 3.31% of that of deep ones.
#
# The paper keeps the regular sets in water of 16–28 °C. Always count what a filter removes.

# %%
selection = cpue.select_records(logbook, {
    "regular set": logbook.set_type == "regular",
    "16–28 °C": logbook.sst_c.between(16, 28),
})
sets = selection.records
selection.summary()

# %% [markdown]
# We simulated sets until 98,142 remained, as in the paper. Do they now track the stock?

# %%
truth = huang2003.true_index()
nominal = {
    "All sets": logbook.groupby("year").cpue.mean(),
    "Chosen sets": sets.groupby("year").cpue.mean(),
}
cpue_plots.plot_relative(pd.DataFrame({"Truth": truth, **nominal}));

# %% [markdown]
# <!-- figure: True abundance and two nominal catch rates. The truth falls to 1992 and recovers a little. All sets keep falling after 1992; the chosen sets fall too little and recover too much. -->
#
# **Simulated.** Both nominal series mislead. With all sets, the turn to deep fishing hides the
# recovery. With the chosen sets, the fleet's drift to the best areas and months hides much of the
# decline.
#
# ## Standardising the catch rate
#
# ### The model
#
# To *standardise* CPUE is to ask what it would have been if the fleet had fished the same way every
# year. Suppose that year, area, month and temperature each multiply the catch rate. Their effects
# then add on a log scale, which makes a *general linear model* (GLM):
#
# $$\ln(\text{CPUE} + c) = \mu + \text{year} + \text{area} + \text{month} + \text{SST}
# + \text{area:month} + \epsilon.$$
#
# Each term is a *factor*, with one effect for each of its values, or *levels*. The *interaction*
# area:month gives each area a season of its own. The error $\epsilon$ is normal. The constant $c$, a
# tenth of the mean CPUE, is there because zero has no logarithm.
#
# Here is the idea in plain NumPy, with only year and area. We regress on a column of ones and zeros
# for each level. A year's *least-squares mean* is then its prediction averaged over all the areas,
# with equal weight on each, wherever the fleet really went.

# %%
c = 0.1 * sets.cpue.mean()
design = np.hstack([pd.get_dummies(sets.year), pd.get_dummies(sets.area)]).astype(float)
effects = np.linalg.lstsq(design, np.log(sets.cpue + c))[0]
by_hand = np.exp(effects[:20] + effects[20:].mean()) - c

simple = cpue.standardize(sets, "year + area", catch="albacore", effort="hooks", per=1000)
print("The library agrees:", np.allclose(by_hand, simple.index["index"]))

# %% [markdown]
# ### Which terms?
#
# The paper tries six models, which it lists in Table 1. They differ in how finely they divide
# space, time and temperature: `season` is the quarter, `sst` has 13 classes and `sst_band` has three.
# `MODELS` holds their formulas, and `COLUMNS` the `catch`, `effort` and `per` that we gave above.
#
# A model's *likelihood* is how probable it makes the data. *Akaike's information criterion* (AIC) is
# minus twice its natural logarithm, plus a penalty of 2 for every parameter. Lowest is best. MSE is
# the mean square error, the variance of $\epsilon$.

# %%
fits = {
    number: cpue.standardize(sets, formula, **COLUMNS) for number, formula in MODELS.items()
}
comparison = cpue.compare_models(fits).assign(formula=MODELS)
comparison = comparison.round({"mse": 4, "delta_aic": 0})
with pd.option_context("display.max_colwidth", None):
    display(comparison[["formula", "parameters", "mse", "delta_aic"]])

# %% [markdown]
# `delta_aic` is the excess over the lowest AIC. Model 2 wins, as it should: it has the terms from
# which the logbook was simulated. AIC can only compare models of the same rows, and
# `compare_models` refuses any others.
#
# An *analysis of variance* (ANOVA) shares out the variation as sums of squares (`ss`), each with its
# degrees of freedom (`df`). *Type I* credits a term with what it adds to those before it, so order
# matters. *Type III* credits it with what it adds to all the others. `f` compares that with noise.

# %%
fit = fits[2]
anova = pd.concat({"Type I": fit.anova(1), "Type III": fit.anova(3)}, axis=1)
anova.drop(columns="p", level=1).round(1)

# %% [markdown]
# This is the simulated counterpart of the paper's Table 3. Year gains credit in Type III, once the
# fleet's drift no longer masks it, and area loses what it shared with other terms. We leave out the
# p-values: with this many rows, everything is significant.
#
# ### Checking the residuals
#
# A *residual* is what the model leaves unexplained in one set.

# %%
cpue_plots.plot_residuals(fit).set(xlabel="Residual of ln(CPUE + c)");

# %% [markdown]
# <!-- figure: Histogram of residuals with a normal curve. The histogram is bell-shaped but leans slightly, with a short right tail. -->
#
# **Simulated.** Counterpart of the paper's Figure 4. The residuals are nearly normal, but not quite.
#
# Here are the moments and three tests of normality for all three kinds of data, as in Table 4.
# *Skewness* measures lopsidedness, and *kurtosis* the weight of the tails. Both are zero for a normal
# distribution, and the test statistics are then small.
# We gave the simulation about as much noise as the paper reports, so that likeness is no evidence.

# %%
tests = cpue.normality_tests(fit)
residuals = pd.DataFrame({
    "Simulated": pd.concat([cpue.residual_moments(fit), tests.statistic]),
    "IOTC records": datasets.derived("huang2003", "residuals").set_index("statistic").value,
    "Paper": datasets.published("huang2003", "table4").set_index("statistic").value,
})
residuals.loc[["n", "sd", "skewness", "kurtosis", *tests.index]].round(3)

# %% [markdown]
# All three tests reject normality in all three columns, at P < 0.01. The paper reads its small P as
# confirming normality, but a small P says the opposite. Little harm is done: a large sample detects
# trivial departures, and means of thousands of sets are nearly normal anyway.
#
# ### Effects and the index
#
# Least-squares means exist for any factor. Each compares its levels with all else held equal.

# %%
labels = {"area": "Area", "month": "Month", "sst": "SST (°C)"}
tables = {
    label: fit.lsmeans(name).assign(nominal=fit.nominal(name))
    for name, label in labels.items()
}
cpue_plots.plot_effects(tables, ylabel=RATE);

# %% [markdown]
# <!-- figure: Nominal and standardised catch rate by area, month and temperature. The standardised rates are mostly lower, and vary less with month and temperature. -->
#
# **Simulated.** Counterparts of the paper's Figures 5, 6 and 7. Nominal CPUE overstates the effect of
# temperature, because the cool water lies in the good areas.
#
# The year's means are the *index of abundance*.

# %%
ax = cpue_plots.plot_index(fit, ylabel=RATE)
ax.plot(truth, "--", color=COLOURS["truth"], label="Truth")
ax.set_ylim(0, 30)
ax.legend();

# %% [markdown]
# <!-- figure: Nominal, standardised and true catch rates by year. The standardised index runs parallel to the truth and a little below it; the nominal rate is higher and flatter. -->
#
# **Simulated.** Counterpart of the paper's Figure 8. The index has the true shape. Its 95% interval
# is hardly wider than the line.

# %%
index = fit.index["index"]
series = pd.DataFrame({"truth": truth, "nominal": fit.nominal(), "standardised": index})
fall = 1 - series.loc[1998] / series.loc[1979]
Markdown(
    f"From 1979 to 1998 the stock fell by {fall.truth:.0%}. Nominal CPUE says "
    f"{fall.nominal:.0%}, and the index says {fall.standardised:.0%}. The index lies "
    f"about {1 - (index / truth).mean():.0%} below the truth throughout, because its "
    f"*back-transformation* from the log scale, `{fit.back_transformation}`, gives a "
    "median and not a mean."
)

# %% [markdown]
# A constant factor does no harm to a trend, and `bias_correction=True` removes most of it.
#
# ### What changed the index?
#
# A term can be highly significant and yet leave the index alone. It matters only if the fleet's use
# of its levels changed over the years. Two plots show which did.

# %%
_, (left, right) = plt.subplots(1, 2)
cpue_plots.plot_steps(cpue.step_indices(fit), ax=left)
cpue_plots.plot_influence(cpue.influence(fit), ax=right);

# %% [markdown]
# <!-- figure: Left, the index as terms are added: adding area steepens the decline and later terms change little. Right, the influence of area and month rises steadily over the years while that of temperature is small. -->
#
# **Simulated.** A *step plot* (left) adds the terms one at a time. An *influence plot* (right) shows
# how far each year's mix of conditions raised its nominal CPUE. The fleet's move between areas does
# most of the damage.
#
# ### Empty cells
#
# Real logbooks have holes. If nobody fished an area in some month, the interaction has no estimate
# for that *cell*, and an average over all cells does not exist. Let us make such a hole.

# %%
patchy = sets.query("not (area == 7 and month in [7, 8])")
with warnings.catch_warnings(record=True, action="always") as caught:
    cpue.standardize(patchy, MODELS[2], **COLUMNS)
Markdown(f"> {caught[0].message}")

# %% [markdown]
# That weighting is the same in every year, so it shifts the level of the index and not its trend on
# the log scale. `cpue.coverage` lists the holes before you fit.
#
# ### Other error models, and honest intervals
#
# The constant $c$ is a patch. A *negative binomial* model needs none: it treats the catch as a
# count whose mean is proportional to the hooks. A *delta-lognormal* model, the usual choice for
# weights with many zeros, multiplies the chance of any catch by the mean of the positive ones. (Our
# targeting rule has left no zeros, so it waits for an exercise.)
#
# A 95% interval should hold the truth 95 times in 100. We can test that on fresh, smaller logbooks.

# %%
choices = {
    "ln(CPUE + c)": {},
    "ln(CPUE + c), as a mean": {"bias_correction": True},
    "Negative binomial": {"family": "negative_binomial"},
}
covered = {name: [] for name in choices}

# %%
with warnings.catch_warnings(action="ignore", category=DataWarning):  # a rare empty cell
    for seed in range(20):
        fresh = huang2003.add_factors(huang2003.simulated_logbook(8000, seed=seed))
        sample = huang2003.select(fresh).records  # the same two filters as before
        for name, options in choices.items():
            found = cpue.standardize(sample, MODELS[2], **COLUMNS, **options).index
            covered[name].extend(truth.between(found.lower, found.upper))
percent = 100 * pd.DataFrame(covered).mean()
percent.round().to_frame("Intervals that hold the true mean (%)")

# %% [markdown]
# The negative binomial is how these catches were simulated, and its intervals are honest. Those of
# ln(CPUE + $c$) aim at the median, and so miss the mean. Corrected, they still fall short, probably
# because counts only roughly follow that model. And these sets are independent, which real ones are
# not: boats fish together, and a good week is good for all of them. Take a real index's
# interval as the least that its uncertainty could be.
#
# ## The real index
#
# We ran the same steps on IOTC's Taiwanese records for 1979–98, with the areas and targeting rule
# fixed before we computed any MSY. The records cannot be shipped with the book, so it stores our
# results. Each row is a month's total in one square, not a set.

# %%
datasets.derived("huang2003", "selection").set_index("rule")

# %%
real_models = datasets.derived("huang2003", "models").set_index("model")
table2 = huang2003.table2()
beside = real_models[["mse", "r_squared", "delta_aic", "order"]]
beside = beside.assign(paper_mse=table2.mse, paper_order=table2.order)
beside.round(3).round({"delta_aic": 0})

# %% [markdown]
# Model 2 wins again, with much the same error. That is by the usual AIC: the paper's own form of it
# chooses another model for these records, as we shall see. Like the paper's, our model 2 explains
# under a third of the variation ($R^2$). Here is how its terms share the total sum of squares, in per cent.

# %%
table3 = huang2003.table3()
theirs = table3.ss.unstack("part")[["type1", "type3"]].dropna()
theirs = 100 * theirs / table3.ss["overall", "total"]
ours = datasets.derived("huang2003", "anova").query("model == 2")
ours = ours.pivot(index="term", columns="type", values="ss")
ours = 100 * real_models.r_squared[2] * ours / ours[1].sum()  # Type I shares sum to R²
ours.columns = theirs.columns = ["Type I", "Type III"]
pd.concat({"IOTC records": ours, "Paper": theirs}, axis=1).round(1)

# %% [markdown]
# Our areas explain far less than the paper's, which were drawn around its own catch rates.
# Temperature makes up part of the difference.

# %%
real_effects = datasets.derived("huang2003", "effects").set_index(["factor", "level"])
cpue_plots.plot_effects(
    {label: real_effects.loc[name] for name, label in labels.items()}, ylabel=RATE
);

# %% [markdown]
# <!-- figure: Real nominal and standardised catch rate by area, month and temperature. Standardised rates differ little between areas, and are highest from 16 to 19 degrees. -->
#
# **Real substitute.** Counterparts of the paper's Figures 5, 6 and 7. As in the paper, standardising
# lowers areas 5–7 most, and catch rates are highest in water of 16–19 °C.

# %%
real = huang2003.real_index()
cpue_plots.plot_index(real, ylabel=RATE);

# %% [markdown]
# <!-- figure: The real index from 1979 to 1998. It swings between about 8 and 21 fish per 1,000 hooks, with a trough in 1989 to 1991 and no steady trend. -->
#
# **Real substitute.** Counterpart of the paper's Figure 8. The index halves in 1989, late in the
# gillnet years, and doubles again in 1992. No stock of long-lived fish grows that fast, so it must still carry
# changes in catchability, or in reporting. The records for 1992 and 1993 are doubtful: they add up
# to far more than Taiwan's reported catch.
#
# ## From the index to MSY
#
# ### Weight and effective effort
#
# Catches are in tonnes, so we turn the index into kg with each year's mean weight. Dividing the
# total catch by it gives the *effective effort*, $E_y = C_y / I_y$: the standard hooks that would
# have been needed to take what all the fleets took.

# %%
weight = huang2003.real_mean_weight()
biomass_index = production.index_in_weight(real["index"], weight)
effort = production.effective_effort(catch, biomass_index)
production_plots.plot_series(
    {"Effective effort (million hooks)": effort, "Mean weight (kg)": weight}
);

# %% [markdown]
# <!-- figure: Left, effective effort, which peaks above 300 million hooks in 1990 and rises again in 1998. Right, mean weight, steady near 14 kg. -->
#
# **Real substitute.** Counterparts of the paper's Figures 9 and 10.
#
# ### Surplus production at equilibrium
#
# A stock's *surplus production* is what it would gain in a year without fishing. That is nothing
# when the stock is empty, and nothing when it has filled its *carrying capacity* $B_0$. Two curves
# are common, each with a rate of increase $r$:
#
# $$P(B) = rB\left(1 - \frac{B}{B_0}\right) \quad \text{(Schaefer)}, \qquad
# P(B) = rB \ln\frac{B_0}{B} \quad \text{(Fox)}.$$
#
# MSY is the top of the curve. Now assume *equilibrium*: each year's catch, $qEB$, equals that
# year's production. Schaefer's curve then makes CPUE a straight line in effort, $I = a + bE$. Yield
# is $aE + bE^2$, which peaks at $-a^2/4b$. Fox's curve does the same for $\ln I$.

# %%
b, a = np.polyfit(effort, biomass_index, 1)
msy, effort_msy = -(a**2) / (4 * b), -a / (2 * b)
Markdown(f"The line gives an MSY of {msy:,.0f} t, at {effort_msy:.0f} million hooks.")

# %% [markdown]
# The library's Schaefer fit is the same. Here it is with Fox's, beside the paper's results.

# %%
settled = [
    production.fit_equilibrium(catch.loc[1979:], effort, model)
    for model in ("schaefer", "fox")
]
table = pd.concat(each.summary() for each in settled)[["msy", "effort_msy", "r_squared"]]
printed = datasets.published("huang2003", "text").set_index("key").value
for name in list(table):
    table[f"paper_{name}"] = [printed[f"{model}_{name}"] for model in table.index]
table.round({"msy": 0, "effort_msy": 0, "r_squared": 2})

# %%
production_plots.plot_yield_curve(settled, xlabel="Effective effort (million hooks)");

# %% [markdown]
# <!-- figure: Catch against effective effort with two dome-shaped curves that peak near 35,000 tonnes. Most years lie on the rising side. -->
#
# **Real substitute.** Counterpart of the paper's Figure 11. Diamonds mark MSY. Only a few years lie
# near the top of the curves.

# %%
production_plots.plot_index_fit(settled, ylabel="Index (kg per 1,000 hooks)");

# %% [markdown]
# <!-- figure: The observed index and the two equilibrium predictions, which follow it into the trough of 1989 to 1991. -->
#
# **Real substitute.** Counterpart of the paper's Figure 12. The fit looks convincing. We shall see
# why it had to.
#
# ## Does it reproduce?
#
# ### The printed tables
#
# The paper computes AIC as $n \log(\text{MSE}) + 2p$, for $n$ sets and $p$ parameters. Table 2 prints
# all three, so we can redo it.

# %%
redone = table2[["mse", "parameters", "counted", "aic", "aic_log10", "aic_ln"]]
redone.round({"aic_log10": 0, "aic_ln": 0})

# %% [markdown]
# All six printed values (`aic`) reproduce exactly, with base-10 logarithms. AIC calls for natural
# ones, and base 10 makes each parameter cost 2.3 times too much. The order of the models is the
# same either way. For models 2 and 5, the parameters `counted` from Table 1 differ from those
# printed, which does not change the order either.
#
# The base does matter for our real records. They have a twentieth of the rows, so the penalty counts
# for much more. Here is the order of the six models, from the best, under each form:

# %%
orders = real_models[["aic_ln", "aic_log10"]].rank().astype(int)
orders.set_axis(["Natural logarithms", "Base 10, as in the paper"], axis=1).T

# %% [markdown]
# **Under the paper's own form of AIC, the real records choose model 4, and model 2 comes fifth.** We
# keep model 2, which both the paper and the usual AIC choose, and try model 4 under "Going further".
# (The first row's runners-up differ from the usual AIC's, because MSE already charges a little for
# each parameter.)
#
# In Table 3, each mean square (`ms`) should be a sum of squares over its degrees of freedom, and
# each F a mean square over that of the error.

# %%
redone = table3[["df", "ss", "ms", "our_ms", "f", "our_f"]]
redone.round({"ms": 3, "our_ms": 3, "our_f": 2}).astype(object).fillna("")

# %% [markdown]
# They all are, to within rounding. Table 4 should then describe the residuals of the same model.

# %%
squares, sixth = residuals.Paper["sum_of_squares"], table2.loc[6]
implied = sixth.mse * (sixth.n - 1 - sixth.parameters)
Markdown(
    f"But its sum of squares is {squares:,.1f}, where Table 3's error has "
    f"{table3.ss['overall', 'error']:,.1f}. That looks like one mistyped digit, except "
    f"that Table 4's variance, {residuals.Paper['variance']}, follows from the larger "
    f"figure ({squares / (sixth.n - 1):.4f}). Model 6's MSE in Table 2 implies "
    f"{implied:,.1f} ± 0.5. We infer that **Table 4 describes model 6**, the last one "
    "listed, and not the chosen model 2."
)

# %% [markdown]
# ### The ledger

# %%
show_ledger("huang2003")

# %% [markdown]
# The main results hold on other real data: model 2 has much the same error, and both MSYs are within
# 10% of the paper's. The choice of that model holds with natural logarithms, but not in the paper's
# base-10 form. The finer results often do not hold. Effort at MSY depends on the
# level of the index, and so on our own areas and targeting rule. Our index does not rise after 1992.
# And the recent catch is higher in our later release of IOTC's figures, which leaves less room
# under MSY than the paper saw. The [errata](reference/errata.md) list the slips.
#
# ## Going further
#
# ### How much do our own choices matter?
#
# We repeated the real analysis with other targeting rules, areas and models, changing one thing at a
# time. `change` compares the mean index of the last five years with that of the first five.

# %%
def outcome(index):
    schaefer, fox = huang2003.equilibrium_fits(index).values()
    change = 100 * (index.iloc[-5:].mean() / index.iloc[:5].mean() - 1)
    return {
        "change (%)": change,
        "Schaefer MSY": schaefer.msy,
        "Fox MSY": fox.msy,
        "Schaefer effort at MSY": schaefer.effort_msy,
    }


variants = huang2003.sensitivity()
outcomes = pd.DataFrame({name: outcome(index) for name, index in variants.items()})
outcomes.T.round().astype(int)

# %% [markdown]
# The targeting rule matters far more than the areas or the choice between models 2 and 4, and so does
# the error model. The rule can turn a halving into a slight rise, and it moves effort at MSY by a
# factor of two. Yet MSY moves by only a tenth. That looks like robustness, until we try an index that
# knows nothing about the stock.
#
# ### An index of pure noise fits too
#
# Effective effort is catch divided by the index. So the regression is of $I$ on $C/I$, and a year
# when $I$ is low by chance is a year when effort is high by construction. Here are 1,000 indices of
# random numbers, with the real one's mean and spread, each paired with the real catches.

# %%
logs, rng, trials = np.log(biomass_index), np.random.default_rng(1), []
for noise in rng.lognormal(logs.mean(), logs.std(), (1000, 20)):
    fake_effort = catch.loc[1979:].to_numpy() / noise
    b, a = np.polyfit(fake_effort, noise, 1)
    correlation = np.corrcoef(fake_effort, noise)[0, 1]
    trials.append({"msy": -(a**2) / (4 * b), "r_squared": correlation**2})
trials = pd.DataFrame(trials)

# %%
plt.plot(trials.r_squared, trials.msy, ".", color=COLOURS["data"], alpha=0.4, label="Noise")
real_fit = settled[0].r_squared, settled[0].msy
plt.plot(*real_fit, "D", ms=8, color=COLOURS["estimate"], label="Real index")
paper_fit = printed.schaefer_r_squared, printed.schaefer_msy
plt.plot(*paper_fit, "s", ms=8, color=COLOURS["published"], label="Paper")
plt.gca().set(xlabel="$R^2$ of the Schaefer fit", ylabel="MSY (t)", ylim=(0, 70000))
plt.legend();

# %% [markdown]
# <!-- figure: MSY against R-squared for 1,000 random indices. They form a cloud near 33,000 tonnes with R-squared from 0.1 to 0.8, and both the real fit and the paper's lie within it. -->
#
# **Simulated indices, real catches.** Both MSYs are typical of noise. So is our $R^2$, while the
# paper's is near the top of the range.

# %%
low, high = trials.msy.quantile([0.05, 0.95]).round(-2)
significant = trials.r_squared > 0.461  # P < 0.001, with 20 years
Markdown(
    f"Noise gives a median $R^2$ of {trials.r_squared.median():.2f}. It beats our real fit "
    f"{(trials.r_squared > real_fit[0]).mean():.0%} of the time, and the paper's "
    f"{(trials.r_squared > paper_fit[0]).mean():.1%}. It passes the paper's test of "
    f"P < 0.001 in {significant.mean():.0%} of trials, and nine of its MSYs in ten lie "
    f"between {low:,.0f} and {high:,.0f} t."
)

# %% [markdown]
# The estimate is set mostly by the size of the catches, so our agreement with the paper is weak
# evidence that either of us has found the stock's MSY.

# %% [markdown]
# ### Equilibrium flatters a declining stock
#
# The second trouble is the assumption itself. While a stock is being fished down, part of the catch
# is production and part is capital, and an equilibrium fit counts it all as production. The remedy
# is to keep the books from year to year:
#
# $$B_{y+1} = B_y + P(B_y) - C_y, \qquad I_y = q B_y e^{\epsilon_y}.$$
#
# This *dynamic* model runs the known catches through the first equation, and seeks the $r$ and $B_0$
# whose biomass best follows the index. It is an *observation-error* model: it blames every misfit on
# the index. We try both methods on a simulated stock whose MSY is 20,000 t, under rising catches.

# %%
rising = pd.Series(np.linspace(10_000, 40_000, 20), index=range(1979, 1999))
stock = production.project_biomass(rising, r=0.2, k=400_000).loc[:1998]
estimates = []
with warnings.catch_warnings(action="ignore", category=FitWarning):  # some fits are unsure
    for noise in np.random.default_rng(1).lognormal(0, 0.05, (50, 20)):
        seen = stock * noise / 1000
        equilibrium = production.fit_equilibrium(rising, effort=rising / seen)
        estimates.append([equilibrium.msy, production.fit_dynamic(rising, seen).msy])
estimates = pd.DataFrame(estimates, columns=["Equilibrium", "Dynamic"])

# %%
bins = np.arange(0, 45_001, 1500)
plt.hist(estimates, bins, histtype="stepfilled", alpha=0.7, label=estimates.columns)
plt.axvline(20_000, color=COLOURS["truth"], linestyle="--", label="True MSY")
plt.gca().set(xlabel="Estimated MSY (t)", ylabel="Simulations")
plt.legend();

# %% [markdown]
# <!-- figure: Two histograms of estimated MSY. Equilibrium estimates cluster tightly near 37,000 tonnes; dynamic ones spread around the true 20,000. -->
#
# **Simulated.** The equilibrium fit is precise and wrong: it calls nearly twice the true MSY
# sustainable. The dynamic fits scatter widely around the truth, and show how little a steady decline (a
# *one-way trip*) can say.
#
# ### Is the stock healthy and fully exploited?
#
# Now the real index, with the catches since 1950, when the stock was unfished. $B_\text{MSY}$ is the
# biomass that yields MSY, and $F_\text{MSY}$ the fraction of it caught each year. We read *healthy*
# as biomass above $B_\text{MSY}$ and fishing below $F_\text{MSY}$, so the table gives both ratios for
# 1998. `k` is $B_0$, and `nll` is the negative log-likelihood, which is lower for a better fit.

# %%
dynamic = {
    model: production.fit_dynamic(catch, biomass_index, model)
    for model in ("schaefer", "fox")
}
table = pd.concat(each.summary() for each in dynamic.values())
table = table[["r", "k", "msy", "b_over_bmsy", "f_over_fmsy", "nll"]]
table.round({"k": -3, "msy": -2}).round(2) + 0  # adding 0 turns -0.0 into 0.0

# %%
ax = production_plots.plot_index_fit(dynamic.values(), ylabel="Index (kg per 1,000 hooks)")
ax.set_xlim(1970, 1999);

# %% [markdown]
# <!-- figure: The observed index and the two dynamic fits, which dip mildly in the late 1980s and miss most of the year-to-year swings. -->
#
# **Real substitute.** Now that the index is no longer on both sides of the equation, the models
# explain little of it.
#
# MSY is lower than before, and the two curves disagree on whether 1998's fishing was too hard. To
# follow the index's swings at all, both need an $r$ near 1: a depleted stock that could double in a
# year. That is not credible for a long-lived tuna. How firm are these numbers? A *profile*
# fixes MSY at each of many values, and records how much worse the best remaining fit is.

# %%
msys = np.arange(10_000, 80_001, 500)
profiles = {model.title(): each.profile(msys) for model, each in dynamic.items()}
production_plots.plot_profile(profiles);

# %% [markdown]
# <!-- figure: Loss of log-likelihood against MSY. Each model has a narrow dip near 30,000 tonnes, and levels off at about 3 on either side. -->
#
# **Real substitute.** Values under the dashed line form a 95% interval. Outside it the curves level
# off, so that far smaller and far larger MSYs are only mildly less likely.
#
# A *bootstrap* asks the same question another way. It redraws the residuals to make 1,000 new
# indices, and refits to each. `lower` and `upper` enclose 95% of the refits.

# %%
with warnings.catch_warnings(action="ignore", category=FitWarning):  # reported below
    boots = {model: each.bootstrap(1000, seed=1) for model, each in dynamic.items()}
rows = ["msy", "b_over_bmsy", "f_over_fmsy"]
intervals = pd.concat({model: boots[model].summary(0.95).loc[rows] for model in boots})
intervals.map(lambda value: f"{value:,.1f}" if value < 100 else f"{round(value, -3):,.0f}")

# %%
production_plots.plot_status(boots["schaefer"], level=0.95);

# %% [markdown]
# <!-- figure: Biomass relative to its MSY level from 1950 to 1999. It falls from 2 to about 1, and the interval in the last years spans 1. -->
#
# **Real substitute.** The Schaefer fit, with its 95% bootstrap interval. The last point is the start
# of 1999, after the record catch of 1998.

# %%
healthy = {
    model: boot.estimates.eval("b_over_bmsy >= 1 and f_over_fmsy <= 1").mean()
    for model, boot in boots.items()
}
bounded = max(boot.estimates.at_bound.mean() for boot in boots.values())
Markdown(
    f"The stock is healthy in {healthy['schaefer']:.0%} of the Schaefer refits and "
    f"{healthy['fox']:.0%} of the Fox refits. Up to {bounded:.0%} of them ran to a bound "
    "on a parameter, as the library warns, so even those shares are rough."
)

# %% [markdown]
# So *fully exploited* is a fair reading: catches in the 1990s were near the best estimates of MSY,
# and biomass was probably above $B_\text{MSY}$. *Healthy* is neither shown nor ruled out. The paper's
# own caution stands up well. It doubted that the 1998 catch could last, and it asked for an
# age-structured assessment, which is the subject of [chapter 4](age_structured_model.ipynb).
#
# ## Explore
#
# **What is the least that you must do to bring the index within 2% of the truth, on average?** Start from the
# year alone, on all simulated sets. Can enough terms make up for leaving the deep sets in? Does a
# model that explains more of the variation always give a better index?

# %%
logbooks = {"all": logbook[logbook.sst_c.between(16, 28)], "regular only": sets}
space = {"none": "", "4 regions": "region", "7 areas": "area"}
terms = {
    "Space": space | {"7 areas, each with its season": "area * month"},
    "Time": {"none": "", "month": "month"},
    "Temperature": {"none": "", "13 classes": "sst"},
}
cpue_plots.explore_terms(logbooks, terms, truth, **COLUMNS)

# %% [markdown]
# ## Summary
#
# - Nominal CPUE follows the fleet as well as the fish. A GLM removes the changes that were recorded,
#   and only those.
# - Judge a term by its influence on the index, not by its p-value. Here the choice of sets matters
#   more than any choice of areas.
# - The paper's AICs reproduce with base-10 logarithms. Real substitute records give its MSYs, and
#   its choice of model only if AIC uses natural logarithms.
# - That MSY is less secure than it looks. Regressing CPUE on catch over CPUE gives much the same
#   answer for noise, and the equilibrium assumption flatters a declining stock.
# - A dynamic model gives a somewhat lower MSY, and cannot say whether fishing in 1998 was too hard.
#
# ## Exercises
#
# :::{exercise}
# :label: ex-cpue-constant
# The constant $c$ is a convention. Refit model 2 with 1% and with 100% of the mean CPUE. How much
# does the fall from 1979 to 1998 change? Why may you not choose $c$ by AIC?
# :::

# %% [markdown]
# :::{solution-start} ex-cpue-constant
# :class: dropdown
# :::

# %%
for share in (0.01, 0.1, 1):
    refit = cpue.standardize(sets, MODELS[2], **COLUMNS, constant=share * sets.cpue.mean())
    trial = refit.index["index"]
    print(f"c = {share:.0%} of the mean: a fall of {1 - trial[1998] / trial[1979]:.0%}")

# %% [markdown]
# Hardly at all, because no catch here is zero and few are small. Each $c$ defines a different
# response, so the likelihoods are not of the same data.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-cpue-delta
# Albacore are a bycatch of the deep sets, which often catch none. Take the sets whose true `gear` is
# deep, in 16–28 °C, and fit `year + area + month` with each of the three families. Regress the log of
# each index on the log of the truth: an index proportional to the stock has a slope of 1.
# :::

# %% [markdown]
# :::{solution-start} ex-cpue-delta
# :class: dropdown
# :::

# %%
deep = logbook.query("gear == 'deep' and 16 <= sst_c <= 28")
print(f"{(deep.albacore == 0).mean():.0%} of these sets caught no albacore.")
for family in ("lognormal", "delta_lognormal", "negative_binomial"):
    refit = cpue.standardize(deep, "year + area + month", **COLUMNS, family=family)
    trial = refit.index["index"]
    print(f"{family}: slope {np.polyfit(np.log(truth), np.log(trial), 1)[0]:.2f}")

# %% [markdown]
# With many zeros the constant is no longer a small patch, and ln(CPUE + $c$) exaggerates each change.
# The delta-lognormal understates it here: a positive count cannot fall below one fish, so it is far
# from lognormal. For small counts, use a model of counts.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-cpue-creep
# Gear and skill improve, and no logbook column records it. Suppose that catchability rose by 2% a
# year. Correct the real index, and refit the dynamic Fox model. What becomes of the stock's status?
# :::

# %% [markdown]
# :::{solution-start} ex-cpue-creep
# :class: dropdown
# :::

# %%
corrected = biomass_index / 1.02 ** (biomass_index.index - 1979)
with warnings.catch_warnings(action="ignore", category=FitWarning):
    crept = production.fit_dynamic(catch, corrected, "fox")
both = pd.concat({"as seen": dynamic["fox"].summary(), "2% creep": crept.summary()})
both[["msy", "b_over_bmsy", "f_over_fmsy"]].round({"msy": -2}).round(2)

# %% [markdown]
# The status worsens. Standardising cannot find such *creep*, because it is indistinguishable from
# the year effect.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-cpue-rate
# The dynamic fit's $r$ is not credible. Hold $r$ at 0.2, 0.3 and 0.4, and find the best $B_0$ for
# each with `project_biomass` and a grid. What is Schaefer's MSY, $rB_0/4$, and how much
# log-likelihood is lost? With $n$ log residuals whose standard deviation is $\sigma$, the negative
# log-likelihood is $n \ln \sigma$ plus a constant.
# :::

# %% [markdown]
# :::{solution-start} ex-cpue-rate
# :class: dropdown
# :::

# %%
def loss(r, k):
    path = production.project_biomass(catch, r, k).loc[1979:1998]
    spread = np.log(biomass_index / path).std(ddof=0) if path.all() else np.inf
    return 20 * np.log(spread / dynamic["schaefer"].sigma.item())


for r in (0.2, 0.3, 0.4):
    lost, k = min((loss(r, k), k) for k in np.arange(200_000, 800_000, 5000))
    print(f"r = {r}: MSY {round(r * k / 4, -3):,.0f} t, at a loss of {lost:.1f}")

# %% [markdown]
# A credible $r$ costs about two units of log-likelihood, and MSY stays near 30,000 t: below the
# equilibrium estimates, and well below the 1998 catch.

# %% [markdown]
# :::{solution-end}
# :::
