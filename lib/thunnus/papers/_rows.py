"""Rows of the ledger, and the rules that set their tolerance and verdict."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

Basis = Literal["stated", "amended", "substitute", "calibrated"]


@dataclass(frozen=True)
class Rule:
    """A kind of comparison. Its tolerance is ``absolute + relative * |published|``."""

    name: str
    absolute: float = 0.0
    relative: float = 0.0


MONTE_CARLO = Rule("Monte Carlo", relative=0.05)
CALIBRATED_INPUT = Rule("calibrated input", relative=0.05)
SUBSTITUTE = Rule("substitute data", relative=0.10)
PROBABILITY = Rule("probability or CV", absolute=0.05)
POINTS = Rule("percentage error", absolute=5.0)
_CLAIM = Rule("claim")


def arithmetic(decimals: int, input_rounding: float = 0.0) -> Rule:
    """Half the last printed digit, plus the computed effect of rounding in the printed inputs."""
    name = "arithmetic, rounded inputs" if input_rounding else "arithmetic"
    return Rule(name, absolute=0.5 * 10.0**-decimals + abs(input_rounding))


@dataclass(frozen=True)
class Row:
    """One published result beside ours."""

    source: str
    quantity: str
    published: float
    reproduced: float
    basis: Basis
    tolerance: float
    verdict: str
    note: str
    rule: str


def compare(
    source: str,
    quantity: str,
    published: float,
    reproduced: float,
    rule: Rule,
    basis: Basis = "stated",
    *,
    note: str = "",
    why: str = "Unexplained.",
) -> Row:
    """A row whose verdict follows from its rule.

    ``note`` always appears, and must name the change in an amended row. ``why`` is added only
    if the values differ.
    """
    if basis == "amended" and not note:
        raise ValueError(f"The amended row {quantity!r} must name its amendment in note.")
    tolerance = float(rule.absolute + rule.relative * abs(published))
    agrees = abs(reproduced - published) <= tolerance * (1 + 1e-9)
    return Row(
        source,
        quantity,
        float(published),
        float(reproduced),
        basis,
        tolerance,
        "agrees" if agrees else "differs",
        note if agrees else f"{note} {why}".strip(),
        rule.name,
    )


def claim(
    source: str,
    statement: str,
    holds: bool | np.bool_,
    basis: Basis = "stated",
    *,
    note: str = "",
    why: str = "Unexplained.",
) -> Row:
    """A result given in words. It is published as 1, and reproduced as 1 if it holds, or 0."""
    return compare(source, statement, 1, float(holds), _CLAIM, basis, note=note, why=why)


def not_checkable(source: str, quantity: str, published: float, why: str) -> Row:
    """A result that nothing available can test. A claim in words is published as 1."""
    return Row(
        source, quantity, float(published), np.nan, "stated", np.nan, "not checkable", why, ""
    )
