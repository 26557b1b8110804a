"""Simulate the template files. Their truths are stated in the chapter "Your own data"."""

from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from thunnus.aspm import run_aspm
from thunnus.biology import LengthWeight, VonBertalanffy, logistic
from thunnus.cpue import simulate_logbook
from thunnus.lengths import LengthModel
from thunnus.population import Stock, msy

HERE = Path(__file__).parent


def lengths() -> pd.DataFrame:
    """A year of monthly samples: L-infinity 60 cm, K 0.5, M 0.65 and F 0.55."""
    selectivity = np.array([0.05, 0.6, *[1] * 8])
    model = LengthModel(
        VonBertalanffy(60, 0.5), range(10), 0.65 + 0.55 * selectivity, selectivity, 2
    )
    counts = model.sample(300, 2, last_year=2024, seed=1).counts
    counts.columns = counts.columns.strftime("%Y-%m-%d")
    return counts.astype(int).rename_axis("mid_length").reset_index()


def logbook() -> pd.DataFrame:
    """The stock falls by 6% a year, while the fleet moves to the richer of its grounds."""
    richness = {"north": 0.6, "middle": 1.0, "south": 2.0}
    cells = product(range(2013, 2025), range(1, 13), richness)
    strata = pd.DataFrame(cells, columns=["year", "month", "area"])
    elapsed, rich = strata["year"] - 2013, strata["area"].map(richness)
    strata["share"] = rich ** (0.3 * elapsed - 1.5)
    strata["catch"] = 8 * 0.94**elapsed * rich * (1 + 0.3 * np.cos(strata["month"] * np.pi / 6))
    sets = simulate_logbook(strata, "catch", 2000, seed=1).rename(columns={"hooks": "effort"})
    return sets[["year", "month", "area", "effort", "catch"]].sort_values(["year", "month", "area"])


def at_age() -> pd.DataFrame:
    """The biology of the stock in ``catch_index``."""
    ages = np.arange(1, 13)
    weight = LengthWeight(2e-5, 3).weight(VonBertalanffy(110, 0.25).length(ages))
    schedules = {"maturity": logistic(ages, 4, 2), "selectivity": logistic(ages, 3, 2)}
    return pd.DataFrame({"age": ages, "weight": weight, **schedules}).round(3)


def catch_index() -> pd.DataFrame:
    """A fishery's whole history: R0 one million, M 0.3, steepness 0.75, and a noisy index."""
    table, years = at_age(), pd.RangeIndex(1990, 2025, name="year")
    stock = Stock(table["age"], table["weight"], table["maturity"], 0.3, table["selectivity"])
    share = np.interp(years, [1990, 2002, 2008, 2013, 2024], [0.1, 1.6, 1.6, 0.6, 0.85])
    catch = pd.Series(share * msy(stock, steepness=0.75, r0=1e6).catch, years)
    biomass = run_aspm(stock, catch.round(), r0=1e6, steepness=0.75).trajectory[
        "exploitable_biomass"
    ]
    index = biomass / biomass.mean() * np.random.default_rng(1).lognormal(0, 0.15, len(years))
    return pd.DataFrame(
        {"catch": catch.round().astype(int), "index": index.loc[1996:].round(2)}
    ).reset_index()


if __name__ == "__main__":
    for make in (lengths, logbook, at_age, catch_index):
        make().to_csv(HERE / f"{make.__name__}.csv", index=False, lineterminator="\n")
