# %% [markdown]
# # 4. An age-structured model: from two indices to catch advice
#
# By 2011, fleets were taking about 40,000 t of albacore a year from the Indian Ocean. **Can the
# stock bear that, and what is the risk if it goes on?**
#
# [Chang et al. (2012)](reference/bibliography.md) answered with the history of catches and two indices of abundance. They put the
# maximum sustainable yield (MSY) at about 44,000 t, and the spawning stock at twice the size that
# MSY needs. They advised that a catch limit of 42,000 t carried a risk of 40%, and 40,000 t a risk
# of 30%. We rebuild their model, and find that the answer turns on which index you believe.
#
# :::{admonition} In this chapter
# - **You will learn** to build and fit an age-structured production model, to test it, and to turn
#   it into a Kobe plot and a table of risks.
# - **Read first:** the [primer](primer.ipynb), and [chapter 3](cpue_and_production.ipynb) for
#   indices of abundance.
# - **Time:** about two hours.
# :::

# %%
import warnings
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from IPython.display import Markdown
from scipy.optimize import brentq

from thunnus import aspm, datasets
from thunnus.papers import chang2012, show_ledger
from thunnus.plots import COLOURS, use_style
from thunnus.plots.aspm import (
    explore_catch_limit,
    plot_index_fit,
    plot_profile,
    plot_projection,
    plot_retrospective,
    plot_trajectories,
    plot_trajectory,
)
from thunnus.plots.kobe import plot_kobe, plot_kobe_matrix, plot_kobe_points

use_style()
STAR = {"marker": "*", "markersize": 12, "linestyle": "", "color": COLOURS["published"]}

# %% [markdown]
# ## The data
#
# The paper draws its catches but does not list them. We use a later release of the same series from
# the Indian Ocean Tuna Commission (IOTC), as kept in the RAM Legacy database.

# %%
paper = chang2012.PUBLISHED
catch = chang2012.catch()
plt.bar(catch.index, catch, color=COLOURS["data"], label="Later release")
plt.plot(2008, paper["catch_2008"], **STAR, label="The paper's largest catch")
plt.gca().set(xlabel="Year", ylabel="Catch (t)")
plt.legend();

# %% [markdown]
# <!-- figure: Bars of yearly catch, from nothing in 1950 to about 15,000 t in the 1960s and 1970s and 30,000 to 46,000 t after 1997. A star above the 2008 bar marks the paper's higher figure. -->
#
# **Real substitute.** The total catch of albacore. IOTC has since revised the paper's peak year
# downwards, and we test later whether that matters. Counterpart of the paper's Figure 1, without its
# split by fleet.
#
# The two indices are printed in full. Each is a longline fleet's standardised catch per unit of
# effort (CPUE), and each is meant to be proportional to the number of fish.

# %%
indices = chang2012.indices()
for fleet in indices:
    plt.semilogy(indices[fleet], "o-", color=COLOURS[fleet], label=fleet.title())
plt.gca().set(xlabel="Year", ylabel="Fish per 1,000 hooks (log scale)")
plt.yticks([0.5, 1, 2, 4], [0.5, 1, 2, 4])
plt.minorticks_off()
plt.legend();

# %% [markdown]
# <!-- figure: Japan's index falls from 6.8 in 1966 to 0.5 in 1979, then climbs to 2.9 in 2011. Taiwan's falls from about 2.5 in 1980 to 0.9 in 2011. -->
#
# **Paper's inputs.** Its Table 1. From 1980 one index rises while the other falls.

# %%
japan, taiwan = indices["japan"], indices["taiwan"]
early_catch = round(catch.loc[1966:1979].mean(), -3)
Markdown(
    f"From 1980 to 2011 Japan's index rises {japan[2011] / japan[1980]:.1f}-fold, while "
    f"Taiwan's falls by {1 - taiwan[2011] / taiwan[1980]:.0%}. Before that, Japan's falls "
    f"by {1 - japan[1979] / japan[1966]:.0%} in 1966–79, on catches that average only "
    f"{early_catch:,.0f} t."
)

# %% [markdown]
# They cannot both be proportional to the same stock. The paper itself notes that Japan's fleet turned
# from albacore to other tunas by 1972, which would lower its CPUE with no change in the stock. Keep
# that in mind, because the model knows nothing of it.
#
# ### What we have to assume
#
# The paper gives growth, weight, maturity and natural mortality. It leaves out the settings below.
# We chose each for the reason given, and none to match the paper's answer.
#
# | Left out | Our assumption | Why |
# |---|---|---|
# | Selectivity below age 8, and its changes by fleet and year | One dome for both fleets and all years, full at ages 5–6 | The paper says it is domed, and gives 0.583 for old fish. Longlines take few small fish |
# | Steepness, $h$ | 0.75 | The middle of the range that we try, 0.6–0.9 |
# | Spread of recruitment, $\sigma_R$ | 0.4 | The middle of 0.2–0.6 |
# | Its autocorrelation, $\rho$ | 0.5 | The middle of 0.2–0.8 |
# | The weight of each index | Estimated from how well it is fitted | It needs no number from us |
# | When in the year an index is measured | It follows the year's mean numbers | Longliners fish all year |
#
# Each term is explained where the model first needs it. *Selectivity* $s_a$ is the share of the full
# fishing mortality that falls on age $a$.

# %%
stock = chang2012.stock()
stock.summary().round(2)

# %% [markdown]
# ## From one cohort to a stock
#
# The production models of [chapter 3](cpue_and_production.ipynb) treat the stock as one lump of
# biomass. But albacore are caught from age 2 or 3 and spawn from age 5, so today's catch changes the
# number of spawners years later. An *age-structured production model* (ASPM) keeps track of ages
# inside, while asking for no more data than a production model does.
#
# ### One cohort
#
# A *cohort*, the fish born in one year, dies at the rate $Z_a = M + s_a F$:
#
# $$N_{y+1,a+1} = N_{y,a} \, e^{-Z_{y,a}}.$$
#
# The last age is a *plus group*, which holds all older fish. With no fishing it has
# $1 / (1 - e^{-M})$ times as many as reach it each year.

# %%
M, s = stock.natural_mortality, stock.selectivity["longline"]
W = stock.weight / 1000  # tonnes

def cohort(F):
    Z = M + s * F
    alive = np.exp(Z - Z.cumsum())  # survival through all the earlier ages
    alive[-1] /= 1 - np.exp(-Z[-1])
    return alive

# %%
for F, shift in ((0, -0.2), (0.3, 0.2)):
    plt.bar(stock.ages + shift, 1000 * W * cohort(F), width=0.4, label=f"$F$ = {F}")
plt.xlabel("Age (years; 13 is the plus group)")
plt.gca().set(ylabel="Biomass per recruit (kg)", xticks=stock.ages)
plt.legend();

# %% [markdown]
# <!-- figure: Biomass per recruit by age. Unfished, it peaks at age 5, and the plus group is larger still. With F of 0.3 the older ages shrink to a small fraction. -->
#
# **Paper's inputs,** with our selectivity. An unfished cohort is heaviest at age 5, just as it
# matures. Fishing barely touches the young, but removes most of the spawners.
#
# ### Taking the catch
#
# We know each year's catch but not its $F$. Baranov's catch equation links the two, and we solve it
# for $F$:
#
# $$C_y = \sum_a W_a N_{y,a} \frac{s_a F_y}{Z_{y,a}} \left(1 - e^{-Z_{y,a}}\right).$$

# %%
def f_for(tonnes, N):
    def excess(F):
        Z = M + s * F
        return np.sum(W * N * s * F / Z * (1 - np.exp(-Z))) - tonnes
    return brentq(excess, 0, 5)

# %% [markdown]
# ### Closing the circle
#
# The spawning biomass (SSB) is $S_y = \sum_a m_a W_a N_{y,a}$, where $m_a$ is the fraction mature. It
# gives next year's *recruits*, the fish of age 1, by the Beverton-Holt curve:
#
# $$R_{y+1} = \frac{\alpha S_y}{\beta + S_y}, \qquad
#   \alpha = \frac{4 h R_0}{5h - 1}, \quad \beta = \frac{S_0 (1 - h)}{5h - 1}.$$
#
# $R_0$ and $S_0$ are the unfished recruitment and SSB. *Steepness* $h$ is the fraction of $R_0$ that
# remains when SSB is down to a fifth of $S_0$. Start from an unfished stock in 1950, and this is the
# whole model:

# %%
def spawners(R0, h):
    N = R0 * cohort(0)
    S0 = N @ (W * stock.maturity)
    alpha, beta = 4 * h * R0 / (5 * h - 1), S0 * (1 - h) / (5 * h - 1)
    history = []
    for tonnes in catch:
        S = N @ (W * stock.maturity)
        history.append(S)
        left = N * np.exp(-M - s * f_for(tonnes, N))
        recruits, plus_group = alpha * S / (beta + S), left[-2] + left[-1]
        N = np.array([recruits, *left[:-2], plus_group])
    return history

# %%
runs = {
    f"$R_0$ = {n} million": aspm.run_aspm(stock, catch, r0=n * 1e6, steepness=0.75)
    for n in (30, 20, 15, 13)
}
np.allclose(spawners(20e6, 0.75), runs["$R_0$ = 20 million"].trajectory["ssb"])

# %% [markdown]
# The library's `run_aspm` gives the same numbers. Once $h$ is chosen, the only unknown is $R_0$, the
# size of the stock.

# %%
plot_trajectory(runs, "depletion");

# %% [markdown]
# <!-- figure: Four curves of spawning biomass as a fraction of unfished, all starting at 1 in 1950. The largest stock ends near 0.7 and the smallest near 0.15. -->
#
# **Real substitute.** The same catches taken from stocks of four sizes. $S/S_0$ is called
# *depletion*. A large stock hardly notices the catch, and a small one nearly collapses. An index can
# tell us the size only by showing which of these shapes is right.
#
# ## The deterministic fit
#
# Each index $I$ is taken to be a constant $q$, the *catchability*, times the number of selected fish,
# with lognormal error:
#
# $$\ln I_y = \ln \Big( q \sum_a s_a \bar N_{y,a} \Big) + \text{error with standard deviation } \sigma.$$
#
# $\bar N$ is the mean number alive during the year. For any $R_0$, the best $\ln q$ is the mean gap
# between the log index and the log abundance, and the best $\sigma$ is the spread that is left. So the
# search is over $R_0$ alone. It minimises the *negative log-likelihood*, a measure of misfit in which
# each index has the weight $1/\sigma^2$.

# %%
deterministic = aspm.fit_aspm(stock, catch, indices, steepness=0.75, index_units="numbers")
deterministic.summary().map(lambda x: f"{round(x, -3):,.0f}" if x > 1000 else f"{x:.2f}")

# %% [markdown]
# Biomass and MSY are in tonnes, `ssb0` is $S_0$, and the ratios are for 2011. `b_over_k` is the
# *exploitable biomass* $B$, the part that the gear selects, over its unfished level $B_0$; the paper
# calls it B/K. `nll` is the negative log-likelihood. The MSY reference points come from the stock's equilibrium, as in the [primer](primer.ipynb).
#
# ## The stochastic fit
#
# Real recruitment scatters about its curve, and good years tend to come together. The paper therefore
# multiplies each year's recruits by $e^{\epsilon_y}$, where the *recruitment deviation* is
#
# $$\epsilon_y = \rho \, \epsilon_{y-1} + \eta_y, \qquad
#   \eta_y \sim \text{Normal}\big(0, \; \sigma_R^2 (1 - \rho^2)\big).$$
#
# Here $\sigma_R$ is the deviations' standard deviation, and the *autocorrelation* $\rho$ is the share
# of one year's deviation that carries into the next.
#
# We estimate all 62 deviations along with $R_0$. A penalty of $\eta_y^2$ over twice its variance is
# added to the misfit for each year, so a deviation has to earn its place. We call this the **free fit**,
# because nothing holds the stock's size.

# %%
free = aspm.fit_aspm(
    stock, catch, indices, steepness=0.75, sigma_r=0.4, rho=0.5, index_units="numbers"
)
plot_index_fit({"Stochastic": free, "Deterministic": deterministic});

# %% [markdown]
# <!-- figure: Two panels. The stochastic model follows only part of Japan's steep early fall, and neither model its late rise. Both follow Taiwan's decline, and the stochastic one follows its bumps too. -->
#
# **Real substitute** catches, with the paper's indices. Both models side with Taiwan. The stochastic
# one uses its deviations to follow that index closely, and after 2000 it moves against Japan's.
# Counterpart of the paper's Figure 2.

# %%
now, sigma = free.trajectory.loc[2011], free.sigma
agreeing = (free.starts.nll < free.nll + 0.01).sum()
Markdown(
    f"The search starts from {len(free.starts)} places, and {agreeing} of them reach this "
    f"fit. Its $\\sigma$ is {sigma.taiwan:.2f} for Taiwan and {sigma.japan:.2f} for Japan, "
    f"so a Taiwanese point counts {(sigma.japan / sigma.taiwan) ** 2:.0f} times as much. "
    f"**MSY is {round(free.msy, -2):,.0f} t, SSB is {now.ssb_over_ssbmsy:.2f} of "
    f"$S_\\text{{MSY}}$, and $F$ is {now.f_over_fmsy:.1f} times $F_\\text{{MSY}}$.** "
    "The paper has 44,383 t, 2.03 and 0.535."
)

# %% [markdown]
# That is the opposite of the paper's conclusion. Before we make anything of it, we should ask whether
# our fit deserves to be believed.
#
# ## Testing the fit
#
# ### What fixes the stock's size?
#
# A *likelihood profile* holds $S_0$ at one value after another, refits everything else, and shows how
# much worse each source of information is fitted.

# %%
profile = aspm.profile(free, ssb0=np.geomspace(230_000, 1_200_000, 11))
ax = plot_profile(profile)
paper_size = free.ssb0 * paper["msy"] / free.msy  # MSY is proportional to size
ax.axvline(paper_size / 1000, color="black", linewidth=1, label="The paper's MSY")
ax.set_ylim(0, 10.5)
ax.legend(loc="upper left", ncols=2);

# %% [markdown]
# <!-- figure: The total misfit is lowest at about 320,000 t and rises slowly to the right. Taiwan's curve rises with size, the recruitment penalty rises at small sizes, and Japan's is almost flat. -->
#
# **Real substitute.** Sizes whose total is under the grey line, at 1.92, form a rough 95% interval.
# Taiwan's index asks for the smallest stock possible. What resists is not Japan's index, which hardly
# has a say, but our own penalty on recruitment: a smaller stock could have supplied the catches only
# with a long run of good years.
#
# ### Are the residuals random, and can the model predict?
#
# A *runs test* counts the stretches in which an index stays on one side of the fit. Too few, and so a
# small $p$, means a trend that the model has missed. A *hindcast* hides the last years of the indices,
# refits, and predicts each hidden value a year ahead. The *mean absolute scaled error* (MASE) compares
# that with simply repeating the year before: below 1, the model has skill.

# %%
checks = aspm.runs_test(free).assign(mase=aspm.hindcast(free, peels=5).mase)
checks.round({"expected": 1, "p": 3, "mase": 1})

# %% [markdown]
# Japan's residuals are far from random, and Taiwan's are borderline. For both, last year's value is a
# better forecast than the model's.
#
# ### Does the answer hold still?
#
# A *retrospective analysis* peels off one year of data after another and refits. *Mohn's rho* (no
# relation of $\rho$ above) is the mean relative difference between each peel's last estimate and the full fit's for that year.

# %%
peels = aspm.retrospective(free, peels=5)
plot_retrospective(peels).set_title(f"Mohn's rho = {peels.mohns_rho['ssb']:.2f}");

# %% [markdown]
# <!-- figure: Spawning biomass since 1991 from the full fit and five shorter ones. Each shorter fit ends below the full one. -->
#
# **Real substitute.** Every peel ends below the full fit, by about a quarter on average. New data keep
# showing that the stock was larger than the model had thought.
#
# The free fit converges cleanly and still does badly on these tests. It is no ground for saying that
# the paper's stock was really overfished.
#
# ## Holding the fit at the paper's MSY
#
# Perhaps we differ from the paper only in the stock's size. MSY is proportional to $R_0$, so we can
# hold $R_0$ where MSY is exactly the paper's, and see which of its other numbers follow. These fits
# are **calibrated**: their MSY agrees because we made it agree.

# %%
r0 = free.r0 * paper["msy"] / free.msy
fits = {
    "Free": free,
    "Held": chang2012.refit(r0=r0),  # refit repeats the free fit, with the changes named
    "Held, deterministic": chang2012.refit(r0=r0, sigma_r=0, rho=0),
}

# %%
table = pd.DataFrame({name: chang2012.headline(fit) for name, fit in fits.items()}).T
rounding = {"msy": -2, "b_over_k": 2, "ssb_over_ssbmsy": 2, "f_over_fmsy": 2}
table = table.round(rounding)
table.loc["Paper"] = pd.Series(dict(paper))
table.astype({"msy": int, "lowest_year": int})

# %% [markdown]
# The ratios are for 2011, and `lowest_year` is the year in which $B/B_0$ is least.

# %%
ratios = ("b_over_k", "ssb_over_ssbmsy", "f_over_fmsy")
marks = {key: pd.Series({2011: paper[key]}) for key in ratios}
marks["catch_over_msy"] = pd.Series({2008: paper["catch_2008"] / paper["msy"]})
plot_trajectories(fits, published=marks);

# %% [markdown]
# <!-- figure: Four panels by year for three fits. The free fit ends depleted and overfished. The held stochastic fit ends near the MSY level. The held deterministic fit ends at the paper's spawning biomass. None reaches the paper's exploitable biomass of 0.98. -->
#
# **Calibrated,** except for the free fit. Counterparts of the paper's Figures 4 to 7. Grey lines mark
# the MSY levels, and the paper's threshold of 0.2 for $B/B_0$.

# %%
held = fits["Held"]
Markdown(
    f"Holding the size raises the negative log-likelihood by {held.nll - free.nll:.1f}: "
    "outside the 95% interval, but not by much for an MSY that is "
    f"{held.msy / free.msy - 1:.0%} larger. The data fix the size only loosely."
)

# %% [markdown]
# Size is not the whole difference. The stochastic model still follows Taiwan's index down, now by
# means of weak year classes. With the deviations switched off, SSB comes near the paper's 2.03.
# None of the three has $B/B_0$ near 0.98 in 2011, or its lowest point in 1979.
#
# That year is a clue. It is the low point of Japan's index, and the paper's account of the biomass, a
# sharp fall from 1968 and a late rise, reads like that index. We infer that the paper's fit leaned on
# Japan more than ours does, but its text does not say.

# %%
leaning = chang2012.headline(chang2012.refit(indices=japan, r0=r0))
Markdown(
    "Held at the paper's MSY and fitted to Japan's index alone, the stochastic model ends "
    f"with $B/B_0$ at {leaning['b_over_k']:.1f} and $S/S_\\text{{MSY}}$ at "
    f"{leaning['ssb_over_ssbmsy']:.1f}. That is nearer, but its lowest point comes in "
    f"{leaning['lowest_year']}."
)

# %% [markdown]
# ### MSY by year
#
# MSY depends on the ages that are caught. The paper changes selectivity in blocks of years, and so its
# MSY moves between 43,518 and 44,842 t. It does not give the blocks. To see the effect, we invent one in
# which the fleets take fish a year older.

# %%
older = [0, *s[:-1]]
blocks = {"longline": {1980: older, 1994: s}}
shifted = aspm.run_aspm(stock, catch, r0=r0, steepness=0.75, selectivity_blocks=blocks)
ax = plot_trajectory({"One selectivity": held, "A year older in 1980–93": shifted}, "msy")
span = paper["msy_least"], paper["msy_greatest"]
ax.axhspan(*span, color=COLOURS["published"], alpha=0.15, label="The paper's range")
ax.set_ylim(40_000, 50_000)
ax.legend();

# %% [markdown]
# <!-- figure: MSY is a flat line at 44,383 t, and steps up to about 47,300 t in 1980 to 1993 when older fish are selected. -->
#
# **Calibrated,** with an invented block. Letting fish grow a year longer raises MSY by more than the
# paper's whole range, so its blocks probably differ only slightly. Counterpart of the paper's Figure 3.
#
# ## From the fit to advice
#
# ### Uncertainty
#
# A *bootstrap* makes new indices by redrawing the fit's residuals, and refits to each. The penalty on
# recruitment is redrawn too, so that year classes that no index has seen yet stay uncertain. The call is
# `aspm.bootstrap(fit, 200, seed=1)`; we fetch the results that the ledger also uses. Each refit is a
# *replicate*.

# %%
replicates = {case: chang2012.bootstrapped(case) for case in chang2012.CASES}
figure, panels = plt.subplots(1, 2, figsize=(7, 3.8))
for ax, case in zip(panels, ("free", "held"), strict=True):
    red = replicates[case].quadrants()["red"]
    plot_kobe(replicates[case], ax)
    ax.set_title(f"{case.title()}: {red:.0%} in the red")
    ax.set(xlim=(0, 5.5), ylim=panels[0].get_ylim())

# %% [markdown]
# <!-- figure: Two Kobe plots. The free fit's path runs from the green quadrant deep into the red. The held fit's path ends at the border of green and yellow. Grey bootstrap points surround each end. -->
#
# **Real substitute** on the left, and **calibrated** on the right. In a *Kobe plot* a stock left of the
# upright line is *overfished*, and one above the level line is subject to *overfishing*. Green is
# neither, and red is both.
#
# ### Projections and risk
#
# Now carry every replicate forward under a constant catch, with new random recruitment whose mean lies
# on the curve. We take *risk* to be the share of runs with SSB below $S_\text{MSY}$ in 2016, five years
# on. That is our reading of the paper's "risk endurance", which it does not define exactly.

# %%
limits = np.arange(34_000, 48_001, 2_000)
future = aspm.project_catches(replicates["held"], limits, years=10, seed=1)
plot_projection(future, fraction=0.4);

# %% [markdown]
# <!-- figure: Eight projected lines of spawning biomass from 2012 to 2021, one for each catch. The line for 42,000 t stays close to the MSY level; smaller catches rise above it and larger ones fall below. -->
#
# **Calibrated.** The held fit. At each catch, 40% of the runs lie below the line, so a line that touches
# the MSY level has a risk of 40% in that year. Counterpart of the paper's Figure 8.
#
# Managers get the same runs as a *Kobe II strategy matrix*, with a probability for each catch and year.

# %%
plot_kobe_matrix(future, "overfished");

# %% [markdown]
# <!-- figure: A table of risks, shaded from green to red, for catches of 34,000 to 48,000 t and the years 2012 to 2021. Risk rises with the catch. -->
#
# **Calibrated.** The held fit again. The first column is the same for every catch, because SSB is
# counted at the start of the year, before any limit has acted.
#
# Here is the paper's advice under all three fits. The deterministic one is given the same future
# recruitment as the others.

# %%
advice = {"Paper": [paper["risk_40000"], paper["risk_42000"], paper["catch_at_40_percent"]]}
for case, each in replicates.items():
    both = aspm.project_catches(each, [40_000, 42_000], sigma_r=0.4, seed=1)
    limit = aspm.catch_for_risk(each, 0.4, year=2016, sigma_r=0.4, seed=1)
    advice[case.capitalize()] = [*both.kobe_matrix("overfished")[2016], round(limit, -3)]
columns = ["Risk at 40,000 t", "Risk at 42,000 t", "Catch for a 40% risk (t)"]
pd.DataFrame(advice, index=columns).T.round(2).astype({columns[-1]: int})

# %% [markdown]
# The held fit lands on the paper's 42,000 t. **Do not take that as a reproduction.** We set its MSY, and
# its stock happens to start near $S_\text{MSY}$. Fish such a stock a little below MSY and the risk is
# bound to be a little under a half. The exact hit is luck, too: with 200 replicates, another seed moves the
# answer by a few thousand tonnes.
#
# The one fit that starts at twice $S_\text{MSY}$, as the paper's does, runs no risk at all
# in five years. So one of the three has the paper's status and another its advice, but none has both.
# Both could hold if the paper's bootstrap was far wider than that of a stock whose size we hold fixed, or
# if its risk means something else.
#
# ## Does it reproduce?

# %%
show_ledger("chang2012")

# %% [markdown]
# Not from what the paper prints. The free fit, marked `substitute`, differs on MSY, status and risk. The
# `calibrated` rows show what follows once MSY is given, and are no evidence for that MSY. The paper's
# account of the catches, in its introduction, mostly agrees with IOTC's later records.
#
# A difference does not show that the paper is wrong: it omits too much for anyone to rerun it. The
# [errata](reference/errata.md) list what is missing.
#
# Could the revised catches be the cause? We repeated the three fits on the release nearest to the
# paper's, which has its 44,400 t in 2008. It ends in 2010, so we used that year's catch for 2011 too.

# %%
older_release = datasets.derived("chang2012", "older_catch_fits").set_index("case")
older_release.index = older_release.index.str.capitalize().rename(None)
older_release.round(rounding).astype({"msy": int})

# %% [markdown]
# MSY and SSB hardly move. The larger last catch raises $F$, and brings the held deterministic fit to
# within about 7% of the paper's 0.535.
#
# ## Going further
#
# ### Which assumptions matter?
#
# We change each assumption in turn, and repeat that under four ways of weighting the indices. Equal
# weights means $\sigma = 0.2$ for both.

# %%
grid = chang2012.sensitivity()
ax = plot_kobe_points(grid)
ax.plot(paper["ssb_over_ssbmsy"], paper["f_over_fmsy"], **STAR, label="Paper")
ax.legend();

# %% [markdown]
# <!-- figure: A Kobe plot of 40 fits along one curve. All fits to Japan alone are in the green quadrant, with the paper's estimate among them. All fits to Taiwan alone, or with estimated weights, are in the red. With equal weights, all but one are in the red, nearer to the centre. -->
#
# **Real substitute.** Status in 2011 from 40 free fits: as assumed, and with other steepness,
# recruitment or selectivity. The choice of index decides the colour. The paper's estimate lies among the
# fits to Japan alone, between the two furthest to the right.

# %%
shown = grid[["msy", "b_over_k", "ssb_over_ssbmsy"]].round(rounding | {"msy": -3})
shown.astype({"msy": int}).groupby("indices", sort=False).agg(["min", "max"])

# %%
usual, warned = grid["msy"].between(25_000, 32_000), grid[grid["warning"] != ""]
Markdown(
    f"MSY is between 25,000 and 32,000 t in {usual.sum()} of the {len(grid)} fits. The "
    f"{len(warned)} highest estimates are the fits on either side of the paper's star, to "
    "Japan alone with little or no recruitment variation. They came with a warning: "
    f"*{warned['warning'].iloc[0]}*"
)

# %% [markdown]
# So two conflicting indices can say something. The stock was large enough to supply sixty years of
# catches, which puts a floor under MSY, and most fits lie not far above that floor. They cannot say
# whether the stock was healthy in 2011. A fit to both is not an average of two noisy views of one truth:
# at least one index is wrong, and the weights choose which. The bootstrap of any one fit hides that
# choice. Honest advice shows each index as a separate case, and then asks which fleet's CPUE is more
# likely to track the fish.
#
# ### What later assessments found
#
# | Assessed in | Status in | $S/S_\text{MSY}$ (80% interval) | $F/F_\text{MSY}$ (80% interval) | MSY (t) | Source |
# |---|---|---|---|---|---|
# | 2012 | 2011 | 2.03 | 0.535 | 44,383 | [Chang et al. (2012)](reference/bibliography.md) |
# | 2016 | 2011 | 1.67 | 0.649 | | RAM Legacy database |
# | 2016 | 2014 | 1.80 (1.38–2.23) | 0.85 (0.57–1.12) | 38,800 | IOTC executive summary, December 2017 |
# | 2019 | 2017 | 1.281 (0.574–2.071) | 1.346 (0.588–2.171) | | FAO FIRMS fact sheet |
#
# On the state of the stock in 2011, the 2016 assessment is much nearer to the paper than to our free fit.
# On what the stock can yield it is more cautious: both of the paper's catch limits are above its MSY. By
# 2019 the best estimate was that overfishing had begun, with an interval that spans both sides of the line.
#
# ## Explore
#
# Choose the largest catch limit that keeps the risk in 2016 under 40% for the held fit. **What does that limit do if
# the free fit is right?** Then find a limit that meets that test under all three, and what it would cost if the
# deterministic one were right. The two held fits are calibrated.

# %%
explore_catch_limit(replicates, np.arange(0, 60_001, 2_000), year=2016, sigma_r=0.4, seed=1)

# %% [markdown]
# ## Summary
#
# - An ASPM takes known catches from an age-structured stock, and asks what size of stock makes the
#   indices most likely.
# - Recruitment deviations let it follow an index closely, whether or not that index is right.
# - Convergence is not trust. Profiles, runs tests, hindcasts and peels test a fit.
# - A bootstrap shows noise in the data. Here the choice of index matters more than the noise.
# - The paper prints too little to be rerun, and our free fit disagrees with it. Held at its MSY, one fit gives its SSB and
#   another its advice, but none gives both.
#
# [Chapter 5](harvest_strategies.ipynb) looks for rules that do better than a constant catch.
#
# ## Exercises
#
# :::{exercise}
# :label: ex-aspm-mortality
# Natural mortality is an assumption too. Repeat the deterministic fit with $M$ = 0.2 and 0.4. Which changes
# more, the size of the stock or its MSY?
# :::

# %% [markdown]
# :::{solution-start} ex-aspm-mortality
# :class: dropdown
# :::

# %%
by_m = {}
for m in (0.2, 0.3, 0.4):
    fit = chang2012.refit(stock=replace(stock, natural_mortality=m), sigma_r=0, rho=0)
    by_m[f"M = {m}"] = {"ssb0": fit.ssb0, "msy": fit.msy}
pd.DataFrame(by_m).round(-3).astype(int)

# %% [markdown]
# The size changes far more. A small stock that turns over quickly and a large one that turns over slowly
# can supply the same catches.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-aspm-targeting
# Japan's fleet changed its target in the years of that index's steep fall. Drop the index before 1980, and
# fit the deterministic model to what is left of it alone. What does the library tell you, and why?
# :::

# %% [markdown]
# :::{solution-start} ex-aspm-targeting
# :class: dropdown
# :::

# %%
with warnings.catch_warnings(action="ignore"):  # the warning is kept in the fit's notes
    late = chang2012.refit(indices=japan.loc[1980:], sigma_r=0, rho=0)
Markdown(f"`converged` is {late.converged}. *{late.notes[0]}*")

# %% [markdown]
# That index rises while the catches rise. No stock of finite size does that without help from recruitment,
# so the best fit is a stock too large to feel the fishery at all.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-aspm-block
# The ordinary bootstrap assumes that residuals are independent, and the runs test says that they are not.
# Bootstrap the deterministic fit with `block=1`, and then with `block=8`, which redraws eight years at a
# time. What happens to the interval for MSY?
# :::

# %% [markdown]
# :::{solution-start} ex-aspm-block
# :class: dropdown
# :::

# %%
by_block = {}
with warnings.catch_warnings(action="ignore"):  # a few replicates run to the bound on size
    for n in (1, 8):
        refits = aspm.bootstrap(deterministic, 300, block=n, seed=1)
        by_block[f"block={n}"] = refits.summary().loc["msy"]
pd.DataFrame(by_block).T.round(-2).astype(int)

# %% [markdown]
# The 80% interval widens, mostly upwards. Errors that last for years look like trends, and trends are what
# the model reads the stock's size from.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-aspm-simulate
# Is the method at fault, or the data? Make a stock with the paper's MSY and no recruitment deviations, and
# give it one honest index from 1966, with $\sigma$ = 0.2. Fit ten such indices. How near is MSY?
# :::

# %% [markdown]
# :::{solution-start} ex-aspm-simulate
# :class: dropdown
# :::

# %%
truth = aspm.run_aspm(stock, catch, r0=r0, steepness=0.75)
biomass = truth.trajectory["exploitable_biomass"].loc[1966:]
noise = np.random.default_rng(1).lognormal(0, 0.2, (10, len(biomass)))
with warnings.catch_warnings(action="ignore"):  # some indices set no upper limit on size
    found = [aspm.fit_aspm(stock, catch, biomass * errors).msy for errors in noise]
low, middle, high = np.quantile(found, [0, 0.5, 1]) / truth.msy
Markdown(
    f"The simulated fits give {low:.1f} to {high:.1f} times the true MSY, with a median "
    f"of {middle:.1f}."
)

# %% [markdown]
# The method finds about the right answer, so the trouble lies in the real indices, or in our assumptions.
# Its larger errors are upwards: a big stock and a very big one feel the catches almost equally little.

# %% [markdown]
# :::{solution-end}
# :::
