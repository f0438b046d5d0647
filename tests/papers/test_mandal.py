from contextlib import suppress
from dataclasses import asdict

import mpmath as mp
import numpy as np
import pytest

from decaylot.papers import METHODS
from decaylot.papers.mandal import Parameters, equations, evaluate, solve


def one_cycle(p, t1, alpha):
    """Run the months forwards at one α, from the stock that lasts until t1."""
    rate = p.a + p.b * alpha

    def levels(opening):
        stock = [opening]
        for t in range(t1):
            stock.append((1 - rate * t) * stock[-1] - p.R)
        return stock

    # The closing stock is linear in the opening stock.
    from_nothing, from_one = levels(0 * alpha)[-1], levels(0 * alpha + 1)[-1]
    opening = -from_nothing / (from_one - from_nothing)
    backlog = sum(p.R * (t - t1) for t in range(t1, p.T + 1))
    carrying = (p.C1 * sum(levels(opening)) + p.C2 * backlog) / (p.T + 1)
    return opening, carrying + p.C * (opening - p.R * t1) / p.T


@pytest.mark.parametrize("t1", [2, 3, 4])
def test_exact_means_against_simulation(t1):
    p, count = Parameters(), 1_000_000
    alpha = np.random.default_rng(t1).triangular(-1, 1, 1, count)
    exact = evaluate(p, t1, "exact")
    for sample, mean in zip(one_cycle(p, t1, alpha), (exact.S, exact.K), strict=True):
        assert abs(sample.mean() - mean) < 4 * sample.std() / count**0.5
    at_mean_rate = one_cycle(p, t1, 1 / 3)[1]
    assert abs(at_mean_rate - exact.K) > 4 * sample.std() / count**0.5


@pytest.mark.parametrize(
    ("changes", "t1"),
    [({}, 3), ({}, 4), ({"a": 0.02, "b": 0.02}, 12), ({"a": 0.2333}, 4), ({"b": 0}, 5)],
)
def test_exact_means_against_mpmath(changes, t1):
    p = Parameters(**changes)

    def mean(part):
        with mp.workdps(30):
            ends = [-1, 0, 0.9, 0.99, 1]
            return float(
                mp.quad(lambda x: one_cycle(p, t1, x)[part] * (1 + x) / 2, ends)
            )

    exact = evaluate(p, t1, "exact")
    assert (mean(0), mean(1)) == pytest.approx((exact.S, exact.K), rel=1e-10)


def random_inputs(draw):
    a = draw(1e-4, 0.45)
    return Parameters(
        R=draw(1, 1e5), T=round(draw(1, 40)), C=draw(0.1, 500), C1=draw(0.1, 10),
        C2=draw(0.1, 100), a=a, b=a * draw(0.01, 1),
    )  # fmt: skip


@pytest.mark.parametrize("method", METHODS)
def test_the_optimum_is_the_least_of_all_months(draw, method):
    p, costs = random_inputs(draw), {}
    for t1 in range(p.T + 1):
        with suppress(ValueError):  # a month that cannot happen
            costs[t1] = evaluate(p, t1, method).K
    assert solve(p, method).t1 == min(costs, key=costs.get)


@pytest.mark.parametrize("method", METHODS)
def test_optima_on_the_boundary(method):
    assert solve(Parameters(C2=0), method).t1 == 0
    never_short = solve(Parameters(a=0, b=0, C2=1e3), method)
    assert (never_short.t1, never_short.S, never_short.K) == (12, 2400, 1200)


def test_stock_cannot_outlast_its_total_decay():
    assert solve(Parameters(C=0, C1=0), "exact").t1 == 4
    with pytest.raises(ValueError, match="t1 must be early enough"):
        evaluate(Parameters(), 5, "exact")


def test_symbolic_objective_is_the_numerical_one(draw):
    p = random_inputs(draw)
    t1 = round(p.T * draw(0.1, 1))
    values = asdict(p) | {"t1": t1, "A": p.a + p.b / 3}
    free = equations.objective.free_symbols
    point = {x: values[x.name.replace("_", "")] for x in free}
    symbolic = float(equations.objective.subs(point))
    assert symbolic == pytest.approx(evaluate(p, t1).K, rel=1e-11)
