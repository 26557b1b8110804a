# %% [markdown]
# # 1. Yield per recruit: two gears, one stock
#
# Purse seiners, which close a net around a school, catch Indian Ocean bigeye tuna when they weigh a
# few kilograms. Longliners, with baited hooks set deep, catch the survivors years later, at ten times
# the weight. **What does one fleet cost the other,
# and how many fish live to spawn?**
#
# [Lin et al. (2011)](reference/bibliography.md) answered with nothing but the lengths of the fish caught in 2006 and 2007. They
# found that the longline alone would take 7.2 kg from each young fish that enters the stock. With
# the purse seine fishing too, the two fleets together take 1.1 kg, and the spawners fall to 2% of
# their unfished level.
#
# :::{admonition} In this chapter
# - **You will learn** to get growth, mortality and selectivity from lengths, and to turn them into
#   yield per recruit and reference points for several gears.
# - **Read first:** the [primer](primer.ipynb).
# - **Time:** about 90 minutes.
# :::

# %%
import warnings
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from IPython.display import Markdown

from thunnus import DataWarning, biology, datasets, lengths
from thunnus.papers import ledger, lin2011, show_ledger
from thunnus.per_recruit import per_recruit, reference_points
from thunnus.plots import COLOURS, use_style
from thunnus.plots.lengths import (
    plot_catch_curve,
    plot_elefan,
    plot_growth,
    plot_lengths,
    plot_response_surface,
)
from thunnus.plots.per_recruit import (
    explore_two_fleets,
    plot_differences,
    plot_isopleths,
    plot_per_recruit,
)

use_style()

# %% [markdown]
# ## The data
#
# The paper has two halves. The first turns lengths into growth, mortality and selectivity. The
# second turns those into advice. Its lengths were never published, so we use three kinds of data,
# and each figure says which:
#
# | Kind | What it is | What it can show |
# |---|---|---|
# | Simulated | Monthly samples from a population that has the paper's estimates as its truth | How well each step recovers a known answer |
# | Real substitute | Lengths for 2006–07 held by the Indian Ocean Tuna Commission (IOTC) | Whether other real data give the paper's estimates |
# | Paper's inputs | Its Tables 1 and 2 | Whether the advice follows from the estimates |
#
# We start with the simulation: 1,000 fish measured from each gear in each of 24 months. The
# true natural mortality is the paper's 0.25. The true total mortality is its 1.63 a year at the age
# that the purse seine selects best, and its 0.63 among the old fish that the longline takes.

# %%
fishery = lin2011.simulated_fishery(per_month=1000, seed=1)
samples = {gear: data.sample for gear, data in fishery.items()}
plot_lengths(samples);

# %% [markdown]
# <!-- figure: Two length distributions. Purse-seine fish are mostly 20 to 70 cm, and longline fish 110 to 180 cm. -->
#
# **Simulated.** Each gear's measured fish, in 2 cm classes. The gears barely overlap: they fish the
# same cohorts, years apart.
#
# ## From samples to catch at size
#
# We measured as many fish from one gear as from the other, but the gears do not catch equal
# numbers. *Raising* scales each month's sample up to that month's catch. If $n_L$ fish were
# measured in length class $L$, and the catch was $C$ fish, then the catch at size is
#
# $$C_L = C \, \frac{n_L}{\sum_L n_L}.$$
#
# Raised catches can be added across gears. To check the result, we weigh it with the paper's
# length-weight relation, $W = aL^b$, and compare it with the reported tonnes.

# %%
raised = {
    gear: lengths.raise_to_catch(data.sample, data.fish) for gear, data in fishery.items()
}
catch = lengths.combine(*raised.values())

reported = sum(data.tonnes for data in fishery.values())
check = lengths.check_weight(catch, lin2011.LENGTH_WEIGHT, reported)
low, high = check.ratio.min(), check.ratio.max()
Markdown(f"The monthly weights are {low:.2f} to {high:.2f} times the reported ones.")

# %% [markdown]
# That scatter is sampling noise. A ratio that was always high or always low would point to biased
# samples, or to the wrong length-weight relation.
#
# ## Growth
#
# Every later step needs to turn a length into an age. The von Bertalanffy curve does that:
#
# $$L = L_\infty \left(1 - e^{-K (t - t_0)}\right).$$
#
# $L_\infty$ is the mean length of very old fish, $K$ is how fast they approach it, and $t_0$ is the
# age at which the curve has length zero. The paper estimates each in turn.
#
# ### A first guess from the largest fish
#
# The largest fish of each month form a sample of extremes. An extreme-value distribution fitted to
# them gives a maximum length, which serves as a first guess at $L_\infty$.

# %%
truth = lin2011.GROWTH
largest = lengths.maximum_length(catch)
largest.summary().assign(true_linf=truth.linf).round()

# %% [markdown]
# The guess is too high, and its interval misses the truth. That is no fault of the fit:
# $L_\infty$ is a mean, and the largest of many fish lies above the mean for its age.
#
# ### Following the modes: ELEFAN
#
# A cohort shows as a peak in a length sample, and the peak moves up as the months pass. ELEFAN
# (electronic length frequency analysis) *restructures* each sample, giving points to the classes
# that stand above their neighbours and penalties to the troughs. It then tries many growth curves.
# Each earns the points of the classes that it crosses, and its score $R_n$ compares that total with
# the points available.
#
# The paper first holds $L_\infty$ at the maximum length and scans $K$. One setting that it does not
# report is the oldest age to which a curve is followed. We try the usual default, the age at 95% of
# $L_\infty$, and also 9 years, the oldest age in the paper's Table 1.

# %%
ks = np.arange(4, 41) / 100
for oldest, label in ((None, "To 95% of $L_\\infty$"), (9, "To age 9")):
    scan = lengths.elefan(catch, linf=largest.length, k=ks, oldest_age=oldest).k_scan()
    plt.plot(scan, label=label)
plt.axvline(truth.k, color=COLOURS["truth"], linestyle="--", label="True K")
plt.gca().set(xlabel="$K$ (per year)", ylabel="Score, $R_n$")
plt.legend();

# %% [markdown]
# <!-- figure: ELEFAN's score against K for two oldest ages. Both have a peak near the true K, and the default has higher scores still at the smallest K. -->
#
# **Simulated.** The K scan. With the default oldest age, the slowest curves score best. They keep
# dozens of cohorts in the sample, and so cross nearly every peak by chance. Stopping at age 9
# removes that false summit.
#
# Next, the paper frees $L_\infty$ and searches both parameters.

# %%
linfs = np.arange(150, 281, 5)
fit = lengths.elefan(catch, linf=linfs, k=ks, oldest_age=9)
plot_elefan(fit);

# %% [markdown]
# <!-- figure: Restructured lengths by month, with growth curves over them. Diagonal bands below 80 cm give way to noise above 90 cm. -->
#
# **Simulated.** Peaks (blue), troughs (red) and the best curve's cohorts. The youngest cohorts make
# clear bands. Among the large fish, cohorts overlap and the peaks are noise.

# %%
plot_response_surface(fit, {"Truth": truth, "Best score": fit.growth});

# %% [markdown]
# <!-- figure: ELEFAN's score over L-infinity and K. High scores lie along a long curved ridge that holds both the truth and the best score. -->
#
# **Simulated.** The response surface is a ridge. The young fish fix their own growth rate, which is
# nearly $K L_\infty$, but say little about $K$ and $L_\infty$ apart.
#
# A *bootstrap* shows how much that matters: redraw the fish with replacement, and search again. It
# must redraw the fish that were measured, not the millions that they were raised to.

# %%
measured = lengths.combine(*samples.values())
with warnings.catch_warnings(action="ignore"):  # a best fit at the grid's edge warns
    redrawn = lengths.elefan(measured, linfs, ks, oldest_age=9).bootstrap(60, seed=1)
redrawn.summary().assign(truth=[truth.linf, truth.k]).round(2)

# %% [markdown]
# Even with 48,000 fish, no measurement error and one sharp spawning season, the 95% interval for
# $L_\infty$ covers nearly the whole range searched. For a slow-growing fish, ELEFAN needs help from ear bones
# (otoliths) or tags.
#
# ### The age at length zero
#
# Lengths cannot give $t_0$ at all. The paper borrows Pauly's formula,
# $\log_{10}(-t_0) = -0.3922 - 0.2752 \log_{10} L_\infty - 1.038 \log_{10} K$.

# %%
t0 = biology.pauly_t0(truth.linf, truth.k)
Markdown(f"With the paper's $L_\\infty$ and $K$ it gives {t0:.2f} years, as printed.")

# %%
ours = replace(fit.growth, t0=biology.pauly_t0(fit.growth.linf, fit.growth.k))
otoliths = lin2011.OTOLITH_GROWTH
plot_growth({"The paper (our truth)": truth, "Our ELEFAN": ours, "Otoliths": otoliths});

# %% [markdown]
# <!-- figure: Three growth curves. The paper's and ELEFAN's agree for young fish and part for old ones. The otolith curve rises faster and levels off lower. -->
#
# **Paper's inputs, and simulated.** Counterpart of the paper's Figure 2. The otolith curve is
# Stéquert and Conand's, as [Shih (2013)](reference/bibliography.md) gives it. A 130 cm fish is a year and a half younger
# on that curve than on the paper's.
#
# From here on we use the true curve, so that each step is judged on its own.
#
# ## Mortality
#
# ### Total mortality: the catch curve
#
# If recruitment is steady and fish die at a total rate $Z$, numbers fall with age as $e^{-Zt}$.
# Length classes are not equal spans of age, though. Old fish grow slowly, so they pile up in the
# large classes. Dividing each class's catch by the time $\Delta t$ taken to grow through it undoes
# the pile-up, and leaves a straight line:
#
# $$\ln \frac{C_L}{\Delta t} = \text{constant} - Z t.$$
#
# This is the *length-converted catch curve*. Only differences in age matter, so the paper uses
# *relative age*, with $t_0 = 0$. Here is the fit to the fish of 130–190 cm, in plain NumPy.

# %%
relative = replace(truth, t0=0)
adults = catch.pooled().loc[130:190]
enters, leaves = relative.age(adults.index - 1), relative.age(adults.index + 1)
slope, _ = np.polyfit((enters + leaves) / 2, np.log(adults / (leaves - enters)), 1)
Markdown(f"The slope gives $Z$ = {-slope:.3f} a year.")

# %% [markdown]
# The paper saw two straight stretches in its curve, and fitted one line for each gear. The library
# does the same. It also warns about the fish that it cannot place.

# %%
with warnings.catch_warnings(record=True, action="always") as caught:
    segments = lengths.catch_curve_segments(
        catch.pooled(), relative, lin2011.SEGMENTS, ages="boundaries"
    )
print(caught[0].message)
warnings.simplefilter("ignore", DataWarning)  # we have seen it once
segments.summary()[["z", "z_se", "from_cm", "to_cm", "points"]].round(3)

# %%
plot_catch_curve(segments).set(xlabel="Relative age (years)", xlim=(0, 20));

# %% [markdown]
# <!-- figure: A catch curve with a steep line through the young fish and a shallow line through the old. -->
#
# **Simulated.** Counterpart of the paper's Figure 3. Filled points were fitted.
#
# The adults' $Z$ equals our NumPy answer, and is close to the truth of 0.63 (`z_se` is its
# standard error). The young fish's $Z$ is not close. No age in this population dies faster than
# 1.63 a year, yet the slope is above 2.
# We return to that in [Going further](#going-further).
#
# ### Natural mortality
#
# Fishing mortality is what remains after natural mortality: $F = Z - M$. Nothing in a catch curve
# separates the two, so $M$ is borrowed from formulas fitted to other species. The paper prints a
# formula that it credits to Pauly, and reports $M$ = 0.25 without giving the sea temperature.

# %%
linf, k = truth.linf, truth.k
formulas = {
    "As printed, base 10": lambda celsius: lin2011.printed_m(linf, k, celsius),
    "As printed, base e": lambda celsius: lin2011.printed_m(linf, k, celsius, base=np.e),
    "Pauly 1980": lambda celsius: biology.pauly_m(linf, k, celsius),
    "Then et al. 2015": lambda celsius: biology.then_m(linf, k),
}
celsius = pd.Series([15, 20, 25, 30], name="Temperature (°C)")
by_formula = pd.DataFrame({name: celsius.map(m) for name, m in formulas.items()})
by_formula.set_index(celsius).T.round(3)

# %% [markdown]
# The printed formula does not reach 0.25 at any sea temperature. Pauly's 1980 coefficients do, in
# water a little under 20 °C, so the authors may have used those. All these formulas are rough, and
# any error in $M$ passes straight into $F$.
#
# Small fish die faster than large ones. Lorenzen's formula, $M = 3.0\,W^{-0.288}$ with $W$ in
# grams, allows for that, and the paper's Table 2 has a column under his name.

# %%
table2 = datasets.published("lin2011", "table2").set_index("age")
from_formula = biology.lorenzen_m(lin2011.stock(timing=0.5).weight)  # mid-year weights
plt.plot(table2.lorenzen_m, "o-", color=COLOURS["published"], label="Table 2's column")
plt.plot(table2.index, from_formula, "o-", label="Lorenzen's 1996 formula")
plt.axhline(0.25, color=COLOURS["data"], linestyle="--", label="Table 1's constant M")
plt.gca().set(xlabel="Age (years)", ylabel="M (per year)", ylim=(0, None))
plt.legend();

# %% [markdown]
# <!-- figure: Natural mortality against age. Both Lorenzen curves fall with age, and the paper's is two to three times the formula's. -->
#
# **Paper's inputs.** Counterpart of its Figure 4. The paper's column is two to three times what
# the formula gives. We have not found why.
#
# ## Selectivity
#
# *Selectivity* is the share of a gear's full fishing mortality that falls on each age. For the
# longline, extend its catch curve's line back to younger ages. The line says how many fish would
# have been caught at full selection, and the ratio of the real catch to that is the selectivity.
# A logistic (S-shaped) curve smooths the ratios.
#
# For the purse seine, the paper simply divides the catch at each size by the largest catch. The
# result rises and then falls, and such a curve is called a *dome*.

# %%
hooked = raised["longline"].pooled()
longline = lengths.catch_curve(hooked, relative, (130, 190), ages="boundaries").selectivity
dome = lengths.dome_selectivity(raised["purse_seine"].pooled(), truth)
ages = table2.index.to_numpy()
estimated = {
    "longline": longline.at_age(ages + 0.5 - truth.t0),  # mid-year, as a relative age
    "purse_seine": dome.at_age(ages),
}

# %%
for gear, name in (("longline", "Longline"), ("purse_seine", "Purse seine")):
    colour = COLOURS[gear]
    plt.stairs(table2[gear], range(11), baseline=None, color=colour, label=f"{name}, truth")
    plt.plot(ages + 0.5, estimated[gear], "o--", color=colour, label=f"{name}, estimate")
plt.gca().set(xlabel="Age (years)", ylabel="Selectivity")
plt.legend(loc="center right");

# %% [markdown]
# <!-- figure: Selectivity by age. The longline estimate follows its truth. The purse-seine estimate peaks a year early and falls too fast. -->
#
# **Simulated.** Counterpart of the paper's Figure 5; the truth is its Table 2. The longline's curve
# is recovered fairly well. The purse seine's is not, because catch is selectivity *times
# abundance*: one-year-olds are the most selected, but few are left to catch.
#
# ## The same steps on real lengths
#
# We ran these steps on IOTC's quarterly lengths for 2006–07, raised to the catch. The records
# cannot be shipped with the book, but [our results can](reference/data.md). The catch curves use the
# paper's growth curve.

# %%
rows = ledger("lin2011").query(
    "basis == 'substitute' and source not in ['Section 3.1', 'Table 2']"
)
rows = rows.rename(columns={"reproduced": "IOTC lengths"})
rows.set_index(["source", "quantity"])[["published", "IOTC lengths"]].round(2)

# %%
real = datasets.derived("lin2011", "estimates").set_index("key").value
marks = {"The paper": truth, "Best score": biology.VonBertalanffy(real.linf, real.k)}
plot_response_surface(datasets.derived("lin2011", "elefan_surface"), marks);

# %% [markdown]
# <!-- figure: ELEFAN's score on IOTC's lengths, a broken ridge whose best point is at the lowest L-infinity searched. -->
#
# **Real substitute.** The best score is at the edge of the search, so these lengths do not determine
# $L_\infty$. They neither confirm nor refute the paper's curve.
#
# Given that curve, the real lengths do give much the same picture as the paper: a steep slope among
# the young fish, a shallower one among the old, and a longline that takes hold at five or six years.
# But the adults' $Z$ is higher than either of the two values that the paper prints for it. The
# young fish's is rough, because the real curve is still rising at 40 cm, where the paper's range starts.
#
# ## Yield per recruit
#
# The second half needs no lengths. These are the paper's Tables 1 and 2.

# %%
datasets.published("lin2011", "table1").set_index("key").T

# %%
stock, f_now = lin2011.stock(), lin2011.CURRENT_F
stock.summary().round(3)

# %% [markdown]
# Follow one *recruit*, a fish entering the stock at age 0. Gear $j$ has fishing mortality $F_j$ and
# selectivity $s_{aj}$ at age $a$, so total mortality is $Z_a = M + \sum_j s_{aj} F_j$. The chance of
# reaching age $a$ is $l_a = \exp(-\sum_{i<a} Z_i)$. Of the fish that then die, each gear takes its
# share:
#
# $$\text{YPR} = \sum_a l_a W_a \frac{\sum_j s_{aj} F_j}{Z_a} \left(1 - e^{-Z_a}\right),
# \qquad \text{SSB per recruit} = \sum_a l_a W_a m_a.$$
#
# YPR is the *yield per recruit*, $m_a$ is the fraction mature, and SSB is the spawning stock
# biomass. The *spawning potential ratio*, SPR, is SSB per recruit as a fraction of its value with no
# fishing. (The paper's own equation for two gears omits $M$ from $1 - e^{-Z_a}$. We restore it, as in
# its equation for one gear.)

# %%
fishing = sum(f * stock.selectivity[gear] for gear, f in f_now.items())
z = stock.natural_mortality + fishing
alive = np.exp(-(np.cumsum(z) - z))
by_hand = np.sum(alive * stock.weight * fishing / z * (1 - np.exp(-z)))

now = per_recruit(stock, f_now)
Markdown(
    f"YPR is {by_hand:.4f} kg by hand and {now.ypr:.4f} kg from the library. "
    f"SPR is {now.spr:.1%}."
)

# %% [markdown]
# The paper has 1.1 kg and 2%. Now vary each gear's $F$ from zero to twice its current value.

# %%
change, spr = lin2011.yield_table(stock), lin2011.spr_table(stock)
ypr = now.ypr * (1 + change / 100)  # the paper's table is in per cent change
plot_isopleths(ypr, "Yield per recruit (kg)", [0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8]);

# %% [markdown]
# <!-- figure: Contours and a surface of yield per recruit. Yield is highest with no purse seining, and the contours are nearly vertical. -->
#
# **Paper's inputs.** Counterpart of its Figure 6. The dashed lines cross at the current fishery.
# There the contours, or *isopleths*, are nearly vertical: yield depends on the purse seine, and
# hardly at all on the longline.

# %%
plot_isopleths(spr, "SPR (%)", [1, 2, 5, 10, 20, 30, 40, 60]);

# %% [markdown]
# <!-- figure: Contours and a surface of the spawning potential ratio, which falls steeply with purse-seine effort and gently with longline effort. -->
#
# **Paper's inputs.** Counterpart of its Figure 7. No cut in longlining alone brings SPR near 20%,
# the paper's threshold for too few spawners.
#
# ### Reference points
#
# A *reference point* is a level of fishing to aim at or to stay under. $F_\text{max}$ gives the
# highest yield per recruit. $F_{0.1}$ is more cautious: there, extra fishing earns a tenth of what
# the first fishing did. $F_{30\%}$ and $F_{40\%}$ leave an SPR of 30% and 40%. The paper defines all
# four but prints none, so these values are ours alone.

# %%
mixes = {
    "Longline alone": {"longline": 1},
    "Purse seine alone": {"purse_seine": 1},
    "Both, in today's mix": f_now,
}
points = pd.DataFrame(
    {name: reference_points(stock, mix).summary().f for name, mix in mixes.items()}
)
points.loc["Current F"] = [*f_now.values(), sum(f_now.values())]
points.round(2)

# %%
plot_per_recruit(stock, f_now, current_f=sum(f_now.values()));

# %% [markdown]
# <!-- figure: Yield and spawners per recruit against total F. All four reference points lie near 0.5, far to the left of the current F. -->
#
# **Paper's inputs.** Both gears together. The current $F$ is three times every reference point or
# more.
#
# ## Does it reproduce?
#
# Not in its numbers. Here is a sample of the paper's Tables 3 and 4, beside ours. The rows are
# multiples of the longline's $F$, and the columns multiples of the purse seine's.

# %%
some = ([0, 0.5, 1, 2], [0, 0.5, 1, 2])
table3, table4 = lin2011.printed_table(3), lin2011.printed_table(4)
tables = {"Table 3: change in YPR (%)": (table3, change), "Table 4: SPR (%)": (table4, spr)}
printed = pd.concat({name: pair[0].loc[some] for name, pair in tables.items()})
computed = pd.concat({name: pair[1].loc[some] for name, pair in tables.items()})
pd.concat({"Paper": printed, "Ours": computed}, axis=1).round().astype(int)

# %%
fig, panels = plt.subplots(1, 2, figsize=(8.5, 3.5))
for ax, (name, (paper, own)) in zip(panels, tables.items(), strict=True):
    plot_differences(own - paper, name, ax)

# %% [markdown]
# <!-- figure: Two grids of differences. Both are largest where purse seining is low, and fade towards the right. -->
#
# **Paper's inputs.** All 441 cells of each table, on a logarithmic colour scale. The differences are
# smooth, so they come from a different model and not from misprints. Table 4 agrees on the right
# only because SPR is close to zero there in any model.
#
# The paper leaves four choices open: which $M$, what happens after age 9, when in the year fish are
# weighed, and whether the purse seine's $F$ is the printed 1.48 or $1.63 - 0.25 = 1.38$. We tried
# every combination. These come closest to Table 4.

# %%
readings = lin2011.readings()
closest = readings.nsmallest(4, "Table 4 miss").loc[:, :"Table 4 miss"]
closest.round({"Table 3 miss": 0, "Table 4 miss": 0}).reset_index(drop=True)

# %% [markdown]
# A miss is a table's largest difference, in percentage points, and none is small.
# We can still learn something by working
# backwards. SPR is a weighted mean of the chance of escaping the gears up to each age, and the
# weights are each age's share of the unfished spawners. A regression recovers those shares from
# Table 4. This is a fit to the answer, so it is a diagnosis and not evidence.

# %%
shares, miss = lin2011.implied_spawners()
shares.T.round().astype(int)

# %%
Markdown(
    "With the implied shares (%), and $F$ = 1.38, no cell of Table 4 is missed "
    f"by more than {miss:.1f} points."
)

# %% [markdown]
# So Table 4 behaves as if most spawners were in the oldest age. That would follow from an oversized
# last age group, but we cannot show that this is what happened. **The cause is unexplained.** What
# survives is whatever holds under every reading:

# %%
outcomes = readings[["SPR, both", "SPR, longline only", "gain at half purse seine"]]
kept = pd.DataFrame({"Our lowest": outcomes.min(), "Our highest": outcomes.max()})
kept.insert(0, "Paper's tables", [table4.loc[1, 1], table4.loc[1, 0], table3.loc[1, 0.5]])
kept.round().astype(int).rename_axis("Per cent")

# %% [markdown]
# - **Survives:** on the paper's estimates, the two gears leave almost no spawners, the purse seine is
#   the main cause, and halving it would raise the yield.
# - **Does not survive:** the size of that gain, and the text's claim that the longline alone leaves an
#   SPR of 17.4%. The paper's own Table 4 has 36%, and every reading of ours gives more.
#
# The [ledger](reference/ledger.ipynb) has every number, and the [errata](reference/errata.md) list the slips.

# %%
show_ledger("lin2011")

# %% [markdown]
# ## Going further
#
# ### Lorenzen's M against Pauly's
#
# The authors note that young fish probably die faster than 0.25 a year. If so, many fish that the
# purse seine takes would have died anyway. Swapping in Table 2's $M$ at age tests that. Since the
# catch curve measured $Z$, a higher $M$ must also mean a lower $F$.

# %%
lorenzen = lin2011.stock("lorenzen")
f_lower = {
    "longline": 0.63 - table2.lorenzen_m.loc[6:].mean(),
    "purse_seine": 1.63 - table2.lorenzen_m[1],
}
cases = {
    "Constant M": (stock, f_now),
    "M at age, same F": (lorenzen, f_now),
    "M at age, same Z": (lorenzen, f_lower),
}
results = pd.concat(per_recruit(s, f).summary().assign(**f) for s, f in cases.values())
results.set_axis(list(cases))[["longline", "purse_seine", "ypr", "spr"]].round(2)

# %% [markdown]
# At the same $F$, SPR hardly moves, because natural deaths thin the fished and the unfished stock
# alike. At the same $Z$, SPR is about four times as high. $M$ matters mostly through $F = Z - M$.
#
# ### What does a tonne of purse-seine catch cost the longline?
#
# Start with no purse seine, add one, and compare what it gains with what the longline loses.

# %%
def longline_loss(stock, f, multiple):
    added = f | {"purse_seine": [0, multiple * f["purse_seine"]]}
    yields = per_recruit(stock, added).ypr_by_fleet
    return -np.diff(yields["longline"])[0] / np.diff(yields["purse_seine"])[0]


losses = [
    [longline_loss(s, f, multiple) for multiple in (0.01, 1)] for s, f in cases.values()
]
pd.DataFrame(losses, list(cases), ["The first tonne", "Today's average"]).round(1)

# %% [markdown]
# Each purse-seine tonne costs the longline several tonnes, and less if young fish often die anyway.
#
# ### Is the purse seine's Z a mortality at all?
#
# A catch curve assumes that all the fish fitted are equally catchable. By the paper's own Table 2,
# over 40–80 cm they are not: the purse seine loses hold of bigeye as they grow. So the paper reads one
# fall in the catch twice, once as mortality and once as selectivity, and it cannot be wholly both.
# Taking Table 2 as true, we make the purse seine's true $F$ smaller and smaller, and fit the slope again.

# %%
def apparent_z(f_purse_seine):
    f = f_now | {"purse_seine": f_purse_seine}
    seined = lin2011.simulated_population("purse_seine", f).expected(width=2).pooled()
    return lengths.catch_curve(seined, relative, (40, 80), ages="boundaries").z


true_f = pd.Series([0, 0.25, 0.5, 0.75, 1, 1.38], name="True F")
slopes = pd.DataFrame({"True Z at age 1": true_f + 0.25, "Slope": true_f.map(apparent_z)})
slopes.set_index(true_f).T.round(2)

# %% [markdown]
# **With the paper's selectivity, a purse seine that killed no fish would still show a slope of about
# 1**, and a slope of 1.63 needs an $F$ of only about 0.75. That is not conclusive, since we saw that
# the paper's method makes the dome fall too fast. The catches offer a separate check, because
# per-recruit analysis predicts how the yield is split between the gears.

# %%
tonnes = {gear: real[f"{gear}_tonnes_2006"] + real[f"{gear}_tonnes_2007"] for gear in f_now}
real_share = tonnes["longline"] / sum(tonnes.values())
trial_f = np.linspace(0.01, 1.48, 300)
trial = per_recruit(stock, f_now | {"purse_seine": trial_f})
match = np.abs(trial.ypr_by_fleet["longline"] / trial.ypr - real_share).argmin()

# %%
paper_share = now.ypr_by_fleet["longline"] / now.ypr
Markdown(
    f"The paper's estimates give the longline {paper_share:.0%} of the yield. In IOTC's "
    f"records it took {real_share:.0%}. A purse-seine $F$ calibrated to that split "
    f"is {trial_f[match]:.1f}, and leaves an SPR of {trial.spr[match]:.0%}."
)

# %% [markdown]
# This check also assumes a steady state and one reading of the inputs, so it is no assessment. But both lines of evidence suggest
# that the paper's purse-seine $F$ is much too high, and so its SPR of 2% much too low. The authors
# themselves warn that this $F$ may be overestimated. Their main point stands: judge the gears together.
#
# ## Explore
#
# Leave the longline where it is. **How far must purse seining fall to bring SPR up to 30%, and what
# then happens to the purse seine's own yield?** Can the longline get there alone? These are the
# paper's inputs.

# %%
explore_two_fleets(stock, f_now)

# %% [markdown]
# ## Summary
#
# - Samples must be raised to the catch before gears are combined.
# - ELEFAN fixes how fast young fish grow, but not $L_\infty$ and $K$ apart.
# - A catch curve measures $Z$ only where selectivity is flat. Under a dome it overstates $Z$.
# - Per-recruit analysis turns growth, mortality and selectivity into reference points, for any number
#   of gears. It says nothing about how many recruits there will be.
# - The paper's Tables 3 and 4 do not follow from its inputs. Their direction does.
#
# [Chapter 2](catch_curve_sensitivity.ipynb) asks how far any catch curve can be trusted.
#
# ## Exercises
#
# :::{exercise}
# :label: ex-ypr-subtraction
# Correct the purse seine's $F$ to 1.38. How much do YPR and SPR change?
# :::

# %% [markdown]
# :::{solution-start} ex-ypr-subtraction
# :class: dropdown
# :::

# %%
both = per_recruit(stock, f_now | {"purse_seine": [1.48, 1.38]})
both.summary().set_axis(["F = 1.48", "F = 1.38"]).round(3)

# %% [markdown]
# Yield rises by about a tenth and SPR by under one point. The slip changes no conclusion.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-ypr-spare
# Suppose that the purse seine could avoid all fish of age 0. What would each gear gain? Use
# `replace(stock, selectivity=...)`.
# :::

# %% [markdown]
# :::{solution-start} ex-ypr-spare
# :class: dropdown
# :::

# %%
avoiding = np.where(stock.ages == 0, 0, stock.selectivity["purse_seine"])
spared = replace(stock, selectivity=stock.selectivity | {"purse_seine": avoiding})
compared = pd.concat([now.summary(), per_recruit(spared, f_now).summary()])
compared.set_axis(["Now", "Age 0 spared"]).round(2)

# %% [markdown]
# Both gears gain, the purse seine included. The fish that it spares are thirteen times heavier a year
# later.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-ypr-growth
# Refit the adults' catch curve over 130–160 cm, with the true curve, with ELEFAN's (`fit.growth`) and
# with the otolith curve. How does the spread in $Z$ compare with its standard error?
# :::

# %% [markdown]
# :::{solution-start} ex-ypr-growth
# :class: dropdown
# :::

# %%
curves = {"Truth": truth, "ELEFAN": fit.growth, "Otoliths": otoliths}
refits = [
    lengths.catch_curve(catch.pooled(), curve, (130, 160)).summary()
    for curve in curves.values()
]
pd.concat(refits).set_axis(list(curves))[["z", "z_se"]].round(2)

# %% [markdown]
# The standard error knows only the scatter about the line. The choice of growth curve can move $Z$ by
# more, and no catch curve reports that.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-ypr-fast
# Is ELEFAN's trouble the method's or the fish's? Use `lengths.LengthModel` to simulate a fast grower
# ($L_\infty$ = 60 cm, $K$ = 0.9, $Z$ = 1.2, ages 0–5, SD of length 2 cm), measure 300 fish a month,
# and bootstrap the fit.
# :::

# %% [markdown]
# :::{solution-start} ex-ypr-fast
# :class: dropdown
# :::

# %%
fast = biology.VonBertalanffy(linf=60, k=0.9)
model = lengths.LengthModel(fast, ages=range(6), mortality=1.2, length_sd=2)
monthly = model.sample(300, width=2, seed=1)
quick = lengths.elefan(monthly, linf=np.arange(45, 81), k=np.arange(8, 31) / 20, window=7)
quick.bootstrap(40, seed=1).summary().round(2)

# %% [markdown]
# With far fewer fish, the interval is much tighter. This species shows distinct cohorts until it is
# close to $L_\infty$, so the bend in its growth curve is in the data.

# %% [markdown]
# :::{solution-end}
# :::
