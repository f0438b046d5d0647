"""Why an item may have no optimum, and the error that says so."""

from enum import Enum

import numpy as np

from decaylot.inventory.arrays import Array

_FALLS = "the longer the cycle, the better: "


class Reason(Enum):
    """The outcome of a search."""

    SOLVED = ""
    INELASTIC = "elasticity is at most 1, so a higher price always earns more"
    UNPROFITABLE = "no price is profitable"
    FREE = "selling more costs next to nothing, so profit grows as the price falls to 0"
    SLOW = "production cannot meet demand"
    NONSTOP = "it is best never to stop production"
    GROWTH = _FALLS + "growth outruns the holding cost"
    SALVAGE = _FALLS + "a decayed unit is salvaged for more than it cost"
    NO_HOLDING = _FALLS + "keeping stock costs too little to outweigh the order cost"
    FADING = _FALLS + "demand fades, and a cycle that sells less costs less"
    RISING = _FALLS + "demand keeps rising, and so does the profit"
    SEARCH_ENDS = _FALLS + (
        "as far as the search goes; it ends early where a function of time stops "
        "being finite, or a holding cost or demand turns negative"
    )
    OVERTAKEN = "it pays to go on until the pattern of demand overtakes production"
    TOO_SHORT = "no cycle is short enough: check decay and functions just after 0"

    @property
    def code(self) -> int:
        """The number that stands for this reason in an array; 0 if solved."""
        return list(Reason).index(self)


def describe(codes: Array) -> Array:
    """Return the text of each reason."""
    return np.array([reason.value for reason in Reason], dtype=object)[codes]


class NoOptimumError(ValueError):
    """An item has no finite optimum. The message says why, and which items.

    Examples
    --------
    >>> from decaylot import Item, optimize
    >>> try:
    ...     optimize(Item(demand=9, order_cost=1, holding_cost=1, production_rate=8))
    ... except NoOptimumError as error:
    ...     print(error)
    no finite optimum: production cannot meet demand
    """


def complain(codes: Array) -> NoOptimumError:
    """Return the error for an array of reasons, in the shape of the items."""
    if not codes.ndim:
        return NoOptimumError(f"no finite optimum: {describe(codes)}")
    lines = [f"no finite optimum for {np.count_nonzero(codes)} of {codes.size} items"]
    for code in np.unique(codes[codes > 0]):
        found = np.argwhere(codes == code)
        shown = ", ".join(str(index.tolist()) for index in found[:10])
        more = f" and {len(found) - 10} more" if len(found) > 10 else ""
        lines.append(f"  at {shown}{more}: {describe(code)}")
    lines.append(
        'Pass errors="keep" to solve the rest, and read `reason` on the result.'
    )
    return NoOptimumError("\n".join(lines))
