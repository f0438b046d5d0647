"""Given policies, against a simulation that shares no code with the library."""

from dataclasses import astuple, replace
from itertools import pairwise, product
from math import exp

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from decaylot import IsoelasticDemand, Item, LinearDemand, Weibull, evaluate

BREAKS = [0.3, 0.45, 0.9]
# Each law of decay as the library is told it, and as a rate for the simulation.
DECAYS = {
    "growth": (-0.4, lambda t: -0.4),
    "weibull": (Weibull(0.5, 3, onset=0.3), lambda t: 1.5 * max(t - 0.3, 0) ** 2),
    "jump": (lambda t: np.where(t < 0.3, 0.9, 0.2),) * 2,
}
ITEM = Item(demand=100, order_cost=50, holding_cost=2, unit_cost=7, salvage_value=1.5)


def kinked_holding(t):
    return 1 + 3 * np.abs(t - 0.45)


def stepped_pattern(t):
    return np.where(t < 0.9, 1 + t / 2, 0.6)


def step(start, stop, stock, inflow, rate, holding):
    """Step the stock, the units decayed and the holding cost, in either direction."""
    state = [stock, 0, 0]
    inner = [t for t in BREAKS if min(start, stop) < t < max(start, stop)]
    for a, b in pairwise(sorted([start, *inner, stop], reverse=bool(stop < start))):

        def slopes(t, y, a=a, b=b):
            t += 1e-14 * ((a + b) / 2 - t)  # stay on this side of a jump
            return [inflow(t) - rate(t) * y[0], rate(t) * y[0], holding(t) * y[0]]

        solved = solve_ivp(slopes, (a, b), state, "DOP853", rtol=1e-12, atol=1e-12)
        state = solved.y[:, -1]
    return np.array(state, dtype=float)


def simulate(item, rate, cycle, stockout):
    """Return the quantity, units decayed, holding, backlogging and largest backlog."""
    pattern = item.demand_pattern or (lambda t: 1)
    h = item.holding_cost
    holding = h if callable(h) else lambda t: h
    production = item.production_rate or 0

    def idle(t):
        return -item.demand * pattern(t)

    def busy(t):
        return production + idle(t)

    def meet(start, stop, first, second, *laws):
        """Switch between two inflows so that the stock starts and ends at 0."""

        def sides(t):
            return step(start, t, 0, first, *laws), step(stop, t, 0, second, *laws)

        if not production:
            return 0 if start == 0 else stop, *sides(0 if start == 0 else stop)
        t = brentq(lambda t: np.subtract(*sides(t))[0], start, stop, xtol=1e-13)
        return t, *sides(t)

    stop, up, down = meet(0, stockout, busy, idle, rate, holding)
    _, decayed, held = up - down
    restart, owed, repaid = cycle, np.zeros(3), np.zeros(3)
    if stockout < cycle:
        restart, owed, repaid = meet(
            stockout, cycle, idle, busy, lambda t: 0, lambda t: 1
        )
    quantity = production * (stop + cycle - restart) or down[0] - owed[0]
    backlogging = (item.backlog_cost or 0) * (repaid - owed)[2]
    return quantity, decayed, held, backlogging, -owed[0]


@pytest.mark.parametrize(
    ("decay", "functions", "backlog", "production"),
    list(product(DECAYS, [False, True], [None, 5], [None, 210])),
)
def test_every_combination_against_simulation(decay, functions, backlog, production):
    law, rate = DECAYS[decay]
    item = replace(ITEM, decay=law, backlog_cost=backlog, production_rate=production)
    if functions:
        item = replace(
            item, holding_cost=kinked_holding, demand_pattern=stepped_pattern
        )
    cycle, stockout = 1.2, 0.8 if backlog else 1.2
    quantity, decayed, held, waited, largest = simulate(item, rate, cycle, stockout)
    totals = np.array([50, 7 * quantity, held, waited, -1.5 * decayed])

    policy = evaluate(item, cycle, stockout)
    assert astuple(policy.costs) == pytest.approx(totals / cycle, rel=1e-9)
    assert policy.cost_rate == pytest.approx(totals.sum() / cycle, rel=1e-9)
    assert policy.order_quantity == pytest.approx(quantity, rel=1e-9)
    assert policy.decayed == pytest.approx(decayed, rel=1e-9)
    assert policy.max_backlog == pytest.approx(largest, rel=1e-9)

    t = np.linspace(0, cycle, 481)
    stock = policy.stock(t)
    weights = kinked_holding(t) if functions else 2
    assert np.trapezoid(weights * stock.clip(min=0), t) == pytest.approx(held, rel=1e-4)
    assert -stock.min() == pytest.approx(largest, rel=0.02, abs=1e-9)
    jump = 0 if production else quantity
    assert stock[0] - stock[-1] == pytest.approx(jump, abs=1e-9)


@pytest.mark.parametrize("cycle", [0.01, 5, 400])
def test_a_long_production_run_loses_no_accuracy(cycle):
    policy = evaluate(replace(ITEM, decay=1, production_rate=250), cycle)
    stop = cycle + np.log(0.4 + 0.6 * exp(-cycle))
    decayed = 250 * stop - 100 * cycle
    assert policy.decayed == pytest.approx(decayed, rel=1e-10)
    assert policy.costs.holding == pytest.approx(2 * decayed / cycle, rel=1e-10)


@pytest.mark.parametrize(
    "demand", [100, LinearDemand(160, 3), IsoelasticDemand(4e4, 2)]
)
def test_a_price_sets_demand_and_profit(demand):
    policy = evaluate(replace(ITEM, demand=demand), 2, price=20)
    assert policy.profit_rate == pytest.approx(2000 - 25 - 700 - 200)


@pytest.mark.parametrize("pattern", [None, lambda t: 1])
def test_a_cycle_with_no_stock_at_all(pattern):
    item = replace(ITEM, backlog_cost=3, decay=Weibull(1, 0.5), demand_pattern=pattern)
    assert evaluate(item, 2, 0).cost_rate == pytest.approx(25 + 700 + 300)


def test_policies_broadcast_with_items():
    policy = evaluate(replace(ITEM, demand=[100, 200]), [[1], [2], [4]])
    assert policy.order_quantity.tolist() == [[100, 200], [200, 400], [400, 800]]
    assert policy.stock(1) == pytest.approx(np.array([[0, 0], [100, 200], [300, 600]]))
    assert policy.price is policy.profit_rate is None


@pytest.mark.parametrize(
    ("changes", "arguments", "message"),
    [
        ({}, [0], "cycle_time must be a finite number, above 0"),
        ({}, [1, 0.5], "needs a backlog_cost"),
        ({"backlog_cost": 1}, [1, 1.5], "at most cycle_time; got 1.5"),
        ({"demand": LinearDemand(10, 1)}, [1], "price must be given"),
        ({"demand": LinearDemand(10, 1)}, [1, 1, 11], "demand above 0; got 11"),
        ({"production_rate": 100}, [1], "production_rate must be above demand"),
        ({"production_rate": 150, "demand_pattern": np.exp}, [2], "outpaces demand"),
        ({"demand_pattern": lambda t: 1 - t}, [2], "stay at least 0"),
        ({"holding_cost": lambda t: np.nan}, [2], "stay finite"),
        ({"decay": lambda t: 1 / (1.7 - t)}, [2], "stay finite"),
        ({"decay": 1}, [1000], "below 600; got 1000"),
        ({"demand": [1, 2]}, [[1, 2, 3]], "must broadcast"),
    ],
)
def test_impossible_policies_are_refused(changes, arguments, message):
    with pytest.raises(ValueError, match=message):
        evaluate(replace(ITEM, **changes), *arguments)


def test_a_refusal_points_to_the_value_in_an_array():
    with pytest.raises(ValueError, match=r"demand must be .*; got -3 at \[1, 0\]"):
        replace(ITEM, demand=[[1, 2], [-3, 4]])
    with pytest.raises(ValueError, match=r"above demand; got 90 at \[1\]"):
        evaluate(replace(ITEM, production_rate=[200, 90]), 1)


def test_a_list_of_items_gets_advice():
    with pytest.raises(TypeError, match="one Item, with arrays"):
        evaluate([ITEM, ITEM], 1)


def test_no_policies_at_all():
    assert evaluate(replace(ITEM, production_rate=200), []).cost_rate.shape == (0,)


def test_stock_outside_the_cycle_is_refused():
    with pytest.raises(ValueError, match="t must be at most cycle_time"):
        evaluate(ITEM, 1).stock(2)


def test_a_function_of_scalars_gets_advice():
    with pytest.raises(TypeError, match=r"np\.exp for math"):
        evaluate(replace(ITEM, holding_cost=exp), 1)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("demand", 0),
        ("demand", "100"),
        ("demand", np.exp),
        ("demand", [[1, 2], [3]]),
        ("order_cost", [1, np.nan]),
        ("holding_cost", -1),
        ("unit_cost", None),
        ("decay", np.inf),
        ("demand_pattern", 2),
        ("backlog_cost", 0),
        ("production_rate", -5),
    ],
)
def test_bad_items_are_refused(name, value):
    with pytest.raises(ValueError, match=f"{name} must be"):
        replace(ITEM, **{name: value})


@pytest.mark.parametrize(
    ("law", "arguments"),
    [
        (Weibull, (-1, 1)),
        (Weibull, (1, 0)),
        (Weibull, (1, 1, -1)),
        (LinearDemand, (1, 0)),
        (IsoelasticDemand, (0, 2)),
    ],
)
def test_bad_laws_are_refused(law, arguments):
    with pytest.raises(ValueError, match="must be a finite number"):
        law(*arguments)
