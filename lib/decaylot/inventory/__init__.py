"""The exact stock balance, and the general model built on it.

From the outside in:

    item, decay, demand     what a user describes
    optimum, policy         `optimize` and `evaluate`; `failures` holds the reasons
    scan, scales, roots     the search for the best cycle: how, where, and by what means
    cycles                  the quantities and costs of one cycle
    span                    the integrals of the balance, which come from
      series                  closed forms, if only Weibull or constant decay varies, or
      table, laws, mesh       quadrature on panels that isolate jumps and kinks

The papers use `balance`, a plain front to the same integrals, and `search`.
Below the public functions, items are flat: each number is a 1-D array (see `arrays`).
"""

from decaylot.inventory.decay import Weibull
from decaylot.inventory.demand import IsoelasticDemand, LinearDemand
from decaylot.inventory.failures import NoOptimumError
from decaylot.inventory.item import Item
from decaylot.inventory.optimum import optimize
from decaylot.inventory.policy import Policy, evaluate

__all__ = [
    "IsoelasticDemand",
    "Item",
    "LinearDemand",
    "NoOptimumError",
    "Policy",
    "Weibull",
    "evaluate",
    "optimize",
]
