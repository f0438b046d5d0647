"""The Weibull law of decay."""

from dataclasses import dataclass

from decaylot.inventory.arrays import Numbers, require_all


@dataclass(frozen=True)
class Weibull:
    """Decay at the rate αβ(t − onset)^(β−1), and none before the onset.

    The share of a lot that survives to time t is exp(−α(t − onset)^β). So α is not the
    scale of ``scipy.stats.weibull_min``: α = scale^(−β).

    Parameters
    ----------
    alpha : float or array
        α ≥ 0, in units of time^(−β).
    beta : float or array
        β > 0. The rate rises with time if β > 1, and falls if β < 1.
    onset : float or array, default 0
        The time at which decay starts.

    Examples
    --------
    >>> Weibull(alpha=0.2, beta=1.5)
    Weibull(alpha=0.2, beta=1.5, onset=0.0)
    """

    alpha: Numbers
    beta: Numbers
    onset: Numbers = 0.0

    def __post_init__(self) -> None:
        require_all("alpha", self.alpha, at_least=0)
        require_all("beta", self.beta, above=0)
        require_all("onset", self.onset, at_least=0)
