"""The best policy for an item, or the reason why there is none."""

from typing import Literal

import numpy as np

from decaylot.inventory.arrays import Array, Numbers, flatten, in_batches, sample, take
from decaylot.inventory.cycles import Cycle, laws_of
from decaylot.inventory.decay import as_weibull
from decaylot.inventory.demand import IsoelasticDemand, PricedDemand
from decaylot.inventory.failures import Reason, complain, describe
from decaylot.inventory.item import Item
from decaylot.inventory.policy import Policy, report
from decaylot.inventory.roots import LONG_END, SHORT_END
from decaylot.inventory.scan import best_cycles, capacity
from decaylot.validation import require_choice


@np.errstate(all="ignore")
def optimize(item: Item, errors: Literal["raise", "keep"] = "raise") -> Policy:
    """Find the policy with the lowest cost rate, or the highest profit rate.

    Parameters
    ----------
    item
        The item, or an array of items that are solved together.
    errors
        What to do about items with no finite optimum. With "keep", their numbers are
        NaN and `reason` on the result says why.

    Raises
    ------
    NoOptimumError
        If an item has no finite optimum. A local optimum does not count when ever
        longer cycles do better; `evaluate` shows the cost of any cycle.

    Notes
    -----
    The objective is right to 1e-9 relative, or to 1e-7 with functions of time.

    The optimum is provably global for fixed demand with a constant rate of decay, and
    for fixed demand with Weibull decay, instant supply and salvage at most the unit
    cost, if nothing is a function of time. Otherwise a scan finds the local optima,
    refines each, and compares them with each other and with the scan's ends.

    The scan reaches 1e9 times the item's own time scale (about its EOQ cycle), or 1,000
    times with functions of time. It ends sooner where |∫θ dt| reaches 60, where a
    function stops being finite or a holding cost or demand turns negative, or after
    about 2,000 jumps and kinks. A spike in a function that lasts less than 1% of the
    time since the cycle's start may go unseen.

    Examples
    --------
    >>> from decaylot import Weibull
    >>> item = Item(demand=10_000, order_cost=200, unit_cost=20, holding_cost=2,
    ...             decay=Weibull(alpha=0.2, beta=1.5), salvage_value=2)
    >>> round(optimize(item).cycle_time, 6)
    0.107874
    """
    require_choice("errors", errors, ["raise", "keep"])
    shape, (flat,) = flatten(item)
    found = in_batches(
        lambda rows: _solve(take(flat, rows)), np.ones(len(flat.order_cost), int)
    )
    codes = found[-1].astype(int)
    if errors == "raise" and codes.any():
        raise complain(codes.reshape(shape))
    found[:, codes > 0] = np.nan
    cycle = Cycle(*found[:-1])
    price = cycle.price if isinstance(item.demand, PricedDemand) else None
    return report(item, flat, cycle, price, describe(codes), shape)


def _solve(item: Item) -> Array:
    """Return the best cycles, with the code of a `Reason` as the last row."""
    priced = isinstance(item.demand, PricedDemand)
    produced = item.production_rate is not None
    inelastic = slow = np.zeros(len(item.order_cost), dtype=bool)
    if isinstance(item.demand, IsoelasticDemand):
        inelastic = item.demand.elasticity <= 1
    if produced and not priced:
        slow = item.demand >= capacity(item)
    found = best_cycles(item, ~(inelastic | slow))

    cycle, where = Cycle(*found[:-1]), found[-1]
    long, decays = where == LONG_END, cycle.decayed > 0
    to_beat = np.minimum(cycle.loss_rate, 0) if priced else cycle.loss_rate
    reasons = [  # the first that applies is given
        (Reason.INELASTIC, inelastic),
        (Reason.SLOW, slow),
        (Reason.NONSTOP, _nonstop_loss_rate(item) < to_beat),
        (Reason.UNPROFITABLE, priced & (cycle.loss_rate >= 0)),
        (Reason.GROWTH, long & (cycle.decayed < 0)),
        (Reason.OVERTAKEN, long & _overtaken(item, cycle)),
        (Reason.NONSTOP, long & produced & (decays | priced)),
        (Reason.FUNCTIONS, long & bool(laws_of(item).functions)),
        (Reason.SALVAGE, long & decays & (item.salvage_value > item.unit_cost)),
        (Reason.NO_HOLDING, long),
        (Reason.FREE, priced & (where == SHORT_END) & (cycle.loss_rate < 0)),
        (Reason.TOO_SHORT, (where == SHORT_END) | ~np.isfinite(cycle.loss_rate)),
    ]
    found[-1] = 0
    for reason, applies in reversed(reasons):
        found[-1, applies] = reason.code
    return found


def _nonstop_loss_rate(item: Item) -> Array:
    """Return costs less revenue in the long run if the line never stops, where known.

    The stock settles where decay takes all the surplus. The cost rate of long cycles
    can near this limit too slowly for a scan to see.
    """
    production = item.production_rate
    if production is None or laws_of(item).functions:
        return np.full(len(item.order_cost), np.inf)
    alpha, beta, _ = as_weibull(item.decay)
    stay = np.where(beta > 1, 0, item.holding_cost / alpha)
    surplus_value = item.salvage_value - np.where(
        (alpha > 0) & (beta >= 1), stay, np.inf
    )
    rate: Numbers = item.demand
    price: Numbers = 0
    if isinstance(item.demand, PricedDemand):
        rate = item.demand.rate(item.demand._best_price(surplus_value))
        rate = np.minimum(rate, production)
        price = item.demand._price(rate)
    surplus = np.where(rate < production, surplus_value * (production - rate), 0)
    return item.unit_cost * production - price * rate - surplus


def _overtaken(item: Item, cycle: Cycle) -> Array | bool:
    """Say whether demand reaches the production rate just after the line last runs."""
    if item.production_rate is None or item.demand_pattern is None:
        return False
    last = cycle.stop if item.backlog_cost is None else cycle.length
    pattern = sample(item.demand_pattern, np.nan_to_num(last, nan=1) * 1.001)
    return cycle.rate * pattern >= item.production_rate
