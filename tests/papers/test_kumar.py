from dataclasses import astuple, replace
from math import sqrt

import numpy as np
import pytest
from scipy.optimize import minimize

from decaylot.papers import METHODS
from decaylot.papers.kumar import (
    Parameters,
    equations,
    evaluate,
    solve,
    solve_free_stockout,
)

CASES = [{}, {"beta": 2.5, "a": 60}, {"gamma": 1, "alpha": 0.6}, {"alpha": 0}]


def profit(p, T, s, t1, balance):
    opening, holding = balance(t1, p.alpha, p.beta, lambda t: p.h + p.delta * t**2)
    per_demand = p.C1 * (opening + T - t1) + holding + p.C2 * (T - t1) ** 2 / 2
    return (p.a - s) * (s - per_demand / T) - p.A / T


@pytest.fixture
def best_stepped(stepped):
    def maximise(p, policy, start):
        def loss(x):
            return -profit(p, *policy(*x), lambda t1, *laws: stepped(t1, 1, *laws))

        found = minimize(loss, start, method="Powell", tol=1e-12)
        return policy(*found.x), -found.fun

    return maximise


@pytest.mark.parametrize("changes", CASES[:2])
def test_exact_optimum_against_the_stepped_equation(changes, best_stepped):
    p = Parameters(**changes)
    start = (1, (p.a + p.C1) / 2)
    policy, most = best_stepped(p, lambda u, s: (2**u, s, p.gamma * 2**u), start)
    best = solve(p, "exact")
    assert best.profit == pytest.approx(most, rel=1e-9)
    assert policy == pytest.approx((best.T, best.s, best.t1), rel=1e-4)


def test_free_stockout_against_the_stepped_equation(best_stepped):
    p = Parameters()
    policy, most = best_stepped(p, lambda u, s, v: (2**u + 2**v, s, 2**u), (0, 60, 1))
    best = solve_free_stockout(p)
    assert best.profit == pytest.approx(most, rel=1e-9)
    assert policy == pytest.approx((best.T, best.s, best.t1), rel=1e-4)


@pytest.mark.parametrize("changes", CASES)
def test_exact_profit_against_mpmath(changes, summed):
    p = Parameters(**changes)
    best = solve(p, "exact")
    expected = profit(p, best.T, best.s, best.t1, summed)
    assert best.profit == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("gamma", "rate"), [(1, 0.4), (0, 1.2)])
def test_no_decay_orders_the_classic_quantity(method, gamma, rate):
    best = solve(Parameters(alpha=0, delta=0, gamma=gamma), method)
    assert best.q == pytest.approx(sqrt(2 * 200 * (100 - best.s) / rate), rel=1e-8)


def random_inputs(draw):
    return Parameters(
        A=draw(1, 500), a=draw(100, 1e4), C1=draw(0.5, 30), C2=draw(0.1, 10),
        h=draw(0.01, 3), delta=draw(1e-3, 1), alpha=draw(1e-3, 0.3),
        beta=draw(0.2, 4), gamma=draw(0.1, 1),
    )  # fmt: skip


@pytest.mark.parametrize("method", METHODS)
def test_no_nearby_policy_earns_more(draw, method):
    p = random_inputs(draw)
    best = solve(p, method)
    for longer, dearer in [(1.01, 1), (0.99, 1), (1, 1.001), (1, 0.999), (0.5, 0.99)]:
        other = evaluate(p, longer * best.T, dearer * best.s, method)
        assert other.profit < best.profit


def test_a_free_stockout_earns_no_less(draw):
    p = random_inputs(draw)
    free = solve_free_stockout(p)
    assert free.profit >= solve(p, "exact").profit * (1 - 1e-12)
    again = solve(replace(p, gamma=free.t1 / free.T), "exact")
    assert again.profit == pytest.approx(free.profit, rel=1e-9)


def test_symbolic_objective_is_the_numerical_one(draw):
    p, T, s = random_inputs(draw), draw(0.1, 3), draw(40, 90)
    symbols = [*equations.INPUTS, equations.T, equations.s]
    symbolic = equations.objective.subs(zip(symbols, [*astuple(p), T, s], strict=True))
    assert np.isclose(float(symbolic), evaluate(p, T, s).profit, rtol=1e-11)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "changes", [{"a": 21}, {"h": 0, "delta": 0, "alpha": 0, "C2": 0}]
)
def test_no_optimum_is_an_error(changes, method):
    with pytest.raises(ValueError, match="optimum"):
        solve(Parameters(**changes), method)
