import numpy as np
import pytest
from scipy.optimize import least_squares, lsq_linear

from thunnus._least_squares import solve_batch

TIME = np.linspace(0, 4, 25)
DECAYS = 2 * np.exp(-0.7 * TIME) + 0.3 + np.random.default_rng(1).normal(0, 0.05, (20, 25))


def decay(x, problems):
    return x[..., :1] * np.exp(-x[..., 1:2] * TIME) + x[..., 2:] - DECAYS[problems, None]


def rosenbrock(x, _):
    return np.stack([10 * (x[..., 1] - x[..., 0] ** 2), 1 - x[..., 0]], axis=-1)


def test_a_curved_valley_is_followed_from_every_start():
    found = solve_batch(rosenbrock, np.random.default_rng(1).uniform(-3, 3, (50, 2)), -10, 10)
    assert found.converged.all()
    np.testing.assert_allclose(found.parameters, 1, atol=1e-6)


def test_each_problem_matches_scipy():
    found = solve_batch(decay, np.ones((20, 3)), -5, 5)
    for i in range(20):
        peer = least_squares(lambda x, i=i: decay(x[None, None], [i])[0, 0], np.ones(3))
        np.testing.assert_allclose(found.parameters[i], peer.x, atol=1e-4)
        assert found.sum_of_squares[i] == pytest.approx(2 * peer.cost)


def test_bounded_linear_problems_match_scipy():
    rng = np.random.default_rng(2)
    a, b = rng.normal(size=(30, 12, 5)) + 1, rng.normal(size=(30, 12)) * 3
    found = solve_batch(
        lambda x, i: x @ a[i].swapaxes(1, 2) - b[i, None], np.zeros((30, 5)), -0.5, 0.5
    )
    peers = [lsq_linear(a[i], b[i], (-0.5, 0.5), method="bvls") for i in range(30)]
    np.testing.assert_allclose(found.parameters, [peer.x for peer in peers], atol=1e-3)
    assert (found.at_bound == np.array([peer.active_mask != 0 for peer in peers])).all()


def test_an_answer_does_not_depend_on_the_batch():
    together = solve_batch(decay, np.ones((20, 3)), -5, 5)
    alone = solve_batch(lambda x, i: decay(x, i + 7), np.ones((1, 3)), -5, 5)
    assert (alone.parameters[0] == together.parameters[7]).all()


def test_a_small_batch_calls_the_model_once_a_step():
    calls = []

    def counted(x, problems):
        calls.append(x.shape)
        return rosenbrock(x, problems)

    solve_batch(counted, np.array([[-3.0, -3]]), -9, 9, iterations=5)
    assert len(calls) == 2 + 5  # The start and its slopes come first.


def test_equal_bounds_hold_a_parameter():
    found = solve_batch(rosenbrock, np.zeros((1, 2)), [2, -10], [2, 10])
    np.testing.assert_allclose(found.parameters, [[2, 4]], atol=1e-4)


def test_impossible_points_neither_trap_a_problem_nor_spoil_the_others():
    found = solve_batch(
        lambda x, _: np.where(x > 1, np.nan, x + 2), np.array([[1.0], [3.0], [0.0]]), -9, 9
    )
    assert found.converged.tolist() == [True, False, True]
    np.testing.assert_allclose(found.parameters[[0, 2]], -2)


def test_running_out_of_iterations_is_not_convergence():
    assert not solve_batch(rosenbrock, np.array([[-3.0, -3]]), -9, 9, iterations=2).converged[0]
