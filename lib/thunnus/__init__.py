"""Fish stock assessment methods.

Weights are in kg, catch and biomass in tonnes, lengths in cm and rates per year.
"""

from thunnus.errors import DataWarning, FitWarning, InputError, ThunnusWarning

__all__ = ["DataWarning", "FitWarning", "InputError", "ThunnusWarning"]
