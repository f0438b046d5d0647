"""What it costs to trust a truncated series, in terms that all the papers share."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SeriesRegret:
    """The outcome of following the optimum of a paper's series.

    Attributes
    ----------
    hazard
        The rate of decay summed over the time in stock, ∫θ(t) dt, under that policy.
        It needs no exact solution.
    percent
        Its regret, in per cent of the least exact cost that a policy can influence:
        ordering, holding, backlog and decay. Infinite if the policy cannot happen.
    """

    hazard: float
    percent: float
