"""Chang et al.'s results beside ours."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from thunnus import datasets
from thunnus.aspm import catch_for_risk, project_catches
from thunnus.papers._rows import (
    CALIBRATED_INPUT,
    PROBABILITY,
    SUBSTITUTE,
    Basis,
    Row,
    Rule,
    arithmetic,
    claim,
    compare,
    not_checkable,
)
from thunnus.papers.chang2012._inputs import ASSUMED, PUBLISHED, RISK_YEAR, TEXT, catch
from thunnus.papers.chang2012._study import SEED, bootstrapped, fitted, headline

_LATER_RELEASE = "IOTC has revised its catches since the paper."
_RISK = (
    f"Risk is read as the probability that SSB is below SSBmsy in {RISK_YEAR}; the paper's "
    "definition is unclear."
)
_UNKNOWN = (
    "The paper omits its selectivity, recruitment settings and index weights, so the cause cannot "
    "be isolated."
)


class _Case(NamedTuple):
    """One reading of the paper, and how its rows are labelled."""

    suffix: str
    basis: Basis
    rule: Rule
    note: str
    why: str


_CASES = {
    "free": _Case(
        "",
        "substitute",
        SUBSTITUTE,
        "The free fit: the paper's indices, a later release of the catches, and our assumptions.",
        f"It follows Taiwan's falling index to a smaller, depleted stock. {_UNKNOWN}",
    ),
    "held": _Case(
        "",
        "calibrated",
        CALIBRATED_INPUT,
        "The same model, with the stock's size held where MSY is the paper's.",
        f"Weak year classes then supply the fall in Taiwan's index. {_UNKNOWN}",
    ),
    "held, deterministic": _Case(
        ", deterministic",
        "calibrated",
        CALIBRATED_INPUT,
        "Held at the paper's MSY with no past recruitment deviations, unlike the paper's model.",
        "Here the catches alone set the stock's history, and its state in 2011 is taken as known.",
    ),
}
_OLDER = _Case(
    ", older catch release",
    "substitute",
    SUBSTITUTE,
    "The free fit on the catch release nearest to the paper's, with 2010's catch repeated in 2011.",
    f"The catch release does not account for the difference. {_UNKNOWN}",
)

_OLDER_HELD = _CASES["held, deterministic"]._replace(
    suffix=", deterministic, older catch release",
    note="Held and deterministic, on the catch release nearest to the paper's.",
)


def _number(key: str, ours: float, case: _Case, rule: Rule | None = None, more: str = "") -> Row:
    source, quantity, published = TEXT.loc[key]
    note = f"{case.note} {more}".strip()
    rule = rule or case.rule
    return compare(
        source, quantity + case.suffix, published, ours, rule, case.basis, note=note, why=case.why
    )


def _headline(ours: dict[str, float], case: _Case) -> Iterator[Row]:
    yield _number("msy_rounded", ours["msy"], case)
    for key in ("b_over_k", "ssb_over_ssbmsy", "f_over_fmsy", "msy"):
        yield _number(key, ours[key], case)


def _claims(name: str, case: _Case) -> Iterator[Row]:
    years = fitted(name).trajectory
    depletion, limit = years["b_over_k"], PUBLISHED["threshold"]
    reached = years.index[years["catch_over_msy"].round(2) >= 1].tolist()
    statements = {
        "Summary": {
            "B/K falls from 1968 to 1979": depletion[1979] < depletion[1968],
            "B/K rises in the early 1980s": depletion.loc[1981:1983].mean() > depletion[1979],
            "B/K is level in 2011 (within 5% of 2010)": abs(depletion[2011] / depletion[2010] - 1)
            < 0.05,
            "B/K is above 0.2 in 2011": depletion[2011] > limit,
            "SSB is above SSBmsy in every year": years["ssb_over_ssbmsy"].min() > 1,
        },
        "Output": {
            "the catch reaches MSY in 2008 alone": reached == [2008],
            "B/K is lowest in 1979": depletion.idxmin() == PUBLISHED["lowest_year"],
            "B/K rises in recent years (2006 to 2011)": depletion[2011] > depletion[2006],
            "B/K is above 0.2 in every year": depletion.min() > limit,
            "F is below Fmsy in every year": years["f_over_fmsy"].max() < 1,
        },
    }
    for source, results in statements.items():
        for words, holds in results.items():
            why = f"{case.why} {_LATER_RELEASE}" if "catch" in words else case.why
            yield claim(source, words + case.suffix, holds, case.basis, note=case.note, why=why)


def _advice(name: str, case: _Case) -> Iterator[Row]:
    replicates, sigma_r = bootstrapped(name), ASSUMED["sigma_r"]
    if name == "held":
        caution = "This stock starts near SSBmsy, not at twice it, so a match is not evidence."
        case = case._replace(note=f"{case.note} {caution}")
    future = project_catches(replicates, [40_000, 42_000], sigma_r=sigma_r, seed=SEED)
    for tonnes, risk in future.kobe_matrix("overfished")[RISK_YEAR].items():
        yield _number(f"risk_{tonnes}", risk, case, PROBABILITY, _RISK)
    risk = PUBLISHED["risk_42000"]
    limit = catch_for_risk(replicates, risk, year=RISK_YEAR, sigma_r=sigma_r, seed=SEED)
    yield _number("catch_at_40_percent", limit, case, more=_RISK)


def _catch_history() -> Iterator[Row]:
    history = datasets.derived("chang2012", "catch_history").set_index("key")
    for key, (value, years) in history.drop("taiwan_recent_share").iterrows():
        note = f"IOTC's 2016 release for {years}, to two figures."
        why = f"The paper gives a round figure. {_LATER_RELEASE}"
        yield _number(key, value, _Case("", "substitute", SUBSTITUTE, note, why))
    share, years = history.loc["taiwan_recent_share"]
    later = partial(claim, "Introduction", basis="substitute", why=_LATER_RELEASE)
    yield later(
        "Taiwan's longliners take most of the recent catch",
        share > 0.5,
        note=f"In IOTC's 2016 release they take {share:.0%} in {years}.",
        why="The paper's own figures, at most 18,000 t of up to 44,410 t, also suggest under half.",
    )
    total = catch()
    yield later(
        "the catch passes 30,000 t in many years (ten or more)", (total > 30_000).sum() >= 10
    )
    yield later("the largest catch is that of 2008", total.idxmax() == 2008)
    yield _number(
        "catch_2008", total[2008], _Case("", "substitute", SUBSTITUTE, "", _LATER_RELEASE)
    )


def _remaining() -> Iterator[Row]:
    ratio = PUBLISHED["catch_2008"] / PUBLISHED["msy"]
    yield compare("Output", "catch/MSY in 2008, from the printed numbers", 1, ratio, arithmetic(2))
    for key in ("msy_greatest", "msy_least"):
        why = "MSY changes by year only through the selectivity blocks, which the paper omits."
        source, quantity, published = TEXT.loc[key]
        yield not_checkable(source, quantity, published, why)
    yield not_checkable(
        "Output",
        "the indices are fitted reasonably, but for Taiwan's first years",
        1,
        "This is a judgement of the paper's Figure 2, which our copy lacks.",
    )


def rows() -> list[Row]:
    """Every result in the paper's summary and text."""
    older = datasets.derived("chang2012", "older_catch_fits").set_index("case")
    found = []
    for name, case in _CASES.items():
        found += [
            *_headline(headline(fitted(name)), case),
            *_claims(name, case),
            *_advice(name, case),
        ]
    found += _headline(older.loc["free"].to_dict(), _OLDER)
    found += _headline(older.loc["held, deterministic"].to_dict(), _OLDER_HELD)
    found += [*_catch_history(), *_remaining()]
    order = ["Summary", "Introduction", "Output"]
    return sorted(found, key=lambda row: order.index(row.source))
