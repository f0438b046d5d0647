from dataclasses import asdict
from math import exp, sqrt

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from decaylot.papers import METHODS
from decaylot.papers.mishra_shah import Parameters, equations, evaluate, solve

CASES = [{}, {"R": 10}, {"R": 3, "beta": 0.3}, {"R": 1, "beta": 6}, {"h": 0}]


def cost(p, T, order, holding):
    return (p.A + holding + (1 - p.gamma) * p.C * (order - p.R * T)) / T


@pytest.mark.parametrize("changes", CASES)
def test_exact_optimum_against_the_stepped_equation(changes, stepped):
    p = Parameters(**changes)

    def stepped_cost(T):
        return cost(p, T, *stepped(T, p.R, p.alpha, p.beta, lambda t: p.h))

    best = solve(p, "exact")
    found = minimize_scalar(stepped_cost, bracket=(0.8 * best.T, best.T, 1.2 * best.T))
    assert found.fun == pytest.approx(best.TC, rel=1e-9)
    assert found.x == pytest.approx(best.T, rel=1e-5)


@pytest.mark.parametrize("changes", CASES)
def test_exact_cost_against_mpmath(changes, summed):
    p = Parameters(**changes)
    best = solve(p, "exact")
    order, holding = p.R * np.array(summed(best.T, p.alpha, p.beta, lambda t: p.h))
    expected = (order, cost(p, best.T, order, holding))
    assert expected == pytest.approx((best.Q, best.TC), rel=1e-11)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("R", [1e-3, 1e4, 1e12])
def test_no_decay_is_the_classic_order_quantity(method, R):
    best = solve(Parameters(R=R, alpha=0), method)
    expected = (sqrt(2 * 200 * R / 2), sqrt(2 * 200 * R * 2), 0)
    assert expected == pytest.approx((best.Q, best.TC, best.D), rel=1e-9)


def test_constant_decay_has_a_closed_form():
    order = evaluate(Parameters(beta=1), 3, "exact").Q
    assert order == pytest.approx(10_000 * (exp(0.6) - 1) / 0.2, rel=1e-12)


def random_inputs(draw):
    return Parameters(
        R=draw(1e-2, 1e7), C=draw(0.1, 1e3), h=draw(1e-2, 1e2), A=draw(1, 1e4),
        alpha=draw(1e-3, 3), beta=draw(0.2, 6), gamma=draw(0.01, 0.99),
    )  # fmt: skip


@pytest.mark.parametrize("method", METHODS)
def test_no_other_cycle_is_cheaper(draw, method):
    p = random_inputs(draw)
    best = solve(p, method)
    for factor in (0.01, 0.5, 0.999, 1.001, 1.3):
        assert evaluate(p, factor * best.T, method).TC > best.TC


def test_symbolic_objective_is_the_numerical_one(draw):
    p, T = random_inputs(draw), draw(0.1, 3)
    values = asdict(p) | {"T": T}
    point = {x: values[x.name] for x in equations.objective.free_symbols}
    symbolic = float(equations.objective.subs(point))
    assert symbolic == pytest.approx(evaluate(p, T).TC, rel=1e-12)


def test_free_storage_has_no_optimum():
    with pytest.raises(ValueError, match="no finite optimum: h must be above 0"):
        solve(Parameters(h=0, alpha=0))


def test_a_series_far_too_long_still_leads_to_the_exact_optimum(summed):
    p = Parameters(R=0.01, A=2000, beta=8)

    def summed_cost(T):
        return cost(p, T, *p.R * np.array(summed(T, p.alpha, p.beta, lambda t: p.h)))

    T = solve(p, "exact").T
    assert summed_cost(T) < min(summed_cost(0.9999 * T), summed_cost(1.0001 * T))
