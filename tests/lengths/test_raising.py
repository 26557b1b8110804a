import pandas as pd
import pytest

from thunnus import InputError
from thunnus.biology import LengthWeight
from thunnus.lengths import LengthFrequency, check_weight, combine, raise_to_catch

SAMPLE = LengthFrequency(pd.DataFrame({"may": [1, 3], "june": [2, 2]}, index=[10, 20]))
CUBE = LengthWeight(1e-3, 3)  # 1 kg and 8 kg


def test_catch_is_joined_by_label():
    raised = raise_to_catch(SAMPLE, pd.Series({"june": 10, "may": 100}))
    assert raised.counts.to_dict("list") == {"may": [25, 75], "june": [5, 5]}


def test_raising_to_tonnes_passes_the_check_on_weight():
    tonnes = pd.Series({"may": 2.5, "june": 9.0})
    raised = raise_to_catch(SAMPLE, tonnes, length_weight=CUBE)
    assert raised.counts["may"].tolist() == pytest.approx([100, 300])
    assert check_weight(raised, CUBE, 2 * tonnes).ratio.tolist() == pytest.approx([0.5, 0.5])


def test_a_month_with_catch_and_no_fish_must_borrow_explicitly():
    sample = LengthFrequency(SAMPLE.counts.assign(july=0))
    catch = pd.Series({"may": 1, "june": 1, "july": 80})
    with pytest.raises(InputError, match=r"july.*borrow=True"):
        raise_to_catch(sample, catch)
    assert raise_to_catch(sample, catch, borrow=True).counts["july"].tolist() == [30, 50]
    assert raise_to_catch(sample, catch.mask(catch == 80, 0)).counts["july"].sum() == 0


@pytest.mark.parametrize(
    ("catch", "message"),
    [
        ({"may": 1}, "no value for june"),
        ({"may": 1, "june": 1, "july": 1}, "july, which have no length sample"),
        ({"may": 1, "june": -1}, "at least 0.*june"),
    ],
)
def test_no_catch_is_lost_or_invented(catch, message):
    with pytest.raises(InputError, match=message):
        raise_to_catch(SAMPLE, pd.Series(catch))


def test_combining_fills_the_gap_between_gears_and_keeps_every_fish():
    other = pd.DataFrame({"june": [7, 1], "july": [4, 0]}, index=[40, 50])
    both = combine(SAMPLE, other)
    assert both.pooled().to_dict() == {10: 3, 20: 5, 30: 0, 40: 11, 50: 1}
    assert both.counts.sum().to_dict() == {"may": 4, "june": 12, "july": 4}


@pytest.mark.parametrize("midpoints", [[15, 25], [10, 30]])
def test_classes_that_do_not_line_up_are_refused(midpoints):
    with pytest.raises(InputError, match="line up"):
        combine(SAMPLE, SAMPLE.counts.set_axis(midpoints))


def test_regrouping_keeps_every_fish():
    wider = LengthFrequency(pd.Series([1, 2, 3, 4, 5], index=[1, 3, 5, 7, 9])).regroup(2)
    assert wider.pooled().to_dict() == {2: 3, 6: 7, 10: 5}


def test_dates_are_not_matched_with_text():
    text = LengthFrequency(SAMPLE.counts.set_axis(["2020-05-15", "2020-06-15"], axis=1))
    dated = LengthFrequency(text.counts.rename(columns=pd.Timestamp))
    with pytest.raises(InputError, match="periods cannot be matched"):
        combine(text, dated)
    with pytest.raises(InputError, match="catch is indexed like"):
        raise_to_catch(dated, pd.Series(10, text.counts.columns))
