"""The age-structured production model (ASPM): from catches and indices to status and advice.

``fit_aspm`` estimates the stock's size, ``bootstrap`` its uncertainty, and ``project_catches`` the
risk in each future catch. ``profile``, ``runs_test``, ``retrospective`` and ``hindcast`` show
whether the fit deserves trust. ``run_aspm`` runs the model from parameters that you choose.
"""

from thunnus.aspm._advice import CatchProjection, catch_for_risk, project_catches
from thunnus.aspm._bootstrap import AspmBootstrap, bootstrap
from thunnus.aspm._diagnostics import Hindcast, Retrospective, hindcast, retrospective, runs_test
from thunnus.aspm._fit import AspmFit, fit_aspm
from thunnus.aspm._profile import Profile, profile
from thunnus.aspm._run import AspmRun, run_aspm

__all__ = [
    "AspmBootstrap",
    "AspmFit",
    "AspmRun",
    "CatchProjection",
    "Hindcast",
    "Profile",
    "Retrospective",
    "bootstrap",
    "catch_for_risk",
    "fit_aspm",
    "hindcast",
    "profile",
    "project_catches",
    "retrospective",
    "run_aspm",
    "runs_test",
]
