"""The ledger's rows for Shih (2013). Each result has a stated and an amended row."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from thunnus import datasets
from thunnus.papers._rows import (
    MONTE_CARLO,
    POINTS,
    PROBABILITY,
    Basis,
    Row,
    arithmetic,
    claim,
    compare,
    not_checkable,
)
from thunnus.papers.shih2013._inputs import AMENDED, GROWTH, STATED, TABLE_1, Reading
from thunnus.papers.shih2013._study import base_case, narrow_classes, scenarios, table3, table4
from thunnus.population import survivorship

_NOTE = {
    "stated": "",
    "amended": "SDs of length halved, S2 and S3 swapped, one recruitment series for each S1 row.",
}
_SPREAD = "Table 1's spread of length at age biases Z more than the paper reports."
_AGES = (
    "Ours is the median over the replicates, and moves a whole class at a time. The paper does not "
    "say where its classes start, or whether it shows one replicate."
)
_OLD_TAIL = (
    "With many old fish, Z turns on whether one class near L-infinity passes the rule, and so on "
    "where the classes start, which the paper does not say."
)
_FAILED = "Many of our replicates then have too few points to fit. The paper reports no failures."


def _table1() -> Iterator[Row]:
    for ocean, growth in GROWTH.items():
        for age, printed in TABLE_1[ocean].items():
            ours = growth.length(age)
            digits = {"linf": 0.5, "k": 0.005, "t0": 0.005}
            slack = sum(
                abs(replace(growth, **{name: getattr(growth, name) + half}).length(age) - ours)
                for name, half in digits.items()
            )
            quantity = f"mean length (cm), {ocean.title()} Ocean, age {age}"
            yield compare("Table 1", quantity, printed, float(ours), arithmetic(0, float(slack)))


def _why(scenario: str, z: float, column: str, basis: Basis, gap: float = 0.0) -> str:
    if scenario == "S5-1" and column in ("mean", "error"):
        return "Unexplained. The printed row nearly repeats S5-2, whose decline is twice as steep."
    if column == "sd" and gap <= 0.005:
        return "Ours rounds to the printed SD, whose one figure is coarser than the 5% rule."
    if column == "sd" and basis == "amended" and gap <= 0.015:
        return "Ours is one off in the only printed figure. An SD from 500 replicates varies by 3%."
    if basis == "stated":
        if scenario.startswith("S1"):
            return f"Recruitment drawn for each replicate widens the spread. {_SPREAD}"
        if scenario[:2] in ("S2", "S3"):
            return "Rising recruitment raises the estimate, yet the table has it falling."
        return _SPREAD
    if scenario.startswith("S1"):
        return "The mean depends on the one series drawn, and the paper's is unknown."
    return _OLD_TAIL if z <= 0.6 and scenario[:2] == "S2" else "Unexplained."


def _table2(ours: pd.DataFrame, basis: Basis) -> Iterator[Row]:
    columns = {
        "mean": ("mean Z", MONTE_CARLO),
        "error": ("error (%)", POINTS),
        "sd": ("SD", MONTE_CARLO),
        "cv": ("CV", PROBABILITY),
    }
    for i, row in datasets.published("shih2013", "table2").iterrows():
        luck = " Agreement in an S1 mean is luck." * (basis == "amended" and row.scenario < "S2")
        for column, (name, rule) in columns.items():
            yield compare(
                "Table 2",
                f"{name}, {row.scenario}, Z = {row.z:g}",
                row[column],
                ours.loc[i, column],
                rule,
                basis,
                note=_NOTE[basis] + (luck if column in ("mean", "error") else ""),
                why=_why(
                    row.scenario, row.z, column, basis, abs(row[column] - ours.loc[i, column])
                ),
            )


def _small_table(number: int, ours: pd.DataFrame, basis: Basis) -> Iterator[Row]:
    printed = datasets.published("shih2013", f"table{number}")
    key, *columns = printed.columns
    chosen = " The halving was chosen to match this table." * (basis == "amended" and number == 4)
    for i, row in printed.iterrows():
        case = f"{row[key]:,.0f} fish" if number == 3 else f"Z = {row[key]:g}"
        for column in columns:
            name = column.replace("_", " ").replace("z", "Z").replace("mean", "mean Z")
            why = _AGES if "age" in column else _SPREAD if basis == "stated" else _OLD_TAIL
            yield compare(
                f"Table {number}",
                f"{name.replace('error', 'error (%)')}, {case}",
                row[column],
                ours.loc[i, column],
                POINTS if column == "error" else MONTE_CARLO,
                basis,
                note=_NOTE[basis] + chosen,
                why=why,
            )


def _text(reading: Reading, table: pd.DataFrame, basis: Basis) -> Iterator[Row]:
    steady, narrow = base_case(reading), narrow_classes(reading)
    rising, falling = ("S3", "S2") if reading.swap_trends else ("S2", "S3")
    indian = steady[steady["ocean"] == "indian"].assign(miss=lambda t: t["error"].abs())
    fine = indian[indian["width"] <= 5]
    advised = indian.query("sample_size == 3000 and width == 5")
    low_z = indian.query("z == 0.4 and width == 5").set_index("sample_size")["error"]
    by_size = fine.query("z > 0.4").groupby("sample_size")["miss"].mean()
    by_width = indian.query("z > 0.4 and sample_size >= 3000").groupby("width")["error"].mean()
    small = indian.query("sample_size == 500").groupby("width")[["miss", "cv"]].mean()
    oceans = steady.query("width <= 10").groupby(["sample_size", "ocean"])["error"].mean().unstack()
    rows = table.set_index("scenario")
    s1 = table[table["scenario"].str.startswith("S1")].groupby("scenario")["cv"].mean()
    s1_error = table[table["scenario"].str.startswith("S1")].groupby("scenario")["error"].mean()
    trend = table.groupby(table["scenario"].str[:2])["error"].mean()
    stable = rows.loc[["S6-1", "S6-2", "S7-1", "S7-2"], "error"].abs()
    widest = rows.loc[~rows.index.str.startswith("S1"), "cv"].max()
    swapped = "Rising recruitment steepens a catch curve, by about ln(1 + r)."
    for source, words, holds, why in (
        (
            "Results",
            "the three oceans show the same trend with sample size (r > 0.8)",
            oceans.corr().min(axis=None) > 0.8,
            "The oceans' growth curves put different numbers of fish near L-infinity.",
        ),
        (
            "Results",
            "3,000 fish are more accurate than 500, at Z above 0.4",
            by_size[3000] < by_size[500],
            _SPREAD,
        ),
        (
            "Results",
            "at Z = 0.4, 500 fish underestimate Z and over 3,000 overestimate it",
            low_z[500] < 0 < low_z.loc[5000:].min(),
            _SPREAD,
        ),
        (
            "Results",
            "at Z = 0.4, 1,000 fish are the most accurate",
            low_z.abs().idxmin() == 1000,
            _SPREAD,
        ),
        (
            "Results",
            "wide classes underestimate Z more than narrow ones",
            by_width.loc[15:].max() < by_width.loc[:5].min(),
            _SPREAD,
        ),
        (
            "Results",
            "with 500 fish, wide classes are more accurate",
            small.loc[10:, "miss"].mean() < small.loc[:5, "miss"].mean(),
            _FAILED,
        ),
        (
            "Results",
            "with 500 fish, wide classes are less precise",
            small.loc[15:, "cv"].mean() > small.loc[:5, "cv"].mean(),
            _FAILED,
        ),
        (
            "Results",
            "precision improves with sample size",
            fine.groupby("sample_size")["cv"].mean().is_monotonic_decreasing,
            "Unexplained.",
        ),
        (
            "Results",
            "changing Z or a trend in recruitment leaves the CV under 0.1",
            widest < 0.1,
            _OLD_TAIL,
        ),
        (
            "Abstract",
            "3,000 fish in 5 cm classes are accurate (within 10% at every Z)",
            advised["miss"].max() < 10,
            _SPREAD,
        ),
        (
            "Abstract",
            "random recruitment leaves precision unchanged (CV within 0.05)",
            s1.max() - s1.min() < 0.05,
            "Drawn for each replicate, recruitment that varies by 30% more than doubles the CV.",
        ),
        (
            "Abstract",
            "random recruitment leaves the mean error unchanged (within 5 points)",
            s1_error.max() - s1_error.min() < 5,
            "The mean depends on the one series drawn for each row.",
        ),
        (
            "Abstract",
            "four stable years give an accurate Z (within 10%)",
            stable.max() < 10,
            _SPREAD,
        ),
        (
            "Results",
            "S2 underestimates Z and S3 overestimates it",
            trend["S2"] < 0 < trend["S3"],
            swapped,
        ),
        (
            "Discussion",
            "falling recruitment overestimates Z, and rising recruitment underestimates it",
            trend[rising] < 0 < trend[falling],
            swapped,
        ),
        (
            "Discussion",
            "classes of 2-4 cm give much the same error as 5 cm (within 5 points)",
            narrow.sub(narrow[5], axis=0).abs().max(axis=None) < 5,
            _OLD_TAIL,
        ),
        (
            "Discussion",
            "a fall in Z like S5-1's makes the curve underestimate Z",
            rows.loc["S5-1", "error"] < 0,
            "It overestimates, as the paper's own Table 2 shows. "
            "The assessment would be too gloomy, not too optimistic.",
        ),
    ):
        yield claim(source, words, holds, basis, note=_NOTE[basis], why=why)
    yield compare(
        "Discussion",
        "size of the error after a fall in Z like S5-1's (%)",
        80,
        abs(rows.loc["S5-1", "error"]),
        POINTS,
        basis,
        note=_NOTE[basis],
        why=_why("S5-1", 0.4, "error", basis),
    )


def rows() -> list[Row]:
    """Every result of the paper. The Results' percentages are cells of Table 2."""
    found = list(_table1())
    bases: dict[Basis, Reading] = {"stated": STATED, "amended": AMENDED}
    for basis, reading in bases.items():
        table = scenarios(reading)
        found += _table2(table, basis)
        found += _small_table(3, table3(reading), basis)
        found += _small_table(4, table4(reading), basis)
        found += _text(reading, table, basis)
    for z in (0.4, 1.2):
        alive = survivorship(np.full(30, z), plus_group=True)
        older = alive[8:].sum() / alive.sum()
        found.append(
            claim(
                "Methods",
                f"under 2% of fish are older than age 8, at Z = {z:g}",
                older < 0.02,
                why=f"Of fish aged 1 and over, {older:.0%} would be 9 or more.",
            )
        )
    figures = "The values were published only as figures."
    found.append(not_checkable("Figures 1-1 to 1-3", "error and CV in each case of S0", 1, figures))
    return sorted(found, key=lambda row: row.source)
