"""The paper's model 2 on a simulated logbook, against statsmodels' formula fit to every row."""

import numpy as np
import pandas as pd
import statsmodels.formula.api as smf

from harness import peak_megabytes, report, seconds
from thunnus.cpue import standardize
from thunnus.papers import huang2003

sets = huang2003.select(huang2003.add_factors(huang2003.simulated_logbook(seed=1))).records


def ours(records=sets):
    fit = standardize(records, huang2003.MODELS[2], **huang2003.COLUMNS)
    return fit, fit.index, fit.anova(1), fit.anova(3)


# Memory comes first, because the peak never falls and statsmodels' would hide ours.
ours(pd.concat([sets] * 10, ignore_index=True))
report("peak memory for model 2 on 981,420 sets", peak_megabytes(), "MB", at_most=1000)

cpue = 1000 * sets["albacore"] / sets["hooks"]
table = sets.assign(y=np.log(cpue + 0.1 * cpue.mean()))


def plain():
    return smf.ols("y ~ C(year) + C(area) * C(month) + C(sst)", table).fit()


fit, peer = ours()[0], plain()
np.testing.assert_allclose(
    [fit.aic, fit.mse, fit.r_squared], [peer.aic, peer.mse_resid, peer.rsquared], rtol=1e-9
)
np.testing.assert_allclose(fit.residuals, peer.resid, atol=1e-8)
fast, slow = seconds(ours), seconds(plain)
what = f"model 2 on 98,142 sets, with its index and ANOVA ({fast:.2f} s; statsmodels: {slow:.1f} s)"
report(what, slow / fast, "times faster", at_least=5)
