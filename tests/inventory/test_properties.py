"""What must hold of every optimum, on seeded random items with every mix of options."""

from functools import cache
from itertools import product

import numpy as np
import pytest

from decaylot import IsoelasticDemand, Item, LinearDemand, Weibull, evaluate, optimize

OPTIONS = list(
    product(
        ["fixed", "linear", "isoelastic"],
        ["constant", "weibull", "functions"],
        ["", "backlog"],
        ["", "production"],
    )
)
pytestmark = pytest.mark.parametrize("options", OPTIONS, ids="-".join)


def random_items(options, time=1.0, money=1.0, units=1.0, rows=slice(None)):
    """The same items whatever the units: a year is `time`, and so on."""
    demand, decay, backlog, production = options
    generator = np.random.default_rng(OPTIONS.index(options))
    count = 1 if production and demand != "fixed" else 8

    def between(low, high):
        return np.exp(generator.uniform(np.log(low), np.log(high), count))[rows]

    rate, cost = between(500, 5000) * units / time, between(5, 20) * money / units
    beta, elasticity = between(0.3, 4), between(1.3, 3)
    holding = between(0.2, 0.5) * cost / time
    laws = {
        "constant": {"decay": (between(0.01, 1) - 0.1) / time},
        "weibull": {
            "decay": Weibull(
                between(0.02, 1) / time**beta, beta, between(1e-3, 0.2) * time
            )
        },
        "functions": {
            "decay": lambda t: np.where(t < 0.1 * time, 0.1, 0.6) / time,
            "holding_cost": lambda t: (
                (2 + np.abs(t / time - 0.15)) * money / units / time
            ),
            "demand_pattern": lambda t: 1 - np.minimum(t / time, 0.2) / 20,
        },
    }
    demands = {
        "fixed": rate,
        "linear": LinearDemand(3 * rate, rate / cost),
        "isoelastic": IsoelasticDemand(rate * (2 * cost) ** elasticity, elasticity),
    }
    return Item(
        demand=demands[demand],
        order_cost=between(20, 200) * money,
        unit_cost=cost,
        salvage_value=(between(0.1, 0.8) - 0.4) * cost,
        backlog_cost=between(0.3, 10) * holding if backlog else None,
        production_rate=between(4, 12) * rate if production else None,
        **{"holding_cost": holding} | laws[decay],
    )


@cache
def solved(options):
    return optimize(random_items(options))


def loss(policy):
    return policy.cost_rate if policy.price is None else -policy.profit_rate


def test_no_nearby_policy_is_better(options):
    best = solved(options)
    same = evaluate(best.item, best.cycle_time, best.stockout_time, best.price)
    assert loss(same) == pytest.approx(loss(best), rel=1e-10)

    steps = np.vstack([np.eye(3), -np.eye(3), [[1, 1, 0], [-1, -1, 0]]])
    cycle, stockout, price = 1 + np.vstack([1e-4 * steps, 0.1 * steps]).T[..., None]
    cycle = cycle * best.cycle_time
    stockout = np.minimum(stockout * best.stockout_time, cycle) if options[2] else None
    price = None if best.price is None else price * best.price
    nearby = loss(evaluate(best.item, cycle, stockout, price))
    assert (nearby >= loss(same) - 1e-12 * np.abs(loss(same))).all()


def test_units_are_conserved(options):
    """What is bought is sold or decays, with decay found again as ∫θ·I dt."""
    every, item = solved(options), random_items(options, rows=0)
    price = None if every.price is None else every.price[0]
    best = evaluate(item, every.cycle_time[0], every.stockout_time[0], price)
    decay = item.decay
    onset = min(getattr(decay, "onset", 0), best.stockout_time)
    t = onset + (best.stockout_time - onset) * np.linspace(0, 1, 301) ** 2
    middle = (t[1:] + t[:-1]) / 2
    if isinstance(decay, Weibull):
        hazard = np.diff(decay.alpha * (t - decay.onset).clip(min=0) ** decay.beta)
    else:
        hazard = (decay(middle) if callable(decay) else decay) * np.diff(t)
    assert best.decayed == pytest.approx(best.stock(middle) @ hazard, rel=0.01)

    rate = item.demand if best.price is None else item.demand.rate(best.price)
    sold = rate * best.cycle_time
    if item.demand_pattern:
        ramp = min(best.cycle_time, 0.2)
        sold -= rate * ramp * (best.cycle_time - ramp / 2) / 20
    assert every.order_quantity[0] == pytest.approx(sold + best.decayed, rel=1e-10)


def test_a_change_of_units_changes_nothing(options):
    """Demand goes to about 1e-3 for half of the options, and 1e9 for the rest."""
    odd = OPTIONS.index(options).bit_count() % 2
    time, money, units = (365, 1e6, 1e-4) if odd else (1e-3, 1e-3, 1e3)
    best, scaled = solved(options), optimize(random_items(options, time, money, units))
    assert scaled.cycle_time / time == pytest.approx(best.cycle_time, rel=1e-8)
    assert scaled.order_quantity / units == pytest.approx(best.order_quantity, rel=1e-8)
    assert loss(scaled) * time / money == pytest.approx(loss(best), rel=1e-10)
