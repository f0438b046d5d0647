"""Mandal's model, to first order in θ₀ and by the exact recursion."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import cache, partial
from math import inf, isfinite

import numpy as np
from scipy.integrate import quad_vec

from decaylot.papers import METHODS
from decaylot.validation import require, require_choice, use_python_numbers


@dataclass(frozen=True)
class Parameters:
    """The inputs. The defaults are the paper's example.

    Attributes
    ----------
    R
        Demand per period.
    T
        Periods in a cycle, a whole number.
    C
        Cost of a unit that decays.
    C1, C2
        Holding cost and backlog cost, per unit and period.
    a, b
        A fraction θ₀·t of the stock decays in period t, where θ₀ = a + bα and α has
        the density (1 + α)/2 on [−1, 1]. So that 0 ≤ θ₀ < 1, b ≤ a and a + b < 1.
    """

    R: float = 200
    T: int = 12
    C: float = 80
    C1: float = 1
    C2: float = 9
    a: float = 0.2
    b: float = 0.1

    def __post_init__(self) -> None:
        use_python_numbers(self)
        require("R", self.R, above=0)
        require("T", self.T, at_least=1, whole=True)
        for name in ("C", "C1", "C2", "a"):
            require(name, getattr(self, name), at_least=0)
        require("b", self.b, at_least=0)
        require("a - b, the slowest decay,", self.a - self.b, at_least=0)
        require("a + b, the fastest decay,", self.a + self.b, below=1)


@dataclass(frozen=True)
class Solution:
    """A policy and what follows from it, on average over α.

    Attributes
    ----------
    t1
        The period at whose start the stock runs out.
    S
        Stock at the start of the cycle, equation (23).
    K
        Cost per period of holding, backlog and decay, equation (16).
    """

    t1: int
    S: float
    K: float


def solve(parameters: Parameters, method: str = "paper") -> Solution:
    """Find the stock-out period with the least mean cost; the first, in a tie.

    Parameters
    ----------
    parameters
        The inputs.
    method
        "paper" keeps terms of first order in θ₀. "exact" averages the exact recursion
        over α, and admits no `t1` that would need stock to outlast its total decay.

    Examples
    --------
    >>> solve(Parameters()).t1, solve(Parameters(), method="exact").t1
    (3, 2)
    """
    require_choice("method", method, METHODS)
    policy = cache(partial(_policy, parameters, method))
    # The cost is convex in t1, so the best is the first after which it stops falling.
    best = bisect_left(
        range(int(parameters.T)), True, key=lambda t1: policy(t1 + 1).K >= policy(t1).K
    )
    return policy(best)


def evaluate(parameters: Parameters, t1: int, method: str = "paper") -> Solution:
    """Work out what follows from running out of stock at period `t1`.

    Examples
    --------
    >>> evaluate(Parameters(a=0, b=0), t1=12)
    Solution(t1=12, S=2400.0, K=1200.0)
    """
    require_choice("method", method, METHODS)
    require("t1", t1, at_least=0, at_most=parameters.T, whole=True)
    result = _policy(parameters, method, int(t1))
    if not isfinite(result.K):
        fastest = parameters.a + parameters.b
        raise ValueError(
            "t1 must be early enough for a finite stock to last, with "
            f"(a + b)(t1 − 1) below 1; got t1={t1}, a + b={fastest:g}"
        )
    return result


def mean_rate(p: Parameters) -> float:
    """Return A, the mean of θ₀, equation (15). The mean of α is 1/3."""
    return p.a + p.b / 3


def threshold_test(p: Parameters, t1: int) -> float:
    """Return M(t1) of equation (22). The cost falls while this is below C2·T − C1."""
    A = mean_rate(p)
    holding = p.C1 * (t1 + A * t1 * (t1 + 1) * (t1 + 2) / 3)
    return holding + p.C2 * t1 + A * p.C * t1 * (t1 + 1) * (p.T + 1) / (2 * p.T)


def _policy(p: Parameters, method: str, t1: int) -> Solution:
    decayed, extra = _exact(p, t1) if method == "exact" else _first_order(p, t1)
    if not isfinite(extra):
        return Solution(t1, inf, inf)
    held = t1 * (t1 + 1) / 2 + extra
    backlog = (p.T - t1) * (p.T - t1 + 1) / 2
    cost = (p.C1 * held + p.C2 * backlog) / (p.T + 1) + p.C * decayed / p.T
    return Solution(t1, S=p.R * (t1 + decayed), K=p.R * cost)


# Both return, per unit of demand, the mean number of units that decay and the mean
# stock held on their account, summed over the periods.


def _first_order(p: Parameters, t1: int) -> tuple[float, float]:
    decayed = mean_rate(p) * (t1**3 - t1) / 6  # (13)
    return decayed, decayed * (t1 + 2) / 2  # (11)


def _exact(p: Parameters, t1: int) -> tuple[float, float]:
    if t1 <= 1:
        return 0.0, 0.0  # nothing decays in period 0
    # Rounded so that, say, (0.15 + 0.1) × 4 counts as total decay.
    if round((p.a + p.b) * (t1 - 1), 14) >= 1:
        return inf, inf

    def weighted(below_top: float) -> np.ndarray:
        """Run (2) backwards at α = 1 − below_top, which keeps digits near the pole."""
        extra = total = 0.0
        for t in range(t1 - 1, -1, -1):
            lost = (p.a + p.b - p.b * below_top) * t
            kept = 1 - (p.a + p.b) * t + p.b * t * below_top
            extra = (extra + lost * (t1 - t)) / kept
            total += extra
        return np.array([extra, total]) * (1 - below_top / 2)

    if not weighted(0.0)[1] < 1e290:
        return inf, inf
    decayed, extra = quad_vec(weighted, 0, 2, epsrel=1e-12)[0]
    return float(decayed), float(extra)
