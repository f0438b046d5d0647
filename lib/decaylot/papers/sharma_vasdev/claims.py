"""The claims of Sharma and Vasdev: the captions of the figures, and convexity."""

import numpy as np
import sympy as sp

from decaylot.audit.claims import Claim, Grid, Support, proved_positive
from decaylot.papers.sharma_vasdev import equations as eq
from decaylot.papers.sharma_vasdev.model import Parameters, evaluate, solve
from decaylot.papers.sharma_vasdev.reproduction import published_rows

SWEEPS = {"p": [30, 35, 40, 45, 50, 55, 60, 65, 70, 75]}
VARIATIONS = {"alpha": [25.0], "theta": [0.02], "A": [20.0, 5000.0]}


def claims() -> list[Claim]:
    grid = Grid(solve, Parameters(), SWEEPS, VARIATIONS)
    rows = [row.printed for row in published_rows() if row.source == "Table 3"]
    return [
        grid.claim("Captions", "p", "T", "falls", [row["T"] for row in rows]),
        grid.claim("Captions", "p", "TC", "rises", [row["TC"] for row in rows]),
        _convexity(),
    ]


def _convexity() -> Claim:
    demand, spare = sp.symbols("demand spare", positive=True)
    cost = eq.objective.subs({eq.alpha: demand + eq.beta * eq.s, eq.p: demand + spare})
    # The cost is linear in these five, and each multiplies a convex function of T.
    parts = [cost.diff(factor) for factor in (eq.A, eq.k, eq.a1, eq.a2, eq.a3)]
    terms = [part.diff(eq.T, 2) for part in parts]
    lengths = np.linspace(0.1, 8, 80)
    exact = [evaluate(Parameters(), T, "exact").TC for T in lengths]
    return Claim(
        "(12)",
        "The stationary point of TC is a minimum.",
        Support("not tested", "The tables print optima only."),
        proved_positive(
            terms,
            "SymPy confirms that the second derivative is positive for every $T$.",
        ),
        Support(
            "held on the grid" if (np.diff(exact, 2) > 0).all() else "fails",
            f"Convex at the example, over {lengths.size} values of $T$ up to "
            f"{lengths[-1]:g}.",
        ),
    )
