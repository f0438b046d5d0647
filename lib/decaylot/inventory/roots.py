"""Find many roots, or many minima, at once."""

from collections.abc import Callable

import numpy as np

from decaylot.inventory.arrays import Array

SHORT_END, INSIDE, LONG_END = -1, 0, 1


def find_root(
    function: Callable[[Array, Array], Array],
    low: Array,
    high: Array,
    at_low: Array,
    at_high: Array,
    *,
    zero: float = 2e-16,
    width: float = 0.0,
) -> tuple[Array, Array]:
    """Close each bracket on a change of sign, by Chandrupatla's method.

    `function(i, x)` evaluates brackets `i`. It may jump. The search stops at a value
    within `zero`, or a bracket within `width` plus rounding error. Returns the points,
    and whether each is only a wall beyond which the function is infinite.
    Walls are placed to within 1e-5.

    SciPy has the method too, but its bookkeeping costs more than our functions do.
    """
    root, wall = np.empty_like(low), np.zeros(len(low), dtype=bool)
    i = np.arange(len(low))
    a, b, fa, fb = low, high, at_low, at_high  # a is the newest point, b its partner
    step = np.where(np.isinf(fb), 0.5, fa / (fa - fb))
    while len(i):
        best = np.where(np.abs(fb) < np.abs(fa), b, a)
        blocked = np.isinf(fa + fb)
        least = (4e-16 * np.abs(best) + width + 1e-5 * blocked) / np.abs(b - a)
        solved = np.minimum(np.abs(fa), np.abs(fb)) <= zero
        going = (least < 0.5) & (fa * fb < 0) & ~solved
        if not going.all():
            root[i], wall[i] = best, blocked & ~solved
            keep = np.flatnonzero(going)
            i, a, b, fa, fb, step, least = (
                x[keep] for x in (i, a, b, fa, fb, step, least)
            )
            if not len(i):
                break
        x = a + np.minimum(np.maximum(step, least), 1 - least) * (b - a)
        fx = function(i, x)
        same = (fx < 0) == (fa < 0)
        c, fc = np.where(same, a, b), np.where(same, fa, fb)
        a, fa, b, fb = x, fx, np.where(same, b, a), np.where(same, fb, fa)
        # Interpolate the inverse through the three points, if it is monotonic there.
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        quadratic = fc / (fb - fa) - (c - a) / (b - a) * fb / (fc - fa)
        safe = (phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi)
        step = np.where(safe, quadratic * fa / (fb - fc), 0.5)
    return root, wall


def find_lowest(
    objective: Callable[[Array, Array], tuple[Array, Array]],
    grid: Array,
    width: float = 4e-15,
) -> tuple[Array, Array]:
    """Minimise one function along each row of a sorted grid, refining every dip.

    `objective(rows, x)` returns the value, and a number with the sign of the slope; NaN
    marks a point out of bounds. Returns the best x, to within `width`, and where it
    lies: INSIDE, or at the SHORT_END or LONG_END of what could be searched.
    """

    def bounded(rows: Array, x: Array) -> tuple[Array, Array]:
        value, slope = objective(rows, x)
        allowed = (value < np.inf) & ~np.isnan(slope)
        return np.where(allowed, value, np.inf), np.where(allowed, slope, np.inf)

    new = np.diff(grid, prepend=np.nan) != 0  # a repeated point is evaluated once
    value, slope = bounded(new.nonzero()[0], grid[new])
    spread = new.cumsum().reshape(grid.shape) - 1
    value, slope = value[spread], slope[spread]

    # A function that falls at two points, but is higher at the second, has a dip or a
    # jump between them. The second point then counts as lying beyond a wall.
    def turned(value: Array, slope: Array, ceiling: Array) -> Array:
        return np.where((slope < 0) & (value > ceiling), np.inf, slope)

    ceilings = value + 1e-6 * np.abs(value)
    next_slope = turned(value[:, 1:], slope[:, 1:], ceilings[:, :-1])
    rows, left = np.nonzero((slope[:, :-1] < 0) & (next_slope >= 0))
    ceiling = ceilings[rows, left]
    dips, wall = find_root(
        lambda i, x: turned(*bounded(rows[i], x), ceiling[i]),
        grid[rows, left],
        grid[rows, left + 1],
        slope[rows, left],
        next_slope[rows, left],
        zero=1e-13,
        width=width,
    )

    # An end competes if the function falls towards it, and so does a value of −inf.
    short = np.where(slope[:, 0] >= 0, value[:, 0], np.inf)
    long = np.where(slope[:, -1] < 0, value[:, -1], np.inf)
    long[np.isneginf(value).any(1)] = -np.inf
    best = np.where(long < short, grid[:, -1], grid[:, 0])
    where = np.where(long < short, LONG_END, SHORT_END)
    lowest, depth = np.minimum(short, long), bounded(rows, dips)[0]
    np.minimum.at(lowest, rows, depth)
    won = (depth == lowest[rows]) & (depth > -np.inf)
    best[rows[won]], where[rows[won]] = dips[won], np.where(wall[won], LONG_END, INSIDE)

    # A grid point can be lower still only if a jump or a wall misled the slopes.
    misled = np.flatnonzero((ceilings < lowest[:, None]).any(1))
    best[misled], where[misled] = grid[misled, value[misled].argmin(1)], LONG_END
    return best, where
