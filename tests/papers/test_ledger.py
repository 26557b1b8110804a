import numpy as np
import pytest

import verdicts
from thunnus import InputError
from thunnus.papers import PAPERS, ledger, show_ledger, tally
from thunnus.papers._rows import MONTE_CARLO, arithmetic, claim, compare


@pytest.mark.parametrize("paper", PAPERS)
def test_no_verdict_has_changed(paper):
    now = set(ledger(paper)[verdicts.COLUMNS].itertuples(index=False, name=None))
    before = set(verdicts.recorded(paper).itertuples(index=False, name=None))
    assert now == before, "If the change is right, explain it and run `make verdicts`."


@pytest.mark.parametrize("paper", PAPERS)
def test_rows_are_whole(paper):
    rows = ledger(paper)
    assert not rows.duplicated(["source", "quantity", "basis"]).any()
    assert set(rows.basis) <= {"stated", "amended", "substitute", "calibrated"}
    assert (rows.query("verdict != 'agrees'").note != "").all()
    checked = rows.query("verdict != 'not checkable'")
    assert np.isfinite(checked[["published", "reproduced", "tolerance"]]).all(axis=None)
    within = (checked.reproduced - checked.published).abs() <= checked.tolerance * (1 + 1e-9)
    assert (within == (checked.verdict == "agrees")).all()
    assert tally(rows).sum(axis=None) == len(rows)
    assert show_ledger(paper)._repr_html_().count("<tr><td>") == len(rows)


def test_tolerance_follows_the_rule():
    assert compare("T", "x", 0.25, 0.254, arithmetic(2)).verdict == "agrees"
    assert compare("T", "x", 0.25, 0.256, arithmetic(2)).verdict == "differs"
    assert compare("T", "x", -200, -191, MONTE_CARLO).verdict == "agrees"
    assert compare("T", "x", 200, np.nan, MONTE_CARLO).verdict == "differs"


def test_a_reason_appears_only_on_a_difference():
    assert claim("T", "x", True, why="Because.").note == ""
    assert claim("T", "x", False, why="Because.").note == "Because."
    assert claim("T", "x", False).note == "Unexplained."


def test_an_amendment_must_be_named():
    with pytest.raises(ValueError, match="name its amendment"):
        compare("T", "x", 1, 1, MONTE_CARLO, "amended")


def test_an_unknown_paper_is_refused():
    with pytest.raises(InputError, match="lin2011"):
        ledger("lin")


def test_changing_the_result_does_not_change_the_ledger():
    rows = ledger("lin2011")
    rows["verdict"] = "agrees"
    assert "differs" in set(ledger("lin2011").verdict)
