"""Harvest strategies, tried on a simulated stock."""

from thunnus.strategies._model import Noise, OperatingModel
from thunnus.strategies._projection import Projection, Status, project
from thunnus.strategies._rules import (
    ConstantCatch,
    ConstantEscapement,
    ConstantF,
    QuasiConstantCatch,
    StatusDependent,
)

__all__ = [
    "ConstantCatch",
    "ConstantEscapement",
    "ConstantF",
    "Noise",
    "OperatingModel",
    "Projection",
    "QuasiConstantCatch",
    "Status",
    "StatusDependent",
    "project",
]
