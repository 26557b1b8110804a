"""The results in the text of Tong et al. (2013) beside ours.

The text reads them from the mean trajectories of its Figures 4 and 5, and so do we.
"""

import numpy as np
import pandas as pd

from thunnus.papers._rows import CALIBRATED_INPUT, PROBABILITY, Basis, Row, claim, compare
from thunnus.papers.tong2013._inputs import BEST, SSB_MSY, TEXT, YEARS
from thunnus.papers.tong2013._study import study
from thunnus.strategies import performance

CALIBRATED = "The constant-F scenarios were used in the calibration."
STAND_INS = "Unexplained. The stand-ins for selectivity and the 2004 ages may be the cause."
NEAR_THE_LINE = "Mean SSB lies near SSBmsy, so a small difference in it moves many years across."
_STOPS = (
    "The printed row implies a few years of fishing, then none, with a stock that never rebuilds. "
    "The stated model cannot do that: its stock recovers, and its fishery reopens."
)
_AT_LIMIT = (
    "Our reading of the rule fishes near the target F. The printed row fishes at or near the "
    "limit F; SD_d's is CF_0.3's almost to the digit."
)
WHY_BY_SCENARIO = {
    "CC_13": "The printed row implies about 16 years of full catch, then closure for good. Under "
    "equation 8 runs close in different years, and reopen.",
    "SD_a": _AT_LIMIT,
    "SD_d": _AT_LIMIT,
    "SD_e": _STOPS,
    "SD_f": _STOPS,
}
_SMALL_ERRORS = (
    "With the stated errors, some runs are seen below SSBmsy and halve their catch, which leaves "
    "more fish. The printed values suggest far smaller errors."
)
FEEDBACK = ["QCC_11", "CE_0.4", "SD_a"]


def number(key: str, ours: float, why: str = STAND_INS, note: str = "") -> Row:
    """A number in the text, by its key in the published file."""
    source, quantity, printed = TEXT.loc[key]
    fitted = key.startswith("cf")
    basis: Basis = "calibrated" if fitted else "stated"
    rule = PROBABILITY if key.endswith("risk") else CALIBRATED_INPUT
    note = f"{note} {CALIBRATED if fitted else ''}".strip()
    return compare(source, quantity, printed, ours, rule, basis, note=note, why=why)


def _means(series: str) -> pd.DataFrame:
    """Mean trajectories, by year of the projection from 1."""
    means = {name: getattr(runs, series).mean(axis=0) for name, runs in study().items()}
    return pd.DataFrame(means, index=range(1, YEARS + 1))


def _constant_rules(catch: pd.DataFrame, ssb: pd.DataFrame) -> list[Row]:
    late, gap = catch.loc[10:].mean(), "A difference of two catches magnifies the error in each."
    risk = (study()["CF_0.3"].ssb < SSB_MSY).mean()
    open_years = (study()["CC_13"].target > 0).cumprod(axis=1).sum(axis=1)
    f_text, c_text = "Results: constant F", "Results: constant catch"
    return [
        number("cf3_risk", risk, NEAR_THE_LINE, "Run by run."),
        number("cf3_catch_1", catch.loc[1, "CF_0.3"]),
        number("cf3_catch_10", catch.loc[10, "CF_0.3"]),
        number("cf3_catch_25", catch.loc[25, "CF_0.3"]),
        number("cf3_ssb_late", ssb.loc[10:, "CF_0.3"].mean()),
        number("cf3_ssb_floor", ssb["CF_0.3"].min()),
        number("cf15_catch_1", catch.loc[1, "CF_0.15"]),
        number("cf15_catch_8", catch.loc[8, "CF_0.15"]),
        number("cf15_catch_late", catch.loc[9:, "CF_0.15"].mean()),
        number("cf_catch_gap", late["CF_0.3"] - late["CF_0.15"], gap),
        number("cf45_catch_gap", (catch["CF_0.45"] - catch["CF_0.3"]).mean(), gap),
        number("cf45_first_below", (ssb["CF_0.45"] < SSB_MSY).idxmax()),
        claim(
            f_text,
            "CF_0.45 and CF_0.3 settle at catches within 5% of each other",
            abs(late["CF_0.45"] / late["CF_0.3"] - 1) < 0.05,
            "calibrated",
            note=CALIBRATED,
        ),
        claim(
            f_text,
            "CF_0.3: equilibrium SSB is not less than SSBmsy",
            ssb.loc[10:, "CF_0.3"].mean() >= SSB_MSY,
            "calibrated",
            note=CALIBRATED,
            why="The paper's own 336,000 t is also below its SSBmsy of 350,000 t.",
        ),
        number("cc9_ssb", ssb["CC_9"].mean()),
        number("cc13_closure", np.median(open_years), WHY_BY_SCENARIO["CC_13"], "Median run."),
        number(
            "cc11_ssb_25",
            ssb.loc[25, "CC_11"],
            "110,000 t is above the operating model's MSY, so small differences compound.",
        ),
        claim(
            c_text,
            "CC_11: SSB declines in the long run",
            ssb["CC_11"][5::5].is_monotonic_decreasing,
        ),
        claim(
            c_text,
            "CC_11: the fishery does not need to be closed",
            (study()["CC_11"].target > 0).all(),
            why="With the stated errors, some runs close it.",
        ),
    ]


def _feedback_rules(catch: pd.DataFrame, ssb: pd.DataFrame) -> list[Row]:
    late, settled, mean = ssb.loc[8:].mean(), ssb.loc[7:], ssb.mean()
    escapement, status = ssb.filter(like="CE_").columns, ssb.filter(like="SD_").columns
    e_text, s_text = "Results: constant escapement", "Results: status-dependent"
    q_text = "Results: quasi-constant catch"
    return [
        number("qcc_catch_late", catch.loc[8:].filter(like="QCC").mean(axis=None)),
        number("qcc13_ssb_late", late["QCC_13"], _SMALL_ERRORS),
        number("qcc11_ssb_late", late["QCC_11"], _SMALL_ERRORS),
        number("qcc9_ssb_late", late["QCC_9"], _SMALL_ERRORS),
        claim(
            q_text,
            "QCC_11 has a higher mean catch than QCC_13",
            catch["QCC_11"].mean() > catch["QCC_13"].mean(),
            why="Our QCC_13 catches a tenth more than the printed one. The size of the errors may "
            "be the cause.",
        ),
        claim(q_text, "QCC_11 has a higher mean SSB than QCC_13", mean["QCC_11"] > mean["QCC_13"]),
        claim(
            e_text,
            "CE_0.6 has a higher mean catch than CE_0.4",
            catch["CE_0.6"].mean() > catch["CE_0.4"].mean(),
        ),
        number("ce6_ssb_late", settled["CE_0.6"].mean()),
        number("ce2_catch", catch["CE_0.2"].mean()),
        claim(
            e_text,
            "SSB stays within 5% of a steady level after year 6",
            (settled[escapement] / settled[escapement].mean() - 1).abs().max(axis=None) < 0.05,
            why=STAND_INS,
        ),
        claim(
            e_text,
            "CE_0.4 and CE_0.2: mean SSB is above SSBmsy in every year",
            (ssb[["CE_0.4", "CE_0.2"]] > SSB_MSY).all(axis=None),
        ),
        number(
            "sd_shortfall",
            SSB_MSY - mean[["SD_b", "SD_c"]].mean(),
            "A difference of two biomasses magnifies the error in each.",
        ),
        number("sd_catch_gap", (catch["SD_d"] - catch["SD_a"]).mean(), _AT_LIMIT),
        claim(
            s_text,
            "Only SD_a and SD_d have a mean SSB above SSBmsy",
            set(status[mean[status] > SSB_MSY]) == {"SD_a", "SD_d"},
        ),
        claim(
            s_text,
            "Only SD_a keeps SSB above SSBmsy in every year",
            list(status[ssb[status].min() > SSB_MSY]) == ["SD_a"],
            why=_AT_LIMIT,
        ),
        claim(
            s_text,
            "SD_b has a higher mean catch than SD_d",
            catch["SD_b"].mean() > catch["SD_d"].mean(),
        ),
        claim(
            s_text,
            "SD_a's lowest SSB is the highest of its family",
            ssb[status].min().idxmax() == "SD_a",
            why=_AT_LIMIT,
        ),
        claim(
            s_text,
            "SD_e and SD_f close the fishery in most years",
            all((study()[name].target == 0).mean() > 0.5 for name in ("SD_e", "SD_f")),
            why=_STOPS,
        ),
    ]


def _choices(catch: pd.DataFrame, ssb: pd.DataFrame) -> list[Row]:
    table = performance(study(), SSB_MSY, of="mean trajectory")
    margin, source = TEXT.loc["catch_margin", "value"], "Results: comparison"
    contests = {
        f"{name} is the best of its family": (
            name,
            [other for other in study() if other.split("_")[0] == name.split("_")[0]],
        )
        for name in BEST
    }
    contests["CF_0.3 is the best of the five"] = "CF_0.3", list(BEST)
    contests["SD_a is the best of the three with feedback"] = "SD_a", FEEDBACK
    rows = []
    for statement, (name, among) in contests.items():
        ours = table.best(SSB_MSY, margin, among)
        lead = table.values.loc[ours, "mean_catch"] - table.values.loc[name, "mean_catch"]
        if table.values.loc[name, "mean_ssb"] <= SSB_MSY:
            why = f"The criteria choose {ours}, because {name}'s mean SSB is just under SSBmsy."
        else:
            why = f"The criteria choose {ours}, whose catch is {lead / 1000:.0f},000 t higher."
        rows.append(claim(source, statement, ours == name, why=why))
    others = [name for name in BEST if name != "CF_0.3"]
    risks = performance({name: study()[name] for name in others}, SSB_MSY).values["p_below"]
    no_risk = "The other four have almost no risk (under 5%) of SSB below SSBmsy"
    five = catch[list(BEST)].mean()
    return [
        *rows,
        number("best_catch_from", five.min()),
        number("best_catch_to", five.max()),
        claim(source, "CC_9 has the lowest mean catch of the five", five.idxmin() == "CC_9"),
        claim(
            source,
            "CC_9 has the steadiest catch of the five",
            table.values.loc[list(BEST), "catch_cv"].idxmin() == "CC_9",
        ),
        number("qcc11_catch_late", catch.loc[8:, "QCC_11"].mean()),
        claim(source, no_risk, risks.max() < 0.05, why="Run by run, all four exceed it."),
        claim(
            source,
            no_risk,
            table.values.loc[others, "p_below"].max() < 0.05,
            "amended",
            note="Measured on the mean trajectory, and not run by run.",
        ),
        claim(
            source,
            "CC_9 keeps mean SSB above 420,000 t in every year",
            ssb["CC_9"].min() > TEXT.loc["cc9_ssb", "value"],
            why="The calibrated 2004 stock has weak young cohorts, so its SSB dips at first.",
        ),
        claim(
            "Summary",
            "QCC_11 is sustainable: mean SSB stays above SSBmsy",
            ssb["QCC_11"].min() > SSB_MSY,
        ),
    ]


def text_rows() -> list[Row]:
    """The results in the summary and the results section, but for the sensitivity analysis."""
    catch, ssb = _means("catch"), _means("ssb")
    return [
        *_constant_rules(catch, ssb),
        *_feedback_rules(catch, ssb),
        *_choices(catch, ssb),
    ]
