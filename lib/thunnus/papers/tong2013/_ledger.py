"""Tables 1 to 3 of Tong et al. (2013) beside ours."""

from dataclasses import replace

import pandas as pd

from thunnus.papers._rows import CALIBRATED_INPUT, PROBABILITY, Basis, Row, compare
from thunnus.papers.tong2013._calibration import CONSTANT_F, POINTS, calibration, four_points
from thunnus.papers.tong2013._inputs import F_MSY, MSY, SSB0, SSB_MSY, TABLE1, table3
from thunnus.papers.tong2013._ledger_sensitivity import sensitivity_rows
from thunnus.papers.tong2013._ledger_text import (
    CALIBRATED,
    NEAR_THE_LINE,
    STAND_INS,
    WHY_BY_SCENARIO,
    text_rows,
)
from thunnus.papers.tong2013._study import operating_model, quiet_study, study
from thunnus.strategies import performance

_NAMES = {
    "mean_catch": "mean catch (t)",
    "catch_cv": "CV of catch",
    "mean_ssb": "mean SSB (t)",
    "lowest_ssb": "lowest SSB (t)",
    "p_below": "P(SSB < SSBmsy)",
    "p_below_half": "P(SSB < SSBmsy/2)",
    "mean_f": "mean F",
}
_DEPEND_ON_READING = ("catch_cv", "lowest_ssb", "p_below", "p_below_half")
_MEAN_FIRST = "Measured on the mean trajectory, and not run by run."


def _table1() -> list[Row]:
    fitted, source = calibration(), "Table 1"
    rows = [
        compare(source, f"{name} (t)", printed, ours, CALIBRATED_INPUT, "calibrated", why=STAND_INS)
        for name, printed, ours in fitted.fit.filter(like="2004", axis=0).itertuples()
    ]
    with_plus = four_points(fitted.stock)
    without = four_points(replace(fitted.stock, plus_group=False))
    for key, name in POINTS.items():
        rows += [
            compare(
                source,
                name,
                TABLE1[key],
                with_plus[name],
                CALIBRATED_INPUT,
                note="With the operating model's plus group.",
                why="With a plus group, no selectivity gives both the printed F35% and the SSB "
                "printed for CF_0.45. The per-recruit model may have had none.",
            ),
            compare(
                source,
                name,
                TABLE1[key],
                without[name],
                CALIBRATED_INPUT,
                "calibrated",
                note="Without a plus group.",
                why=STAND_INS,
            ),
        ]
    return rows


def _table2() -> list[Row]:
    best = operating_model().msy()
    borrowed = "The paper takes this from an IOTC assessment. Ours is the operating model's own."
    values = {
        "SSB0 (t)": (SSB0, operating_model(ssb0=None).ssb0),
        "SSBmsy (t)": (SSB_MSY, best.ssb),
        "Fmsy": (F_MSY, best.f),
        "MSY (t), from the methods": (MSY, best.catch),
    }
    return [
        compare("Table 2", name, printed, float(ours), CALIBRATED_INPUT, why=borrowed)
        for name, (printed, ours) in values.items()
    ]


def _cell(scenario: str, measure: str, readings: dict[str, pd.DataFrame]) -> list[Row]:
    rule = PROBABILITY if measure.startswith(("p_", "catch_cv")) else CALIBRATED_INPUT
    quantity, fitted = f"{scenario}: {_NAMES[measure]}", scenario in CONSTANT_F
    printed = readings["printed"].loc[scenario, measure]

    def row(reading: str, why: str = "", name: str = quantity, amended: bool = False) -> Row:
        basis: Basis = "calibrated" if fitted else "amended" if amended else "stated"
        note = " ".join([_MEAN_FIRST] * amended + [CALIBRATED] * fitted)
        ours = readings[reading].loc[scenario, measure]
        return compare("Table 3", name, printed, ours, rule, basis, note=note, why=why)

    why = WHY_BY_SCENARIO.get(scenario, STAND_INS)
    if why == STAND_INS and row("quiet").verdict == "agrees":
        why = (
            "It agrees on the mean trajectory if each error is drawn with its variance as its "
            "standard deviation, which the printed CVs of constant catch suggest."
        )
    if why == STAND_INS and measure == "p_below":
        why = NEAR_THE_LINE
    if measure not in _DEPEND_ON_READING:
        return [row("runs", why)]
    averaged = row("mean", why, f"{quantity}, mean trajectory", amended=True)
    if averaged.verdict == "agrees":
        why = "The printed value is that of the mean trajectory, where the methods say each run."
    else:
        why = f"Measuring the mean trajectory does not remove the difference. {why}"
    return [row("runs", why), averaged]


def rows() -> list[Row]:
    """Every result of the paper."""
    readings = {
        "printed": table3(),
        "runs": performance(study(), SSB_MSY).values,
        "mean": performance(study(), SSB_MSY, of="mean trajectory").values,
        "quiet": performance(quiet_study(), SSB_MSY, of="mean trajectory").values,
    }
    cells = [row for name in study() for each in _NAMES for row in _cell(name, each, readings)]
    return [*_table1(), *_table2(), *cells, *text_rows(), *sensitivity_rows()]
