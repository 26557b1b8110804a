# %% [markdown]
# # Your own data
#
# **You have a spreadsheet. What can it tell you about your stock?** Choose a route by what is in it.
#
# | You have | You get | Route |
# |---|---|---|
# | Lengths, measured through a year or more | Growth, mortality and reference points | [1](#route-1-lengths) |
# | A logbook of catch and effort | An index of abundance | [2](#route-2-a-logbook) |
# | Yearly catches and an index | Stock status and a Kobe matrix | [3](#route-3-catch-and-index) |
#
# Download this notebook, and change a route's `path` to your own file. It can be CSV, TSV or Excel, saved
# however your computer saves it. If anything in it is unclear, the error names the row and column, and
# what to do. [Reading files](reference/files.md) has the details.
#
# :::{admonition} In this chapter
# - **You will learn** to check whether data can support a method, to run it, and to read its warnings.
# - **Read first:** the [primer](primer.ipynb). Each route links to the chapter that explains it.
# - **Time:** about 15 minutes a route.
# :::

# %% tags=["imports"]
import warnings
from pathlib import Path

from IPython.display import Markdown

from thunnus import aspm, cpue, datasets, read_table
from thunnus.biology import VonBertalanffy
from thunnus.lengths import LengthFrequency, elefan, length_status
from thunnus.plots import use_style
from thunnus.plots.aspm import plot_index_fit
from thunnus.plots.cpue import plot_index
from thunnus.plots.kobe import plot_kobe, plot_kobe_matrix
from thunnus.plots.lengths import plot_catch_curve, plot_elefan
from thunnus.population import Stock
from thunnus.production import fit_dynamic

use_style()
warnings.showwarning = lambda message, *details: print("Warning:", message)


def three_figures(value):
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.12g}"


# %% [markdown]
# Each route starts from a template file, which you can copy and fill in. **The templates are simulated**,
# and the comments on the results below are about them.
#
# ## Route 1: lengths
#
# The template, {download}`lengths.csv <../data/templates/lengths.csv>`, has a row for each length class and
# a column for each sampling date. A row for each fish works too. The methods are those of
# [chapter 1](yield_per_recruit.ipynb).

# %%
path = datasets.template("lengths.csv")  # or "my_lengths.xlsx"

# %% [markdown]
# ### Can the data support it?

# %% tags=["lengths"]
sample = LengthFrequency.read(path)
sample.summary().round()

# %% [markdown]
# Look for samples in most months, with a hundred fish or more in each, taken at random from a gear that
# holds the largest fish. Then look for peaks that move.

# %% tags=["lengths"]
fit = elefan(sample, window=5)
plot_elefan(fit);

# %% [markdown]
# <!-- figure: Restructured lengths by month. Blue bands climb from left to right, and the fitted growth curves follow them. -->
#
# **Simulated.** The blue bands are cohorts, and the black curves should follow them. If you see no bands
# that climb, stop: your lengths cannot give growth. Take a published curve instead, as shown below.
#
# ### The answer

# %% tags=["lengths"]
growths = fit.bootstrap(50, seed=1)
status = length_status(sample.pooled(), fit.growth, growth_bootstrap=growths, seed=1)
status.summary().round(2)

# %% tags=["lengths"]
plot_catch_curve(status.curve);

# %% [markdown]
# <!-- figure: A catch curve with a straight descending limb and its fitted line. -->
#
# **Simulated.** The filled points should lie on a straight line.
#
# The intervals are 80%, and cover the sampling of fish, the catch curve's scatter and doubt about $M$. The
# template's truth is $L_\infty$ = 60 cm, $K$ = 0.5, $M$ = 0.65 and $F$ = 0.55. `SPR` is the spawning
# biomass per recruit, as a fraction of its unfished value, and 0.4 is a common target. `F40%` is the $F$ that
# would meet it, and `F0.1` is a cautious $F$ for yield. An `F` above them suggests overfishing. Even with clean data, the interval for $F$ is wide, because $M$ is a guess.
#
# With a published growth curve, you need no dates, and one pooled sample will do. Give whatever else you
# know, too.

# %% tags=["pooled"]
growth = VonBertalanffy(linf=60, k=0.5)
known = length_status(
    sample.pooled(), growth, maturity_length=33, natural_mortality=0.65, seed=1
)
known.summary().loc[["Z", "F", "F40%", "SPR"]].round(2)

# %% [markdown]
# A few fish beyond $L_\infty$ are normal. $Z$ is still an eighth below the true 1.2, which makes $F$ a quarter
# too low. Much of that is because the automatic range starts among fish that the gear does not yet fully select,
# so always try a later start too. [Chapter 2](catch_curve_sensitivity.ipynb) shows other causes of bias.
#
# ### Settings and warnings
#
# | Setting | How to choose it |
# |---|---|
# | Class width | Aim for 20 to 40 classes. `sample.regroup(2)` merges them in pairs |
# | `window` | The odd number of classes that spans the youngest cohort's peak. Check that its neighbours give a similar curve |
# | `linf=`, `k=` | The candidates that ELEFAN tries. List values across the range published for your species, as in `linf=range(50, 71)`. Give `oldest_age=` if it runs to a very low $K$ |
# | `lengths=` | The catch curve's range, as in `lengths=(41, 53)`. Start just past its peak, and stop before the counts get small |
# | `maturity_length=` | Assumed to be 60% of $L_\infty$ unless you give it. SPR depends on it |
# | `natural_mortality=`, `m_sd=` | From growth, by the formula of Then et al., unless you give it. The default SD of its logarithm, 0.3, is our choice: raise it for a poorly known species |
#
# | Warning | Meaning |
# |---|---|
# | The best `linf` or `k` is at the edge of the grid | The lengths may not determine growth. Fix $L_\infty$ from another source |
# | Fish are in classes that reach or pass `linf` | A few are normal. More than one or two in a hundred means that $L_\infty$ is too small |
# | Samples have no fish | Those months add nothing. Check that they were not lost in entry |
# | The range starts on a rising limb | $Z$ will be too low. Move the start to the right |
# | Z is no more than M | Fishing is light, or $M$ or the growth curve is wrong |
# | The counts look like rates (an error) | Multiply proportions by the number of fish measured |
#
# ## Route 2: a logbook
#
# The template, {download}`logbook.csv <../data/templates/logbook.csv>`, has a row for each set, with the columns
# `year`, `month`, `area`, `effort` and `catch`. Keep the sets that caught nothing. The methods are those of
# [chapter 3](cpue_and_production.ipynb).

# %%
path = datasets.template("logbook.csv")  # or "my_logbook.csv"

# %% [markdown]
# ### Can the data support it?

# %% tags=["logbook"]
records = read_table(path)
formula = "year + area + month"
cover = cpue.coverage(records, formula)
cover.summary()

# %% tags=["logbook"]
cover.counts("area", "year")

# %% [markdown]
# Every year needs records, and the years must share some areas. Otherwise a change of ground cannot be told
# from a change in the stock. This fleet drifts south, but never wholly leaves the north.
#
# ### The answer

# %% tags=["logbook"]
model = cpue.standardize(records, formula, catch="catch", effort="effort", per=1000)
model.index[["index", "lower", "upper"]].round(1).T

# %% tags=["logbook"]
plot_index(model, ylabel="Catch per 1,000 units of effort");

# %% [markdown]
# <!-- figure: The standardised index falls steadily, with a narrow interval, while the nominal catch rate stays level. -->
#
# **Simulated.** The template's stock falls by 6% a year. The index, with its 95% interval, shows that. The plain
# mean, or *nominal* catch rate, hides it, because the fleet moved to richer ground.
#
# ### Settings and warnings
#
# | Setting | How to choose it |
# |---|---|
# | The formula | Add whatever changes catchability and has shifted over the years: area, season, vessel, gear, target. Leave out whatever is itself a sign of abundance. `cpue.compare_models` ranks formulas, and `cpue.influence` shows which terms matter |
# | `family=` | The default suits data with few zeros. With over a tenth or so, use `"negative_binomial"` for counts or `"delta_lognormal"` for weights |
# | `numeric=` | Names the columns, such as depth, that enter as straight lines. All others are factors |
# | `blank_catch=` | Say whether a blank means `"zero"` or should be left out (`"drop"`). The library will not guess |
#
# | Warning | Meaning |
# |---|---|
# | Empty cells | Some pair, such as an area in a month, was never fished. Merge levels, or drop the interaction |
# | The index is not positive | Most catches are zero. Change the family |
# | Zero effort (an error) | Such rows have no catch rate. Correct them, or remove them with `records[records.effort > 0]` |
#
# The interval assumes that sets are independent. Sets from one trip are not, so it is too narrow. No formula can
# correct for better gear or skill that the logbook does not record.
#
# ## Route 3: catch and index
#
# The template, {download}`catch_index.csv <../data/templates/catch_index.csv>`, has the columns `year`, `catch`
# (in tonnes) and `index`, which may have blanks. Beside it,
# {download}`at_age.csv <../data/templates/at_age.csv>` has `age`, `weight` (in kg), `maturity` and `selectivity`.
# The methods are those of [chapter 4](age_structured_model.ipynb).

# %%
path = datasets.template("catch_index.csv")  # or "my_stock/catch_index.csv"

# %% [markdown]
# ### Can the data support it?
#
# The catches must be complete, from all fleets, and go back to when fishing was light. The index should cover
# ten years or more, and must *respond*: fall when catches were high and, ideally, recover when they were cut.

# %% tags=["series"]
series = read_table(path).set_index("year")
catch, index = series["catch"], series["index"]
top, bottom = series[["catch", "index"]].plot(subplots=True, style=".-", legend=False)
top.set(ylabel="Catch (t)", ylim=(0, None))
bottom.set(ylabel="Index", xlabel="Year", ylim=(0, None));

# %% [markdown]
# <!-- figure: Catch rises to a plateau and is then cut. The index falls during the plateau and recovers afterwards. -->
#
# **Simulated.** This is the contrast that a model needs. If the index only ever
# falls while the catch only rises, a large slow stock and a small productive one will fit equally well.
#
# ### The answer
#
# Replace `natural_mortality` and `steepness` with values for your species.

# %% tags=["aspm"]
at_age = read_table(Path(path).with_name("at_age.csv"))
stock = Stock(
    ages=at_age["age"],
    weight=at_age["weight"],
    maturity=at_age["maturity"],
    natural_mortality=0.3,
    selectivity=at_age["selectivity"],
)
assessment = aspm.fit_aspm(stock, catch, index, steepness=0.75)
replicates = aspm.bootstrap(assessment, 200, seed=1)
replicates.summary().map(three_figures)

# %% [markdown]
# The rows are unfished spawning biomass, MSY and its spawning biomass (all in tonnes), and then the last year's
# status, where *depletion* is spawning biomass as a fraction of the unfished. These 80% intervals are very narrow, because the template was made by this same model. Yours will be
# wider, and should be wider still.

# %% tags=["aspm"]
plot_index_fit(assessment);

# %% [markdown]
# <!-- figure: The fitted index runs through the observed points, down and then up. -->
#
# **Simulated.** Check the fit before you read the status. Long runs of points on one side of the line mean that
# the model is missing something.

# %% tags=["aspm"]
plot_kobe(replicates);

# %% [markdown]
# <!-- figure: A Kobe plot whose path loops out of the green quadrant and back, with a cloud of bootstrap points around the last year. -->
#
# **Simulated.** The stock's history, and the uncertainty in its last year.

# %% tags=["aspm"]
future = aspm.project_catches(replicates, years=10, sigma_r=0.4, seed=1)
plot_kobe_matrix(future);

# %% [markdown]
# <!-- figure: A table of the chance of being in the green quadrant, by catch and year. It falls for the highest catches. -->
#
# **Simulated.** The *Kobe matrix*: for each constant catch, the chance that the stock is neither overfished nor
# undergoing overfishing. A manager chooses the risk, and reads off the catch.
#
# **With no biology at age**, use the production model of [chapter 3](cpue_and_production.ipynb). It needs only the
# first file.

# %% tags=["production"]
refits = fit_dynamic(catch, index, model="fox").bootstrap(500, seed=1)
refits.summary(level=0.8).loc[["msy", "b_over_bmsy", "f_over_fmsy"]].map(three_figures)

# %% [markdown]
# This model has one pool of biomass, $B$, so status is $B/B_\text{MSY}$ and $F/F_\text{MSY}$. Its interval for MSY
# misses the first model's: the choice of model matters more here than the noise. Its Kobe matrix follows, for
# catches of 80% to 140% of the recent mean.

# %% tags=["production"]
limits = [round(share * catch.iloc[-3:].mean()) for share in (0.8, 1, 1.2, 1.4)]
refits.kobe_matrix(limits).iloc[:, [0, 4, 9]].round(2)

# %% [markdown]
# ### Settings and warnings
#
# | Setting | How to choose it |
# |---|---|
# | $M$ and `steepness` | Take them from studies of your species or its relatives. These data cannot estimate them, and the intervals leave them out, so rerun with a low and a high value of each |
# | `sigma_r` in `fit_aspm` | Leave it at 0 unless the index has swings that catches cannot explain. Then try 0.4, with `index_sigma=0.2` |
# | `sigma_r` in `project_catches` | How much future recruitment varies. Without it, the risks are too low |
# | `index_units=` | `"numbers"` if the index counts fish |
# | `initial_depletion=` in `fit_dynamic` | A fraction, or `"estimate"`, if fishing began before your catches do |
#
# | Warning | Meaning |
# |---|---|
# | The stock's size is at a bound, or has no upper limit | The index does not respond to the catches. Do not quote MSY. See `aspm.profile` |
# | Catches could not be taken | The model's stock ran out. Check the units, the largest catches and the selectivity |
# | Different starts led to different sizes | There is more than one answer. With several indices, fit each alone |
# | Replicates found no minimum | If they are many, the data say little about the stock's size |
#
# Before anyone acts on the result, run `aspm.retrospective` and `aspm.runs_test`, and have the assessment reviewed.
#
# ## Exercises
#
# :::{exercise}
# :label: ex-own-window
# Rerun ELEFAN with windows of 3, 7 and 9 classes. Is the growth curve stable?
# :::

# %% [markdown]
# :::{solution-start} ex-own-window
# :class: dropdown
# :::

# %%
curves = {window: elefan(sample, window=window).growth for window in (3, 5, 7, 9)}
for window, curve in curves.items():
    print(f"Window {window}: linf = {curve.linf:.0f} cm, k = {curve.k:.2f}")

# %% [markdown]
# Report a spread like this beside the bootstrap's interval, which holds the window fixed.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-own-area
# Suppose that the logbook had no `area` column. What trend would you report?
# :::

# %% [markdown]
# :::{solution-start} ex-own-area
# :class: dropdown
# :::

# %%
with_area = model.index["index"]
without = cpue.standardize(records, "year + month", per=1000).index["index"]
Markdown(
    f"The last year is {without.iloc[-1] / without.iloc[0]:.0%} of the first, against "
    f"{with_area.iloc[-1] / with_area.iloc[0]:.0%} with areas. The truth is {0.94**11:.0%}."
)

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-own-steepness
# Refit route 3 with steepnesses of 0.6 and 0.9. Do the answers stay inside the bootstrap's interval?
# :::

# %% [markdown]
# :::{solution-start} ex-own-steepness
# :class: dropdown
# :::

# %%
for steepness in (0.6, 0.75, 0.9):
    refit = aspm.fit_aspm(stock, catch, index, steepness=steepness)
    print(f"Steepness {steepness}: MSY = {three_figures(refit.msy)} t")

# %% [markdown]
# They do not. The bootstrap measures noise in the index, and knows nothing of a wrong assumption.

# %% [markdown]
# :::{solution-end}
# :::

# %% [markdown]
# :::{exercise}
# :label: ex-own-gap
# Remove the year 2010 from the index, and then from the catch. Why is only one of these allowed?
# :::

# %% [markdown]
# :::{solution-start} ex-own-gap
# :class: dropdown
# :::

# %%
with_gap = aspm.fit_aspm(stock, catch, index.drop(2010))
print("Without that index, the fit converges:", with_gap.converged)
try:
    aspm.fit_aspm(stock, catch.drop(2010), index)
except ValueError as error:
    print(error)

# %% [markdown]
# A missing index is one clue fewer. A missing catch is fish that left the stock without the model knowing.

# %% [markdown]
# :::{solution-end}
# :::
