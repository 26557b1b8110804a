"""Shih (2013): a Monte Carlo test of the length-converted catch curve."""

from thunnus.papers.shih2013._inputs import AMENDED, GROWTH, RULE, STATED, Reading, population
from thunnus.papers.shih2013._study import base_case, scenarios, table3, table4

__all__ = [
    "AMENDED",
    "GROWTH",
    "RULE",
    "STATED",
    "Reading",
    "base_case",
    "population",
    "scenarios",
    "table3",
    "table4",
]
