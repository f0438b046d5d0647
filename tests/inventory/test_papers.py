"""The general model agrees with the exact models of the papers that it contains."""

from dataclasses import replace

import pytest

from decaylot import Item, LinearDemand, Weibull, evaluate, optimize
from decaylot.papers import kumar, mishra_shah


@pytest.mark.parametrize(
    "changes", [{}, {"R": 10}, {"beta": 0.3, "gamma": 0.7}, {"alpha": 0}, {"h": 0}]
)
def test_mishra_and_shah(changes):
    p = mishra_shah.Parameters(**changes)
    paper = mishra_shah.solve(p, method="exact")
    policy = optimize(
        Item(
            demand=p.R,
            order_cost=p.A,
            unit_cost=p.C,
            holding_cost=p.h,
            decay=Weibull(p.alpha, p.beta),
            salvage_value=p.gamma * p.C,
        )
    )
    # The paper leaves out the purchase of the units that are sold.
    assert policy.cost_rate - p.C * p.R == pytest.approx(paper.TC, rel=1e-9)
    found = (policy.cycle_time, policy.order_quantity, policy.decayed)
    assert found == pytest.approx((paper.T, paper.Q, paper.D), rel=1e-7)


def kumars_item(p, backlog_cost):
    return Item(
        demand=LinearDemand(p.a, 1),
        order_cost=p.A,
        unit_cost=p.C1,
        holding_cost=lambda t: p.h + p.delta * t**2,
        decay=Weibull(p.alpha, p.beta),
        backlog_cost=backlog_cost,
    )


@pytest.mark.parametrize("changes", [{}, {"beta": 2.5, "a": 60}, {"alpha": 0}])
@pytest.mark.parametrize("shortages", [False, True])
def test_kumar_at_the_best_share_of_time_in_stock(changes, shortages):
    p = kumar.Parameters(**changes)
    policy = optimize(kumars_item(p, p.C2 if shortages else None))
    share = policy.stockout_time / policy.cycle_time
    paper = kumar.solve(replace(p, gamma=share), method="exact")
    assert policy.profit_rate == pytest.approx(paper.profit, rel=1e-9)
    found = (policy.cycle_time, policy.price, policy.order_quantity)
    assert found == pytest.approx((paper.T, paper.s, paper.q), rel=1e-7)


def test_kumars_own_policy():
    p = kumar.Parameters()
    paper = kumar.solve(p, method="exact")
    policy = evaluate(kumars_item(p, p.C2), paper.T, paper.t1, paper.s)
    assert policy.profit_rate == pytest.approx(paper.profit, rel=1e-9)
