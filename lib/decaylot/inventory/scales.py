"""Where to look for the best stock-out time, whatever the units."""

import numpy as np

from decaylot.inventory.arrays import Array, Function, sample
from decaylot.inventory.cycles import Bounds, Cycles, laws_of
from decaylot.inventory.decay import as_weibull, time_of_hazard
from decaylot.inventory.demand import PricedDemand
from decaylot.inventory.item import Item

# The search ends where one unit in e^60 survives, or one has grown to e^60.
SEARCHED_HAZARD = 60.0

_LADDER = 2.0 ** np.arange(-70, 71)
_OCTAVES = np.r_[
    -40, -25, -15, -10, -7, -5, -3.5, -2.5:2.6:0.5, 3.5, 5, 7, 10, 15, 22, 30
]
_HAZARDS = np.r_[0, 4.0 ** np.arange(-4, 0), 0.5, 1, 2, 4, 8, 16, 32]


def has_one_dip(item: Item) -> Array:
    """Say which items provably have no local optimum but the global one.

    That is so if demand is fixed and the cost of the last unit sold from stock moves
    one way only as the stock-out time grows.
    """
    if laws_of(item).functions or isinstance(item.demand, PricedDemand):
        return np.zeros(len(item.order_cost), dtype=bool)
    _, beta, onset = as_weibull(item.decay)
    rising = (item.salvage_value <= item.unit_cost) & (item.production_rate is None)
    return rising | ((beta == 1) & (onset == 0))


def narrow_bounds(item: Item) -> Bounds:
    """Bracket the likely optimum of items with one dip, from first-order costs."""
    alpha, beta, onset = as_weibull(item.decay)
    budget = item.order_cost / item.demand
    if item.production_rate is not None:
        budget = budget * (1 - item.demand / item.production_rate)
    waste = np.abs(alpha * (item.unit_cost - item.salvage_value)) * beta / (beta + 1)
    guess = np.minimum(
        np.sqrt(2 * budget / item.holding_cost),
        onset + (budget / waste) ** (1 / (beta + 1)),
    )
    end = np.minimum(1.5 * guess, time_of_hazard(item.decay, 5.0))
    if item.production_rate is not None:
        end = 2 * end / (1 - item.demand / item.production_rate)
    end = np.where(end < np.inf, end, 1.0)
    return Bounds(end / 64, end, np.full(len(end), np.inf), np.ones(len(end)))


def narrow_grid(cycles: Cycles) -> Array:
    """Return the two ends of the bracket."""
    return np.stack([cycles.bounds.shortest, cycles.bounds.stockout], axis=1)


def wide_bounds(item: Item) -> Bounds:
    """Bound the search far on either side of each item's time scale.

    The scale is about the first time at which the costs that grow with the cycle
    outweigh the order cost, or decay has taken most of the stock.
    """
    t, step = _LADDER[:, None], np.diff(_LADDER, prepend=0)[:, None]

    def integral(function: Function) -> Array:
        return np.cumsum(np.abs(sample(function, t - step / 2)) * step, axis=0)

    if callable(item.decay):
        hazard = integral(item.decay)
    else:
        alpha, beta, onset = as_weibull(item.decay)
        hazard = np.abs(alpha) * np.maximum(t - onset, 0) ** beta
    holding = item.holding_cost
    extra = integral(holding) if callable(holding) else holding * t
    extra = extra + np.abs(item.unit_cost - item.salvage_value) * hazard
    rate = item.demand
    if isinstance(rate, PricedDemand):
        rate = rate.rate(rate._best_price(item.unit_cost + extra / 2))
    pressure = extra * t / 2
    if item.demand_pattern is not None:
        sold = integral(item.demand_pattern)
        drift = np.abs(sample(item.demand_pattern, t) * t - sold)
        pressure = extra * sold / 2 + item.unit_cost * drift
    pressure = rate * pressure / item.order_cost
    if item.production_rate is not None and item.demand_pattern is None:
        pressure = pressure * (1 - rate / item.production_rate)
    reached = ~((pressure < 1) & (hazard < 4))
    first = np.where(reached.any(0), reached.argmax(0), pressure.argmax(0))
    scale = _LADDER[first]
    # A user's function must be resolved all the way, so its search is shorter.
    end = scale * (1e3 if laws_of(item).functions else 2.0 ** _OCTAVES[-1])
    longest = end
    if item.backlog_cost is not None:
        rate = np.broadcast_to(rate, pressure.shape)[first, np.arange(len(first))]
        longest = end + 1e3 * np.sqrt(item.order_cost / rate / item.backlog_cost)
    return Bounds(
        scale / 64,
        end,
        np.where(longest < np.inf, longest, end),
        np.full(len(end), 0.03),
    )


def wide_grid(cycles: Cycles) -> Array:
    """Return stock-out times for each item, dense wherever its laws change."""
    item, end = cycles.item, cycles.bounds.stockout[:, None]
    scale = 64 * cycles.bounds.shortest[:, None]
    times = [scale * 2**_OCTAVES, end]
    if not callable(item.decay):
        times.append(time_of_hazard(item.decay, _HAZARDS[:, None]).T)
    if laws_of(item).functions:
        times.append(scale * 2 ** np.arange(-6, 6, 1 / 8))
        times.append(_within(cycles.edges, end) + np.zeros_like(end))

    def joined() -> Array:
        grid = np.nan_to_num(np.concatenate(times, axis=1))
        grid = np.sort(np.clip(grid, np.minimum(scale, end) * 2 ** _OCTAVES[0], end))
        return grid[:, : (grid < end).any(0).sum() + 1]

    if cycles.orders is not None:
        # With a backlog, the pattern matters at the cycle's end too.
        grid = joined()
        rows = np.arange(len(end)).repeat(grid.shape[1])
        lengths = cycles.at(rows, grid.ravel()).length.reshape(grid.shape)
        lengths = np.fmax.accumulate(lengths, axis=1)
        targets = _within(cycles.pattern_edges, cycles.orders.end)
        times.append(np.array([*map(np.interp, [targets] * len(grid), lengths, grid)]))
    return joined()


def _within(edges: Array, end: Array) -> Array:
    """Return a few times in each panel before `end`, two of them close to its edges."""
    edges = edges[: edges.searchsorted(end.max()) + 1]
    return (
        edges[:-1, None] + np.diff(edges)[:, None] * [0.02, 0.26, 0.5, 0.74, 0.98]
    ).ravel()
