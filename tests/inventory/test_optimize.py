"""Optima, against closed forms and brute force, and the reasons when there is none."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.optimize import brentq

from decaylot import (
    IsoelasticDemand,
    Item,
    LinearDemand,
    NoOptimumError,
    Weibull,
    evaluate,
    optimize,
)

ITEM = Item(demand=1000, order_cost=200, holding_cost=2, unit_cost=10)


@pytest.mark.parametrize(
    ("backlog", "production", "functions"),
    list(product([None, 1e-4, 6, 1e4], [None, 1001, 4000], [False, True])),
)
def test_eoq_and_epq_with_and_without_backorders(backlog, production, functions):
    item = replace(ITEM, backlog_cost=backlog, production_rate=production)
    if functions:
        item = replace(
            item,
            holding_cost=lambda t: 2,
            decay=lambda t: 0,
            demand_pattern=lambda t: 1,
        )
    idle = 1 - 1000 / production if production else 1
    served = backlog / (backlog + 2) if backlog else 1
    quantity = np.sqrt(2 * 200 * 1000 / (2 * idle * served))

    policy = optimize(item)
    assert policy.order_quantity == pytest.approx(quantity, rel=1e-9)
    assert policy.stockout_time == pytest.approx(served * quantity / 1000, rel=1e-9)
    assert policy.max_backlog == pytest.approx(quantity * idle * (1 - served), rel=1e-9)
    assert policy.cost_rate - 10_000 == pytest.approx(4e5 / quantity, rel=1e-9)
    assert (policy.decayed, policy.price, policy.reason) == (0, None, "")


@pytest.mark.parametrize("rate", [-0.19, 0.5, 300])
def test_constant_decay_meets_its_first_order_condition(rate):
    def condition(z):
        return 1000 * (10 * rate + 2) / rate**2 * ((z - 1) * np.exp(z) + 1) - 200

    cycle = brentq(condition, 0, 20 * np.sign(rate), xtol=1e-15) / rate
    assert optimize(replace(ITEM, decay=rate)).cycle_time == pytest.approx(
        cycle, rel=1e-10
    )


def test_isoelastic_price_with_no_unit_cost_has_a_closed_form():
    # The price is 3·hT/2, and the profit 2·scale·(3T)^−½/3 − order_cost/T.
    demand = IsoelasticDemand(5000, 1.5)
    policy = optimize(replace(ITEM, demand=demand, unit_cost=0))
    cycle = 27 * (200 / 5000) ** 2
    assert (policy.cycle_time, policy.price) == pytest.approx(
        (cycle, 3 * cycle), rel=1e-7
    )
    assert policy.profit_rate == pytest.approx(200 / cycle, rel=1e-9)


@pytest.mark.parametrize("demand", [LinearDemand(3000, 60), IsoelasticDemand(30, 1.3)])
def test_a_price_with_very_fast_production_is_as_with_instant_supply(demand):
    item = replace(ITEM, demand=demand, backlog_cost=5)
    instant, made = optimize(item), optimize(replace(item, production_rate=1e14))
    assert made.price == pytest.approx(instant.price, rel=1e-8)
    assert made.profit_rate == pytest.approx(instant.profit_rate, rel=1e-9)


@pytest.mark.parametrize("onset", [0, 0.1])
def test_stock_runs_out_as_abrupt_decay_starts(onset):
    item = replace(ITEM, decay=Weibull(3, 0.05, onset), backlog_cost=1)
    policy = optimize(item)
    cycle = np.sqrt(0.4 + 3 * onset**2)  # the best length for that stock-out time
    assert policy.stockout_time == pytest.approx(onset, abs=1e-12)
    assert policy.cycle_time == pytest.approx(cycle, rel=1e-9)


def test_an_optimum_at_a_kink():
    policy = optimize(replace(ITEM, demand_pattern=lambda t: np.where(t < 0.3, 1, 2)))
    assert policy.cycle_time == pytest.approx(0.3, rel=1e-9)
    assert policy.cost_rate == pytest.approx(10_000 + 200 / 0.3 + 300, rel=1e-10)


def test_decay_with_an_expiry_date():
    # Survival is 1 − t/0.2, so with no holding cost a cycle buys −200·ln(1 − 5T).
    item = replace(ITEM, holding_cost=0, decay=lambda t: 1 / (0.2 - t))
    used = brentq(lambda u: u / (1 - u) + np.log1p(-u) - 0.1, 0, 0.99, xtol=1e-15)
    assert optimize(item).cycle_time == pytest.approx(used / 5, rel=1e-8)


def test_a_rising_pattern_gives_an_optimum_with_no_holding_cost():
    item = replace(ITEM, holding_cost=0, demand_pattern=lambda t: 1 + t)
    assert optimize(item).cycle_time == pytest.approx(0.2, rel=1e-9)


@pytest.mark.parametrize(
    "changes",
    [
        {"demand_pattern": lambda t: 1 + 0.9 * np.sin(9 * t)},
        {"demand_pattern": lambda t: np.where((t > 0.8) & (t < 3), 0.1, 1)},
        {"demand_pattern": lambda t: np.where(t % 0.07 < 0.05, 0.5, 2)},
        {"decay": lambda t: np.where((t > 0.6) & (t < 1.5), -1.5, 0.3)},
        {
            "demand_pattern": lambda t: 1 + 30 * (np.abs(t - 0.7) < 0.004),
            "backlog_cost": 1,
        },
        {
            "demand_pattern": lambda t: 1 + 0.3 * np.sin(20 * t),
            "backlog_cost": 6,
            "production_rate": 1500,
        },
    ],
)
def test_the_best_of_several_local_optima(changes):
    item = replace(ITEM, **changes)
    cycles = np.geomspace(0.05, 6, 300)[:, None]
    shares = np.linspace(0.2, 0.9, 8) if item.backlog_cost else 1
    costs = evaluate(item, cycles, cycles * shares).cost_rate.min(1)
    dips = (costs[1:-1] < costs[:-2]) & (costs[1:-1] < costs[2:])
    assert dips.sum() > 1
    assert optimize(item).cost_rate <= costs.min()


@pytest.mark.parametrize(
    ("demand", "costs", "decay"),
    [
        # Profitable only because most of the demand is backlogged.
        (LinearDemand(69, 2.95), (556, 6.45, 5.64, 4.56, 1.71), Weibull(0.007, 0.44)),
        (LinearDemand(3.58, 0.0127), (506, 49.5, 3.75, 14, 22.8), Weibull(6.5, 2.6)),
        # Two local optima, close together in stock-out time.
        (
            IsoelasticDemand(2.756, 1.2),
            (7.788, 0.0265, 0.0022, -0.0123, 0.774),
            Weibull(0.0006, 6.62),
        ),
        (
            IsoelasticDemand(596, 1.133),
            (9, 0, 2.64, -8.9, None),
            Weibull(1.53, 0.14, onset=0.07),
        ),
    ],
)
def test_awkward_priced_items_against_a_grid(demand, costs, decay):
    names = "order_cost", "unit_cost", "holding_cost", "salvage_value", "backlog_cost"
    item = Item(demand=demand, decay=decay, **dict(zip(names, costs, strict=True)))
    stockout = np.geomspace(0.03, 5, 60)[:, None, None]
    stretch = np.geomspace(1, 30, 30)[:, None] if item.backlog_cost else 1
    highest = demand.a / demand.b if isinstance(demand, LinearDemand) else 100
    prices = highest * np.geomspace(1e-3, 0.99, 60)
    on_grid = evaluate(item, stockout * stretch, stockout, prices).profit_rate.max()
    assert 0 < on_grid <= optimize(item).profit_rate


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"holding_cost": 0}, "costs too little"),
        ({"holding_cost": 0, "backlog_cost": 1}, "costs too little"),
        ({"decay": -0.3}, "growth outruns"),
        ({"decay": -0.2}, "growth outruns"),
        ({"decay": -0.199, "order_cost": 300}, "growth outruns"),
        ({"decay": -0.3, "backlog_cost": 1, "production_rate": 2000}, "growth outruns"),
        (
            {"decay": -0.21, "demand_pattern": lambda t: 1 + np.sin(60 * t) / 2},
            "growth outruns",
        ),
        ({"decay": lambda t: 0.1 - t}, "growth outruns"),
        (
            {"decay": -0.3, "demand": IsoelasticDemand(1e5, 2), "holding_cost": 0},
            "growth",
        ),
        # Each of the next three has a local optimum, which longer cycles beat.
        ({"decay": Weibull(0.01, 3), "salvage_value": 20}, "salvaged for more"),
        (
            {"decay": Weibull(0.01, 1.05), "unit_cost": 0, "production_rate": 2000},
            "never",
        ),
        (
            {"demand_pattern": lambda t: np.exp(-t / 10), "unit_cost": 1},
            "demand fades",
        ),
        ({"decay": 5, "production_rate": 1001}, "never to stop"),
        ({"decay": lambda t: 5, "production_rate": 1001}, "never to stop"),
        ({"demand": LinearDemand(3000, 60), "production_rate": 900}, "never to stop"),
        (
            {"demand": LinearDemand(3000, 60), "production_rate": 900}
            | {"decay": -0.001, "holding_cost": lambda t: 2},
            "never to stop",
        ),
        ({"production_rate": 1000}, "cannot meet demand"),
        (
            {"production_rate": 1500, "demand_pattern": lambda t: 2},
            "cannot meet demand",
        ),
        ({"production_rate": 1010, "demand_pattern": lambda t: 1 + t / 9}, "overtakes"),
        # Both make a profit, but only while the later, higher demand can be met.
        (
            {"demand": IsoelasticDemand(3e6, 2.5), "production_rate": 1500}
            | {"demand_pattern": lambda t: np.minimum(t / 0.05, 1)},
            "overtakes",
        ),
        (
            {"demand": LinearDemand(3000, 60), "production_rate": 1200}
            | {"demand_pattern": lambda t: np.where(t < 0.1, 1, 1.3)},
            "overtakes",
        ),
        ({"demand": IsoelasticDemand(1e4, 1)}, "elasticity is at most 1"),
        ({"demand": IsoelasticDemand(1e5, 3), "unit_cost": 0}, "price falls to 0"),
        ({"demand": IsoelasticDemand(1e3, 3)}, "no price is profitable"),
        ({"demand": LinearDemand(100, 11)}, "no price is profitable"),
        ({"demand": LinearDemand(100, 5)}, "no price is profitable"),
        (
            {"demand": LinearDemand(100, 5), "production_rate": 500},
            "no price is profit",
        ),
        ({"holding_cost": lambda t: 0.1 - t}, "turns negative"),
        ({"decay": lambda t: np.where(t < 0.1, 0.1, np.nan)}, "stops being finite"),
        (
            {"demand": LinearDemand(3000, 60), "demand_pattern": lambda t: 1 + t}
            | {"holding_cost": 0},
            "keeps rising",
        ),
        ({"holding_cost": lambda t: -1}, "just after 0"),
        ({"decay": lambda t: np.nan}, "just after 0"),
        ({"decay": lambda t: 1 / t}, "just after 0"),
    ],
)
def test_no_optimum_says_why(changes, reason):
    with pytest.raises(NoOptimumError, match=f"no finite optimum: .*{reason}"):
        optimize(replace(ITEM, **changes))


def test_an_array_names_its_failures_and_can_keep_the_rest():
    item = replace(ITEM, decay=[0, -1, 0], production_rate=[[2000], [500]])
    with pytest.raises(NoOptimumError, match=r"4 of 6(.|\n)*at \[0, 1\]: .*growth"):
        optimize(item)
    kept = optimize(item, errors="keep")
    assert kept.cycle_time[0, ::2] == pytest.approx(np.sqrt(0.4))
    assert "cannot meet" in kept.reason[1, 0]
    for numbers in (kept.cost_rate, kept.costs.ordering, kept.stock(0.1)):
        assert (np.isnan(numbers) == (kept.reason != "")).all()


def test_more_items_than_a_batch_and_none_at_all():
    demand = np.geomspace(1e-3, 1e9, 20_000)
    cycles = optimize(replace(ITEM, demand=demand)).cycle_time
    np.testing.assert_allclose(cycles, np.sqrt(200 / demand), rtol=1e-12)
    assert optimize(replace(ITEM, demand=[])).cycle_time.shape == (0,)


def test_an_unknown_way_to_treat_errors_is_refused():
    with pytest.raises(ValueError, match="errors must be one of"):
        optimize(ITEM, errors="ignore")
