from io import StringIO

import pandas as pd
import pytest

import remake
from thunnus import datasets


@pytest.mark.parametrize("paper", remake.PAPERS)
def test_stored_results_are_what_the_records_give(external, paper):
    tables = remake.tables(paper, external)
    assert set(tables) == {path.stem for path in (remake.HERE / paper).glob("*.csv")}
    for name, table in tables.items():
        fresh = pd.read_csv(StringIO(table.to_csv(index=False)))
        pd.testing.assert_frame_equal(
            fresh, datasets.derived(paper, name), rtol=1e-4, atol=1e-8, check_dtype=False, obj=name
        )
