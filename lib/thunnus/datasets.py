"""The data that ship with the library."""

from pathlib import Path

import pandas as pd

from thunnus import _checks

__all__ = ["albacore_catch", "derived", "published", "sst_climatology", "template"]

_INSTALLED = Path(__file__).parent / "_data"
_ROOT = _INSTALLED if _INSTALLED.is_dir() else Path(__file__).parents[2] / "data"


def _paper_table(kind: str, paper: str, name: str) -> pd.DataFrame:
    _checks.choice("paper", paper, sorted({p.parent.name for p in _ROOT.glob(f"{kind}/*/*.csv")}))
    folder = _ROOT / kind / paper
    _checks.choice("name", name, sorted(path.stem for path in folder.glob("*.csv")))
    return pd.read_csv(folder / f"{name}.csv")


def _public(name: str) -> pd.DataFrame:
    return pd.read_csv(_ROOT / "public" / f"{name}.csv")


def published(paper: str, name: str) -> pd.DataFrame:
    """A table as a paper printed it, or with ``name="text"`` the numbers in its text.

    Examples
    --------
    >>> published("lin2011", "table2").shape
    (10, 5)
    """
    return _paper_table("published", paper, name)


def derived(paper: str, name: str) -> pd.DataFrame:
    """One of the book's results on real records that cannot be shipped themselves."""
    return _paper_table("derived", paper, name)


def albacore_catch() -> pd.Series:
    """Indian Ocean albacore catch in tonnes, 1950-2016 (IOTC, through the RAM Legacy database).

    Examples
    --------
    >>> float(albacore_catch()[1998])
    40600.0
    """
    return _public("albacore_catch").set_index("year")["catch_t"].rename("catch")


def sst_climatology() -> pd.DataFrame:
    """Mean sea-surface temperature in °C by month and 5° square, 1946-89 (NOAA's COADS)."""
    return _public("sst_coads_climatology_5deg")


def template(name: str) -> Path:
    """Path of an example file to copy and fill in, such as ``"lengths.csv"``."""
    folder = _ROOT / "templates"
    return folder / _checks.choice("name", name, sorted(p.name for p in folder.glob("*.csv")))
