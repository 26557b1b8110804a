"""Tong et al. (2013): eighteen harvest strategies for Indian Ocean bigeye tuna."""

from thunnus.papers.tong2013._calibration import Calibration, calibration
from thunnus.papers.tong2013._inputs import (
    BEST,
    F_MSY,
    GROWTH,
    MSY,
    SHARES,
    SSB0,
    SSB_MSY,
    TABLE1,
    scenarios,
    table3,
)
from thunnus.papers.tong2013._past import trial
from thunnus.papers.tong2013._study import SEED, operating_model, quiet_study, sensitivity, study

__all__ = [
    "BEST",
    "F_MSY",
    "GROWTH",
    "MSY",
    "SEED",
    "SHARES",
    "SSB0",
    "SSB_MSY",
    "TABLE1",
    "Calibration",
    "calibration",
    "operating_model",
    "quiet_study",
    "scenarios",
    "sensitivity",
    "study",
    "table3",
    "trial",
]
