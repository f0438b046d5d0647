"""Search for the best cycles of a flat array of items.

Every choice is reduced to a search along one line. For a given stock-out time the best
cycle length follows from one condition, and the best price from the cost of a unit
sold. Only a price with finite production needs a second search, over the demand rate.

Each search returns one array with a column for each item. Its rows are the fields of a
`Cycle`, and then where in the search that cycle lies.
"""

from collections.abc import Callable

import numpy as np

from decaylot.inventory import scales
from decaylot.inventory.arrays import Array, sample, take, with_fields
from decaylot.inventory.cycles import Bounds, Cycle, Cycles
from decaylot.inventory.demand import PricedDemand
from decaylot.inventory.item import Item
from decaylot.inventory.roots import INSIDE, SHORT_END, find_lowest

# Demand rates to try, as log-odds of their share of the largest possible.
_FAR_BELOW = np.array([-40, -30, -20, -14, -10, -7, -5, -3, -2, -1, 0])
_BELOW_LIKELY = np.array([-5, -4, -3, -2.5, -2, -1.5, -1, -0.6, -0.3, 0, 0.3])
_ABOVE_HALF = np.array([0.6, 1, 1.5, 2, 3, 4, 6, 9, 14, 21])


def best_cycles(item: Item, hopeful: Array) -> Array:
    """Search the `hopeful` items, and leave the rest NaN."""
    found = np.full((len(Cycle._fields) + 1, len(hopeful)), np.nan)

    def fill(chosen: Array, search: Callable[[Item], Array]) -> None:
        if chosen.any():
            rows = slice(None) if chosen.all() else chosen
            found[:, rows] = search(take(item, rows))

    if isinstance(item.demand, PricedDemand) and item.production_rate is not None:
        fill(hopeful, _search_rate)
    else:
        fill(hopeful & scales.has_one_dip(item), _search_narrowly)
        fill(hopeful & (found[-1] != INSIDE), _search_widely)
    return found


def capacity(item: Item) -> Array:
    """Return the demand rate that production only just meets as a cycle starts."""
    if item.demand_pattern is None:
        return np.asarray(item.production_rate)
    opening = sample(item.demand_pattern, np.array([1e-30]))
    return item.production_rate / np.fmax(opening, 1e-6)


def _search_narrowly(item: Item) -> Array:
    return _search_time(item, scales.narrow_bounds(item), scales.narrow_grid)


def _search_widely(item: Item) -> Array:
    return _search_time(item, scales.wide_bounds(item), scales.wide_grid)


def _search_time(item: Item, bounds: Bounds, grid: Callable[[Cycles], Array]) -> Array:
    def search(cycles: Cycles, _: slice) -> list[Array]:
        def objective(rows: Array, log_time: Array) -> tuple[Array, Array]:
            cycle = cycles.at(rows, np.exp(log_time))
            # Pressure is nearly a power of time, so on log scales the root comes fast.
            ratio = cycle.pressure / cycles.item.order_cost[rows]
            return cycle.loss_rate, np.log(np.maximum(ratio, 1e-30))

        log_time, where = find_lowest(objective, np.log(grid(cycles)))
        return [*cycles.at(np.arange(len(where)), np.exp(log_time)), where]

    return Cycles.map(search, item, bounds, scales.SEARCHED_HAZARD)


def _search_rate(item: Item) -> Array:
    demand = item.demand
    most = np.minimum(capacity(item), demand.rate(0.0 * item.unit_cost))

    def best_at(rows: Array, odds: Array) -> tuple[Cycle, Array]:
        rate = most[rows] / (1 + np.exp(-odds))
        fixed = with_fields(take(item, rows), demand=rate)
        found = best_cycles(fixed, np.ones(len(rows), dtype=bool))
        cycle, price = Cycle(*found[:-1]), take(demand, rows)._price(rate)
        loss_rate = cycle.loss_rate - price * cycle.sold / cycle.length
        return cycle._replace(price=price, loss_rate=loss_rate), found[-1]

    def objective(rows: Array, odds: Array) -> tuple[Array, Array]:
        cycle, _ = best_at(rows, odds)
        wanted = take(demand, rows)._best_price(cycle.marginal_cost)
        return cycle.loss_rate, wanted / cycle.price - 1

    # Start from the demand that would be best if stock cost nothing to keep. Far lower
    # rates are slow to search, so they are tried only if the profit points that way.
    share = demand.rate(demand._best_price(item.unit_cost)) / most
    likely = np.log(share.clip(1e-15, 1))[:, None]
    grid = np.hstack([likely + _BELOW_LIKELY, _ABOVE_HALF + 0 * likely])
    odds, where = find_lowest(objective, grid)
    if len(low := np.flatnonzero(where == SHORT_END)):
        odds[low], where[low] = find_lowest(
            lambda rows, odds: objective(low[rows], odds), grid[low, :1] + _FAR_BELOW
        )
    cycle, inner = best_at(np.arange(len(where)), odds)
    return np.array([*cycle, np.where(where == INSIDE, inner, where)])
