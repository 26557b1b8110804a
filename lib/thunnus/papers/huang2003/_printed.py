"""Tables 2 and 3, recomputed from the values that the paper prints."""

import numpy as np
import pandas as pd

from thunnus import cpue, datasets


def table2() -> pd.DataFrame:
    """Table 2 by model, with its AIC recomputed.

    ``aic_log10`` and ``aic_ln`` use the printed parameters. ``counted`` is the number that Table 1
    implies, without the intercept, and ``aic_counted`` uses it with natural logarithms.
    """
    table = datasets.published("huang2003", "table2").set_index("model")
    terms = datasets.published("huang2003", "table1").set_index("model")
    sst = np.maximum(terms["sst_classes"] - 1, 0)
    by_season = terms["interactions"].str.contains("sst") * (terms["periods"] - 1) * sst
    counted = terms["years"] - 1 + terms["areas"] * terms["periods"] - 1 + sst + by_season
    n, mse = table["n"], table["mse"]
    return table.assign(
        aic_log10=cpue.aic_from_mse(n, mse, table["parameters"], base=10),
        aic_ln=cpue.aic_from_mse(n, mse, table["parameters"]),
        counted=counted,
        aic_counted=cpue.aic_from_mse(n, mse, counted),
    )


def table3() -> pd.DataFrame:
    """Table 3 by part and source, with ``our_ms`` and ``our_f`` from its sums of squares."""
    table = datasets.published("huang2003", "table3").set_index(["part", "source"])
    squares = table["ss"] / table["df"]
    return table.assign(
        our_ms=squares.where(table["ms"].notna()),
        our_f=(squares / squares["overall", "error"]).where(table["f"].notna()),
    )
