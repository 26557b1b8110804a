"""The ledger's rows for Lin et al. (2011), in the paper's order."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import expit, logit

from thunnus import datasets
from thunnus.biology import VonBertalanffy, lorenzen_m, pauly_m, pauly_t0
from thunnus.papers._rows import (
    PROBABILITY,
    SUBSTITUTE,
    Row,
    arithmetic,
    claim,
    compare,
    not_checkable,
)
from thunnus.papers.lin2011._inputs import (
    CURRENT_F,
    GROWTH,
    LENGTH_WEIGHT,
    OTOLITH_GROWTH,
    TABLE_1,
    TABLE_2,
    printed_m,
    stock,
)
from thunnus.papers.lin2011._tables import printed_table, readings, spr_table, yield_table
from thunnus.per_recruit import per_recruit, reference_points
from thunnus.population import Stock

_TEXT = datasets.published("lin2011", "text").set_index("key")
_REAL = datasets.derived("lin2011", "estimates").set_index("key")["value"]
_CELSIUS = 25  # the paper gives no temperature
_HALF_DIGIT = dict.fromkeys(["f_longline", "f_purse_seine", "m", "k", "t0"], 0.005) | {"linf": 0.5}
_OTHER_DATA = "IOTC's quarterly 4 cm lengths stand in for the authors' monthly 2 cm data."


def _rounded(result: Callable[[pd.Series], Any]) -> tuple[Any, Any]:
    """A result from Table 1, and the most that rounding in that table can move it."""
    value = np.asarray(result(TABLE_1))
    nudged = (
        TABLE_1.add(pd.Series({key: half}), fill_value=0) for key, half in _HALF_DIGIT.items()
    )
    return value, sum(np.abs(np.asarray(result(inputs)) - value) for inputs in nudged)


def _model(inputs: pd.Series) -> tuple[Stock, dict[str, float]]:
    base, growth = stock(), VonBertalanffy(inputs["linf"], inputs["k"], inputs["t0"])
    weight = LENGTH_WEIGHT.weight(growth.length(base.ages))
    f = {gear: inputs[f"f_{gear}"] for gear in CURRENT_F}
    return replace(base, weight=weight, natural_mortality=inputs["m"]), f


def _printed(key: str) -> tuple[str, str, float]:
    source, quantity, value = _TEXT.loc[key]
    return source, quantity, value


def _substitute(key: str, why: str = _OTHER_DATA, real: str | None = None) -> Row:
    return compare(*_printed(key), _REAL[real or key], SUBSTITUTE, "substitute", why=why)


def _catches() -> Iterator[Row]:
    repeated = "The printed purse-seine catches repeat the longline's, digit for digit."
    for key in _TEXT.index[_TEXT["source"] == "Section 3.1"]:
        yield _substitute(key, repeated if key.startswith("purse") else _OTHER_DATA)
    for gear, words in (
        ("longline", "most longline fish are 100-170 cm"),
        ("purse_seine", "most purse-seine fish are 30-80 cm"),
    ):
        yield claim("Section 3.1", words, _REAL[f"{gear}_share_in_range"] > 0.5, "substitute")
    early, later = (_REAL[f"large_seined_share_{key}"] for key in ("to_september_2006", "later"))
    yield claim(
        "Section 3.1",
        "purse-seine fish of 120-160 cm vanish after September 2006 (to under a tenth)",
        later < early / 10,
        "substitute",
        why=f"They are {early:.1%} of IOTC's purse-seine fish until then, and {later:.1%} after.",
    )
    quoted = "Quoted from IOTC's 2008 database, since revised. The analysis does not use them."
    yield not_checkable("Section 3.1", "ranges of catch in 1981-90 and 1997-99", 1, quoted)
    unpublished = "The authors' samples were not published."
    yield not_checkable(
        "Section 3.1", "logbook lengths are smoother than observers'", 1, unpublished
    )


def _growth() -> Iterator[Row]:
    hidden = (
        f"The samples were not published. In IOTC's, {_REAL['quarters_reaching_last_class']:.0f} "
        "of 8 quarters reach the open class of 198 cm and over, which hides the extremes."
    )
    for key in ("lmax", "lmax_lower", "lmax_upper"):
        yield not_checkable(*_printed(key), hidden)
    ridge = f"{_OTHER_DATA} ELEFAN's surface is a flat ridge, so its peak moves with the data."
    yield _substitute("k_scan", ridge)

    def crossing(inputs: pd.Series) -> float:
        growth = VonBertalanffy(inputs["linf"], inputs["k"], inputs["t0"])
        return brentq(lambda age: growth.length(age) - OTOLITH_GROWTH.length(age), 2, 20)

    age, slack = _rounded(crossing)
    note = "The otolith curve is Stéquert and Conand's, as Shih (2013) gives it."
    yield compare(*_printed("otolith_crossing"), age, arithmetic(0, slack), note=note)
    yield not_checkable(
        "Section 3.2",
        "the curve lies between those of earlier studies",
        1,
        "Two of the three other curves are given only as a figure.",
    )
    edge = " Our best L-infinity is at the lower edge of the range searched."
    for key, quantity in (("linf", "L-infinity (cm)"), ("k", "K (per year)")):
        yield compare(
            "Table 1",
            quantity,
            TABLE_1[key],
            _REAL[key],
            SUBSTITUTE,
            "substitute",
            why=ridge + edge,
        )
    t0, slack = _rounded(lambda x: pauly_t0(x["linf"], x["k"]))
    yield compare("Table 1", "t0 (years)", TABLE_1["t0"], t0, arithmetic(2, slack))


def _mortality() -> Iterator[Row]:
    head = "Table 1", "M (per year)", TABLE_1["m"]
    m, slack = _rounded(lambda x: printed_m(x["linf"], x["k"], _CELSIUS))
    warmest = printed_m(GROWTH.linf, GROWTH.k, 35)
    why = f"The printed coefficients are not Pauly's of 1980. Even 35 °C gives only {warmest:.2f}."
    note = f"The temperature is not given; we take {_CELSIUS} °C, and base-10 logarithms."
    yield compare(*head, m, arithmetic(2, slack), note=note, why=why)
    m, slack = _rounded(lambda x: pauly_m(x["linf"], x["k"], _CELSIUS))
    needed = brentq(lambda t: pauly_m(GROWTH.linf, GROWTH.k, t) - TABLE_1["m"], 1, 40)
    note = f"Pauly's 1980 coefficients, at {_CELSIUS} °C."
    why = f"They give the printed value at {needed:.0f} °C."
    yield compare(*head, m, arithmetic(2, slack), "amended", note=note, why=why)

    z, subtraction = _TEXT["value"], arithmetic(2, 0.01)
    head = "Table 1", "longline F (per year)", CURRENT_F["longline"]
    why = "Section 3.3 gives Z = 0.73, and 0.73 - 0.25 = 0.48."
    yield compare(*head, z["z_longline"] - TABLE_1["m"], subtraction, why=why)
    note = "With Z = 0.63, as Section 4.3 gives it."
    yield compare(
        *head, z["z_longline_discussion"] - TABLE_1["m"], subtraction, "amended", note=note
    )
    head = "Table 1", "purse-seine F (per year)", CURRENT_F["purse_seine"]
    yield compare(*head, z["z_purse_seine"] - TABLE_1["m"], subtraction, why="1.63 - 0.25 = 1.38.")

    for length in (40, 80, 130, 190):
        age, slack = _rounded(lambda x, cm=length: VonBertalanffy(x["linf"], x["k"]).age(cm))  # type: ignore[misc]
        why = "The printed range of ages seems to have been read roughly from the figure."
        rule = arithmetic(0 if length == 190 else 1, slack)
        yield compare(*_printed(f"age_{length}"), age, rule, why=why)
    rough = (
        f"A weak test: our standard error is {_REAL['z_purse_seine_se']:.2f}, and in IOTC's "
        "lengths the curve is still rising at 40 cm."
    )
    ours = _REAL["z_purse_seine"]
    yield compare(
        *_printed("z_purse_seine"), ours, SUBSTITUTE, "substitute", note=rough, why=_OTHER_DATA
    )
    twice = f"{_OTHER_DATA} The paper prints this Z as both 0.73 and 0.63."
    yield _substitute("z_longline", twice)
    yield _substitute("z_longline_discussion", twice, real="z_longline")


def _selectivity() -> Iterator[Row]:
    yield _substitute("t50")
    rising = TABLE_2["longline"][TABLE_2["longline"].between(0.005, 0.995)]
    slope, intercept = np.polyfit(rising.index + 0.5, logit(rising), 1)
    note = "From Table 2's longline column, reading age a+ as relative age a + 0.5."
    yield compare(*_printed("t50"), -intercept / slope, arithmetic(1), "amended", note=note)
    yield _substitute("purse_seine_peak")
    at_4, at_7 = expit(intercept + slope * np.array([4, 7]))
    words = "longline selectivity rises between relative ages 4 and 7 (from under 5% to over 95%)"
    yield claim("Section 3.4", words, at_4 < 0.05 and at_7 > 0.95, "amended", note=note)
    yield not_checkable(
        "Section 3.4",
        "purse-seine selectivity is 0.03-0.06 at relative ages 5-10",
        1,
        "It describes Figure 5, which our copy lacks. Table 2's values by age are compared below.",
    )

    real = datasets.derived("lin2011", "selectivity").set_index("age")
    for gear, words in (("longline", "longline"), ("purse_seine", "purse-seine")):
        for age, printed in TABLE_2[gear].items():
            quantity = f"{words} selectivity, age {age}"
            ours = real.loc[age, gear]
            yield compare(
                "Table 2", quantity, printed, ours, PROBABILITY, "substitute", why=_OTHER_DATA
            )
    ours = lorenzen_m(stock(timing=0.5).weight)
    ratio = TABLE_2["lorenzen_m"] / ours
    why = (
        f"Unexplained. The column is {ratio.min():.1f} to {ratio.max():.1f} times what Lorenzen's "
        "1996 formula gives at mid-year weights. The paper does not print the formula it used."
    )
    for age, printed in TABLE_2["lorenzen_m"].items():
        quantity = f"Lorenzen's M, age {age}"
        yield compare("Table 2", quantity, printed, ours[age], arithmetic(3), why=why)


def _per_recruit() -> Iterator[Row]:
    tried = readings()
    unexplained = (
        f"Unexplained. Tables 3 and 4 do not follow from Tables 1 and 2 under any of {len(tried)} "
        "readings. Table 4 implies far more spawners at the oldest age than the stated inputs give."
    )
    change = _rounded(lambda x: yield_table(*_model(x)))
    spr = _rounded(lambda x: spr_table(*_model(x)))

    def ypr(inputs: pd.Series) -> Any:
        bigeye, f = _model(inputs)
        return per_recruit(bigeye, f | {"purse_seine": np.array([0, f["purse_seine"]])}).ypr

    yields = _rounded(ypr)
    contradiction = f"The paper's own Table 4 gives 36% for this. {unexplained}"
    for key, (values, slack), cell, decimals in (
        ("ypr_longline_only", yields, 0, 1),
        ("ypr_both", yields, 1, 1),
        ("spr_longline_only", spr, (10, 0), 1),
        ("spr_both", spr, (10, 10), 0),
        ("gain_at_0.6", change, (10, 6), 0),
        ("gain_at_0.4", change, (10, 4), 0),
    ):
        why = contradiction if key == "spr_longline_only" else unexplained
        yield compare(*_printed(key), values[cell], arithmetic(decimals, slack[cell]), why=why)

    fmax = reference_points(stock(), {"longline": 1}).fmax
    ours_change, ours_spr = change[0], spr[0]
    for words, holds, why in (
        ("longline alone is below Fmax", fmax is None or CURRENT_F["longline"] < fmax, ""),
        ("longline alone leaves SPR just under 20%", ours_spr[10, 0] < 20, contradiction),
        (
            "SPR falls as either gear's F rises",
            all((np.diff(ours_spr, axis=a) < 0).all() for a in (0, 1)),
            "",
        ),
        ("less purse seining raises YPR", (ours_change[10, :10] > 0).all(), ""),
        (
            "ignoring the purse seine overstates YPR and SPR",
            ours_change[10, 0] > 0 and ours_spr[10, 0] > ours_spr[10, 10],
            "",
        ),
        (
            "ignoring the longline overstates YPR",
            ours_change[0, 10] > 0,
            "The text says this of either gear, but the paper's own Table 3 has -27% here.",
        ),
        (
            "the purse seine lowers SPR more than the longline",
            ours_spr[0, 10] < ours_spr[10, 0],
            "",
        ),
    ):
        yield claim("Section 3.5", words, holds, why=why or "Unexplained.")

    for number, name, (values, slack) in ((3, "change in YPR", change), (4, "SPR", spr)):
        table = printed_table(number)
        for (i, j), printed in np.ndenumerate(table.to_numpy()):
            quantity = (
                f"{name} (%), longline x {table.index[i]:g}, purse seine x {table.columns[j]:g}"
            )
            rule = arithmetic(0, slack[i, j])
            yield compare(f"Table {number}", quantity, printed, values[i, j], rule, why=unexplained)


def rows() -> list[Row]:
    """Every result of the paper: its text first, and then its tables."""
    found = [*_catches(), *_growth(), *_mortality(), *_selectivity(), *_per_recruit()]
    return sorted(found, key=lambda row: row.source)
