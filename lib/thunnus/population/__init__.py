"""The one age-structured core, shared by per-recruit analysis, the ASPM and the projections.

Age is the last axis of every array, and leading axes broadcast. The functions here check their
input; the library's own loops call the same equations unchecked, in ``_dynamics``.
"""

from thunnus.population._checked import (
    beverton_holt,
    beverton_holt_alpha_beta,
    catch_at_age,
    f_for_catch,
    survivorship,
)
from thunnus.population._equilibrium import Equilibrium, equilibrium, msy
from thunnus.population._stock import Stock

__all__ = [
    "Equilibrium",
    "Stock",
    "beverton_holt",
    "beverton_holt_alpha_beta",
    "catch_at_age",
    "equilibrium",
    "f_for_catch",
    "msy",
    "survivorship",
]
