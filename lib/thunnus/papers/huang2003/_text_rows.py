"""Ledger rows for the paper's text. The abstract repeats the results of Section 3.3."""

from collections.abc import Iterator
from functools import cache, partial

import numpy as np
import pandas as pd

from thunnus import datasets, production
from thunnus.papers._rows import Row, Rule, arithmetic, claim, compare, not_checkable
from thunnus.papers.huang2003._assessment import equilibrium_fits, real_index, real_mean_weight
from thunnus.papers.huang2003._method import SPECIES
from thunnus.papers.huang2003._printed import table2, table3
from thunnus.papers.huang2003._table_rows import MONTHLY, derived, published, substitute

_REVISED = "Ours is a later release of IOTC's catches, which are revised."
_real = partial(claim, basis="substitute")


@cache
def _text() -> pd.DataFrame:
    return published("text").set_index("key")


def _number(key: str, ours: float, why: str) -> Row:
    source, quantity, value = _text().loc[key]
    return substitute(source, quantity, value, ours, why=why)


def _against_table(key: str, tabled: float, rule: Rule, why: str) -> Row:
    source, quantity, value = _text().loc[key]
    return compare(source, quantity, value, tabled, rule, why=why)


def _trend(series: pd.Series) -> float:
    return np.polyfit(series.index, series, 1)[0]


def _finer_is_better(aic: pd.Series) -> bool:
    return aic[2] < aic[3] and aic[4] < aic[5]


def _background() -> Iterator[Row]:
    catch = datasets.albacore_catch().loc[1970:1999]
    shares = derived("fleet_shares").set_index("key")["value"]
    yield _number("lowest_catch", catch.min(), _REVISED)
    yield _number("highest_catch", catch.max(), _REVISED)
    gillnets = (
        "We count Taiwan's longliners only. With all gillnets added, the lowest share is "
        f"{shares['lowest_share_with_gillnets']:.0f}%."
    )
    for key in ("lowest_taiwan_share", "highest_taiwan_share", "taiwan_share_1998"):
        yield _number(key, shares[key], gillnets)
    yield _against_table(
        "coarse_areas",
        published("table1")["areas"].min(),
        arithmetic(0),
        why="Table 1 and the caption of Figure 1 have four.",
    )
    composition = derived("composition").set_index("sets")
    for sets in ("all", "regular", "deep"):
        for species in SPECIES:
            why = (
                "No rule of ours enters, so IOTC's records and the logbooks differ in their mix "
                "of sets. Why is unknown."
                if sets == "all"
                else "A month in one square can hold both kinds of set, and the rule is our own."
            )
            yield _number(f"{sets}_{species}", composition.loc[sets, species], why)
    years = shares[["first_gillnet_year", "last_gillnet_year"]].tolist()
    yield _real(
        "Section 3.1",
        "heavy gillnet fishing ran from 1986 to 1991",
        years == [1986, 1991],
        note="Heavy is read as over a quarter of the catch.",
    )
    yield _real(
        "Section 3.1",
        "heavy longline fishing ran from 1996",
        shares["longline_least_since_1996"] > shares["longline_most_1979_1995"],
        note="Heavy is read as more in each of 1996-99 than in any of 1979-95.",
    )
    yield _real(
        "Section 4",
        "the jump in catch in 1998 came from longliners other than Taiwan's",
        shares["taiwan_share_of_rise_1998"] < 50,
        why=f"Taiwan's took {shares['taiwan_share_of_rise_1998']:.0f}% of the rise from 1997. "
        + _REVISED,
    )


def _standardisation() -> Iterator[Row]:
    say, real = partial(claim, "Section 3.2"), partial(_real, "Section 3.2")
    tests, printed = derived("anova"), table3().loc["type3", "ss"]
    ours = tests.query("model == 2 and type == 3").set_index("term")["ss"]
    d = published("table4").set_index("statistic").loc["Kolmogorov-Smirnov"]
    yield real(
        "every factor in every model has P < 0.001",
        (tests["p"] < 0.001).all(),
        why=f"{(tests['p'] >= 0.001).sum()} of our {len(tests)} Type I and III tests fall short, "
        "on a twentieth of the rows.",
    )
    yield _against_table("ks_d", d["value"], arithmetic(4), why="Table 4 has a tenth of this.")
    normal = "the residuals are normal"
    yield say(normal, d["p_below"] > 0.05, why="Table 4's P < 0.01 rejects normality.")
    p = derived("residuals")["p"].dropna()
    yield real(normal, (p > 0.05).all(), why="All three tests reject normality.")
    for where, squares in ((say, printed), (real, ours)):
        yield where(
            "year is the most important factor",
            squares.idxmax() == "year",
            note="By Type III sum of squares. By Type I, Table 3 puts area first.",
        )
        yield where(
            "SST matters less than the spatial and temporal factors",
            squares["sst"] < squares[["area", "month", "area:month"]].sum(),
            note="By Type III sums of squares, against area, month and their interaction "
            "together. SST's exceeds that of month alone.",
        )

    effects = derived("effects").set_index(["factor", "level"])
    ratio, sst = effects["index"] / effects["nominal"], effects.loc["sst", "index"]
    yield real("standardising lowers CPUE in every area", (ratio["area"] < 1).all())
    yield real(
        "it lowers CPUE most in areas 5-7",
        set(ratio["area"].nsmallest(3).index) == {5, 6, 7},
        note="The areas are our own.",
    )
    month = effects.loc["month", "index"]
    unusual = sorted((month - month.median()).abs().nlargest(3).index)
    yield real(
        "July, November and December stand out",
        unusual == [7, 11, 12],
        why=f"Months {', '.join(map(str, unusual))} do so in ours. {MONTHLY}",
    )
    yield real("standardising lowers CPUE at every SST", (ratio["sst"] < 1).all())
    yield real(
        "CPUE rises slightly from 16 to 19 °C",
        _trend(sst.loc[16:19]) > 0,
        why="Ours is level there, well within its intervals. Our temperatures are climatological.",
    )
    yield real("CPUE falls above 19 °C", _trend(sst.loc[19:]) < 0)
    yield _real("Section 4", "albacore are most abundant at 15.6-19.4 °C", sst.idxmax() <= 19)
    index = real_index()["index"]
    yield real("the index falls from 1979 to 1992", _trend(index.loc[:1992]) < 0)
    yield real(
        "the index rises from 1992",
        _trend(index.loc[1992:]) > 0,
        why="Ours jumps in 1992 and then has no trend. IOTC's Taiwanese records for 1992 and 1993 "
        "are suspect: they sum to nearly twice the reported catch.",
    )


def _production() -> Iterator[Row]:
    fits, text = equilibrium_fits(), _text()["value"]
    data = fits["schaefer"].data
    effort, catch = data["effort"], data["catch"]
    real = partial(_real, "Section 3.3")
    level = (
        "Effective effort is inversely proportional to the index, whose level depends on our own "
        "areas and targeting rule."
    )
    yield _number("effort_1998", effort[1998], level)
    peak = sorted(effort.nlargest(4).index)
    yield _real(
        "Section 3.2",
        "effort was heaviest in 1988-91",
        peak == [1988, 1989, 1990, 1991],
        why=f"Our four highest years are {', '.join(map(str, peak))}.",
    )
    for model, fit in fits.items():
        yield _number(f"{model}_msy", fit.msy, MONTHLY)
        yield _number(f"{model}_effort_msy", fit.effort_msy, level)
        yield _number(f"{model}_r_squared", fit.r_squared, MONTHLY)
        yield real(
            f"the {model.title()} fit has P < 0.001",
            fit.p_value < 0.001,
            note="The test is not valid, because effort is computed from CPUE.",
        )
    yield _number("catch_1998", catch[1998], _REVISED)
    yield _number("mean_catch", catch.loc[1994:].mean(), _REVISED)
    yield real(
        "the mean catch of 1994-98 is below MSY",
        all(catch.loc[1994:].mean() < fit.msy for fit in fits.values()),
    )
    below = "effort in 1998 is below that at MSY"
    yield claim("Section 3.3", below, text["effort_1998"] < text.filter(like="effort_msy").min())
    yield real(below, all(effort[1998] < fit.effort_msy for fit in fits.values()))
    yield real(
        "of 1991-98, only 1998's catch is above MSY",
        all(catch.loc[1991:].gt(f.msy).tolist() == [False] * 7 + [True] for f in fits.values()),
    )
    yield _real(
        "Section 4",
        "the catches of 1988-92 were below MSY",
        all(catch.loc[1988:1992].max() < fit.msy for fit in fits.values()),
        why=f"The catch of {catch.loc[1988:1992].idxmax()} is just above it. {_REVISED}",
    )
    yield _real(
        "Section 4",
        "the catches of 1998 and 1999 exceed 40,000 t",
        (datasets.albacore_catch().loc[1998:1999] > 40_000).all(),
    )
    finer, models = "seven areas fit better than four", derived("models").set_index("model")
    yield claim("Section 4", finer, _finer_is_better(table2()["aic"]))
    yield _real(
        "Section 4", finer, _finer_is_better(models["aic_ln"]), note="With natural logarithms."
    )
    yield _real(
        "Section 4",
        f"{finer}, in the base-10 form",
        _finer_is_better(models["aic_log10"]),
        why="With our fewer rows, its heavier penalty puts model 3 ahead of model 2.",
    )
    yield not_checkable(
        "Section 3.3",
        "the stock is fully exploited",
        1,
        "The paper gives no criterion. Its catch and effort are checked against MSY above.",
    )
    yield not_checkable(
        "Section 4",
        "the earlier MSY estimates of 13,600-24,200 t are too low",
        1,
        "Those studies and their data were not available to us.",
    )


def _status() -> Iterator[Row]:
    catch = datasets.albacore_catch().loc[:1998]
    index = production.index_in_weight(real_index()["index"], real_mean_weight())
    for model in ("schaefer", "fox"):
        last = production.fit_dynamic(catch, index, model).trajectory.loc[1998]
        biomass, rate = last[["b_over_bmsy", "f_over_fmsy"]]
        yield _real(
            "Section 3.3",
            f"the stock is healthy, by a dynamic {model.title()} fit",
            biomass >= 1 and rate <= 1,
            note="Not the paper's method. Healthy is read as biomass above its MSY level and "
            "harvest rate below it in 1998. The fit is very uncertain.",
            why=f"They are {biomass:.2f} and {rate:.2f} times those levels.",
        )


def rows() -> list[Row]:
    found = [*_background(), *_standardisation(), *_production(), *_status()]
    return sorted(found, key=lambda row: row.source)
