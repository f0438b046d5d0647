"""Two ways to solve a stock balance that share no code with the library."""

import mpmath as mp
import numpy as np
import pytest
from scipy.integrate import solve_ivp


@pytest.fixture
def stepped():
    """Step the balance back from I(end) = 0, and give I(0) and ∫holding·I."""

    def step(end, demand, alpha, beta, holding):
        power = max(1, 2 / beta)  # t = u^power makes the rate finite at 0

        def slopes(u, state):
            dt = power * u ** (power - 1)
            decay = alpha * beta * power * u ** (power * beta - 1)
            return -decay * state[0] - demand * dt, -holding(u**power) * state[0] * dt

        span = (end ** (1 / power), 0)
        tolerances = {"rtol": 1e-13, "atol": 1e-16 * demand * end}
        return solve_ivp(slopes, span, [0, 0], "DOP853", **tolerances).y[:, -1]

    return step


@pytest.fixture
def summed():
    """Give I(0) and ∫holding·I for unit demand, with mpmath at 30 digits."""

    def needed(t, alpha, beta):
        return t * mp.hyp1f1(1 / beta, 1 + 1 / beta, alpha * t**beta)

    def total(end, alpha, beta, holding):
        with mp.workdps(30):
            end, alpha, beta = map(mp.mpf, (end, alpha, beta))
            opening = needed(end, alpha, beta)

            def held(t):
                survives = mp.exp(-alpha * t**beta)
                return holding(t) * survives * (opening - needed(t, alpha, beta))

            return float(opening), float(mp.quad(held, [0, end]))

    return total


@pytest.fixture(params=range(12))
def draw(request):
    """Draw log-uniform numbers, from one of several fixed seeds."""
    random = np.random.default_rng(request.param)
    return lambda low, high: float(np.exp(random.uniform(np.log(low), np.log(high))))
