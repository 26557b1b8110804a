"""Harvest strategies, tried on a simulated stock."""

from thunnus.strategies._model import Noise, OperatingModel
from thunnus.strategies._performance import Performance, performance
from thunnus.strategies._projection import Projection, Status, project, project_all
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
    "Performance",
    "Projection",
    "QuasiConstantCatch",
    "Status",
    "StatusDependent",
    "performance",
    "project",
    "project_all",
]
