import numpy as np
import pytest

from thunnus import InputError
from thunnus.population import Stock
from thunnus.strategies import (
    ConstantCatch,
    ConstantEscapement,
    ConstantF,
    Noise,
    OperatingModel,
    QuasiConstantCatch,
    Status,
    StatusDependent,
    project,
)


def status(ssb, last_f=np.nan, error=1.0):
    """A stock from which each unit of F takes 1,000 t."""
    ssb, last_f, error = np.broadcast_arrays(*map(np.atleast_1d, (ssb, last_f, error)))
    return Status(2000, ssb * 1.0, 1000 * last_f, last_f, lambda f: 1000 * f + 0 * ssb, error)


def test_constant_f_ignores_what_is_seen():
    assert ConstantF(0.3)(status([1, 900])) == pytest.approx([300, 300])


def test_constant_catch_closes_when_the_stock_seen_could_not_give_it():
    seen = status(100, error=[0.99, 1.0, 1.01])
    assert ConstantCatch(5000, closure_f=5)(seen).tolist() == [0, 5000, 5000]
    assert ConstantCatch(5000)(seen).tolist() == [5000] * 3


def test_a_closed_fishery_reopens():
    model = OperatingModel(Stock([1, 2, 3], [1, 3, 5], [0, 0.5, 1], 0.3, 1), 0.9, 1e6)
    changes = np.diff(np.sign(project(model, ConstantCatch(2500, 5), runs=1).target[0]))
    assert changes[changes != 0][:2].tolist() == [-1, 1]


def test_closure_answers_to_observation_error():
    stock = Stock([1, 2, 3], [1, 3, 5], [0, 0.5, 1], 0.3, 1)
    model = OperatingModel(stock, 0.9, 1e6, observation=Noise(0.2))
    most = project(model, ConstantF(5), years=1, runs=1).catch.item()
    targets = project(model, ConstantCatch(most, 5), years=1, runs=4000, seed=1).target
    assert (targets > 0).mean() == pytest.approx(0.46, abs=0.025)  # P(z > 0.2 / 2)


def test_quasi_constant_catch_steps_at_both_thresholds():
    catches = QuasiConstantCatch(90, 400, 200)(status([199.9, 200, 399.9, 400]))
    assert catches.tolist() == [0, 45, 45, 90]


def test_constant_escapement_takes_a_share_of_the_excess():
    catches = ConstantEscapement(0.4, 200)(status([199, 200, 201, 300]))
    assert catches == pytest.approx([0, 0, 0.4, 40])


def test_the_hockey_stick_bends_at_both_thresholds():
    catches = StatusDependent(0.2, 400, 200)(status([199, 200, 201, 399, 400, 401]))
    assert catches == pytest.approx([0, 0, 1, 199, 200, 200])
    assert StatusDependent(0.2, 400, 400)(status([399, 400])) == pytest.approx([0, 200])


def test_f_carries_on_only_within_both_bounds():
    rule = StatusDependent(0.2, 400, 200, f_limit=0.3)
    last_f = [np.nan, 0.19, 0.21, 0.3, 0.301]
    assert rule(status(400, last_f)) == pytest.approx([200, 200, 210, 300, 200])
    assert rule(status(399, 0.25)) == pytest.approx([199])


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: ConstantF(-0.1), "f must be at least 0"),
        (lambda: ConstantCatch("a lot"), "catch must hold numbers"),
        (lambda: ConstantCatch(5, closure_f=np.nan), "closure_f"),
        (lambda: QuasiConstantCatch(90, 200, 400), "swapped"),
        (lambda: ConstantEscapement(40, 200), "fraction"),
        (lambda: StatusDependent(0.4, 400, 200, f_limit=0.3), "f_target"),
    ],
)
def test_an_impossible_rule_is_refused(make, words):
    with pytest.raises(InputError, match=words):
        make()
