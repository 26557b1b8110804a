"""Surplus production models: maximum sustainable yield from catches and an abundance index."""

from thunnus.production._bootstrap import DynamicBootstrap
from thunnus.production._dynamic import DynamicFit, fit_dynamic
from thunnus.production._equilibrium import EquilibriumFit, fit_equilibrium
from thunnus.production._series import effective_effort, index_in_weight, project_biomass

__all__ = [
    "DynamicBootstrap",
    "DynamicFit",
    "EquilibriumFit",
    "effective_effort",
    "fit_dynamic",
    "fit_equilibrium",
    "index_in_weight",
    "project_biomass",
]
