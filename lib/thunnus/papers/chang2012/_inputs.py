"""What the paper gives, and what we assume in place of what it leaves out."""

from types import MappingProxyType

import numpy as np
import pandas as pd

from thunnus import datasets
from thunnus.biology import LengthWeight, VonBertalanffy
from thunnus.population import Stock

TEXT = datasets.published("chang2012", "text").set_index("key")
PUBLISHED = MappingProxyType(TEXT["value"].to_dict())
"""The numbers in the paper's text, by key."""

LAST_YEAR = 2011
RISK_YEAR = LAST_YEAR + 5
"""The year in which we judge the paper's five-year risks."""

ASSUMED = MappingProxyType({"steepness": 0.75, "sigma_r": 0.4, "rho": 0.5})
"""Our recruitment settings, each the middle of the range that ``sensitivity`` tries."""

_AGES = np.arange(1, int(PUBLISHED["oldest_age"]) + 1)
_DOME = (0.02, 0.1, 0.35, 0.7, 1, 1, 0.8)
"""Our selectivity at ages 1-7. The paper's 0.583 holds from age 8."""


def stock() -> Stock:
    """The paper's albacore, with our dome-shaped selectivity for both fleets in all years."""
    growth = VonBertalanffy(PUBLISHED["linf"], PUBLISHED["k"], PUBLISHED["t0"])
    body = LengthWeight(PUBLISHED["weight_a"], PUBLISHED["weight_b"])
    old = [PUBLISHED["old_selectivity"]] * (len(_AGES) - len(_DOME))
    return Stock(
        ages=_AGES,
        weight=body.weight(growth.length(_AGES)),
        maturity=np.select([_AGES < 5, _AGES == 5], [0, 0.5], 1),
        natural_mortality=PUBLISHED["natural_mortality"],
        selectivity={"longline": [*_DOME, *old]},
    )


def indices() -> pd.DataFrame:
    """The paper's Table 1: Japan's and Taiwan's standardised catch, in fish per 1,000 hooks."""
    return datasets.published("chang2012", "table1").set_index("year")


def catch() -> pd.Series:
    """Total catch in tonnes, 1950-2011, from a later IOTC release than the paper's."""
    return datasets.albacore_catch().loc[:LAST_YEAR]
