"""The exact stock balance, and the general model built on it."""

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
