# %% [markdown]
# # The ledger
#
# Every result that the five papers print has a row here, beside ours. The library computes the rows
# afresh for each build, and a test fails if a verdict changes.

# %%
from thunnus.papers import ledger, show_ledger, tally

tally(ledger(), by="paper")

# %% [markdown]
# These counts are no score. A table of 441 cells counts 441 times, one slip can move a whole table, and a
# result with two readings has two rows. An explained difference is as useful as a match. The
# [errata](errata.md) list the slips themselves.
#
# ## How to read a row
#
# The **basis** says what went into our number.
#
# | Basis | Meaning |
# |---|---|
# | stated | The paper's own inputs and method |
# | amended | The same, after a change that the note names |
# | substitute | Other real data stand in for data that were not published |
# | calibrated | The published value was used to set an unknown, so agreement is no evidence. The tallies count it apart |
#
# The **tolerance** comes from a rule, and is never set row by row.
#
# | Kind of result | Tolerance |
# |---|---|
# | Arithmetic | Half the last printed digit, plus the computed effect of rounding in the printed inputs |
# | Monte Carlo, or with a calibrated input | 5% |
# | From substitute data | 10% |
# | A probability, proportion or CV | 0.05 |
# | A percentage error | 5 points |
# | A claim in words | It holds or it does not; the row says how we read it. In `ledger()`, yes is 1 and no is 0 |
#
# The **verdict** is `agrees` if the two values are within the tolerance, `differs` if they are not, and
# `not checkable` if nothing available can test the result. Results on data that we simulated in place of
# a paper's own never enter. Open a table below to see its rows and their numbered notes.
#
# ## Lin et al. 2011
#
# [Chapter 1](../yield_per_recruit.ipynb): yield per recruit of bigeye tuna.

# %%
show_ledger("lin2011")

# %% [markdown]
# ## Shih 2013
#
# [Chapter 2](../catch_curve_sensitivity.ipynb): a simulation test of the catch curve.

# %%
show_ledger("shih2013")

# %% [markdown]
# ## Huang et al. 2003
#
# [Chapter 3](../cpue_and_production.ipynb): an abundance index and production models for albacore.

# %%
show_ledger("huang2003")

# %% [markdown]
# ## Chang et al. 2012
#
# [Chapter 4](../age_structured_model.ipynb): an age-structured production model for albacore.

# %%
show_ledger("chang2012")

# %% [markdown]
# ## Tong et al. 2013
#
# [Chapter 5](../harvest_strategies.ipynb): harvest strategies for bigeye tuna.

# %%
show_ledger("tong2013")
