import numpy as np
import pytest

from thunnus import datasets
from thunnus.papers import ledger, lin2011, shih2013


def test_both_of_lins_grids_are_in_the_ledger_cell_for_cell():
    rows = ledger("lin2011")
    for number in (3, 4):
        printed = lin2011.printed_table(number).to_numpy().ravel()
        assert rows.query(f"source == 'Table {number}'").published.tolist() == printed.tolist()
    assert printed.size == 441


def test_every_number_in_the_text_has_a_row():
    text = datasets.published("lin2011", "text")
    rows = ledger("lin2011")
    assert set(zip(text.source, text.quantity, strict=True)) <= set(
        zip(rows.source, rows.quantity, strict=True)
    )


def test_lins_stock_is_the_one_given_to_fishmethods(reference):
    table = np.loadtxt(
        reference("per_recruit_two_gear")[0] / "at_age.csv", delimiter=",", skiprows=1
    )
    stock = lin2011.stock("lorenzen")
    ours = [
        stock.ages,
        stock.weight,
        *stock.selectivity.values(),
        stock.maturity,
        stock.natural_mortality,
    ]
    np.testing.assert_allclose(np.transpose(ours), table, rtol=1e-7)


def test_every_cell_of_shihs_tables_has_both_readings():
    counts = ledger("shih2013").groupby(["source", "basis"]).size()
    for table, cells in (("Table 2", 74 * 4), ("Table 3", 5 * 6), ("Table 4", 5 * 4)):
        assert counts[table].to_dict() == {"stated": cells, "amended": cells}


@pytest.mark.parametrize("seed", [1, 7, 8])
def test_one_set_of_amendments_reproduces_most_of_s2_to_s8_on_any_seed(seed):
    printed = datasets.published("shih2013", "table2").query("scenario >= 'S2'")["mean"]
    ours = shih2013.scenarios(shih2013.AMENDED, seed=seed)["mean"][printed.index]
    assert len(printed) == 54
    assert ((ours / printed - 1).abs() <= 0.05).sum() >= 45


def test_the_printed_errors_follow_from_the_printed_means():
    table = datasets.published("shih2013", "table2")
    assert (table.z * (1 + table.error / 100) - table["mean"]).abs().max() <= 0.0051
