"""The paper's six models, and our stand-ins for the areas and targeting rule that it omits."""

from typing import Any

import numpy as np
import pandas as pd

from thunnus import cpue, datasets

YEARS = range(1979, 1999)
SPECIES = ["albacore", "bigeye", "yellowfin"]

COLUMNS: dict[str, Any] = {"catch": "albacore", "effort": "hooks", "per": 1000}
"""The arguments of ``standardize`` that make CPUE albacore per 1,000 hooks."""

AREAS: dict[Any, tuple[int, int, int, int]] = {
    1: (-15, 30, 20, 150),
    2: (-50, -15, 20, 45),
    3: (-25, -15, 45, 75),
    4: (-25, -15, 75, 150),
    5: (-50, -25, 45, 65),
    6: (-50, -25, 65, 90),
    7: (-50, -25, 90, 150),
}
"""Our own areas, as (south, north, west, east). As in the paper, 5-7 are the albacore grounds."""

MODELS = {
    1: "year + area + month + area:month",
    2: "year + area + month + sst + area:month",
    3: "year + region + month + sst + region:month",
    4: "year + area + season + sst + area:season",
    5: "year + region + season + sst + region:season",
    6: "year + region + season + sst_band + region:season + season:sst_band",
}
"""Table 1. A region is one of the four coarser areas."""

_REGIONS = {1: 1, 2: 2, 3: 3, 4: 3, 5: 4, 6: 4, 7: 4}


def add_factors(records: pd.DataFrame) -> pd.DataFrame:
    """Add the columns of Table 1 to records that have ``month``, ``lat`` and ``lon``.

    ``sst_c`` is the climatological temperature, ``sst`` is that to the nearest degree, and
    ``sst_band`` is the lower edge of its class in model 6.
    """
    temperature = cpue.join_grid(records, datasets.sst_climatology(), "sst_c", by="month")
    area = cpue.assign_areas(records, AREAS)
    return records.assign(
        area=area,
        region=area.map(_REGIONS),
        season=(records["month"] + 2) // 3,
        sst_c=temperature,
        sst=temperature.round(),
        sst_band=16 + 5 * np.floor((temperature.round() - 16) / 5),
    )


def set_types(records: pd.DataFrame, threshold: float = 0.5) -> pd.Series:
    """Our targeting rule: a set is regular if albacore are that share of the three tunas."""
    return cpue.classify_sets(records, SPECIES[0], SPECIES[1:], threshold=threshold)


def select(records: pd.DataFrame, threshold: float = 0.5) -> cpue.Selection:
    """Keep the regular sets in water of 16-28 °C, from records that :func:`add_factors` made."""
    rules = {
        "regular set": set_types(records, threshold) == "regular",
        "temperature known": records["sst_c"].notna(),
        "16-28 °C": records["sst_c"].between(16, 28),
    }
    return cpue.select_records(records, rules)
