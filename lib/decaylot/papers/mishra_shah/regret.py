"""What the policies of Mishra and Shah lose under the exact model."""

import pandas as pd

from decaylot.papers.mishra_shah.model import Parameters, evaluate, solve
from decaylot.papers.mishra_shah.reproduction import published_rows
from decaylot.papers.series import SeriesRegret


def regrets() -> pd.DataFrame:
    """Cost each printed cycle length exactly, beside the exact optimum."""
    lines = []
    for row in published_rows():
        followed = evaluate(row.parameters, float(row.printed["T"]), "exact")
        best = solve(row.parameters, "exact")
        lines.append(
            {
                "source": row.source,
                "row": row.label,
                "printed T": followed.T,
                "its exact TC": followed.TC,
                "best T": best.T,
                "best TC": best.TC,
                "regret": followed.TC - best.TC,
                "regret %": 100 * (followed.TC / best.TC - 1),
            }
        )
    return pd.DataFrame(lines)


def series_regret(p: Parameters) -> SeriesRegret:
    """Follow the optimum of the series in the exact model."""
    T = solve(p).T
    excess = evaluate(p, T, "exact").TC / solve(p, "exact").TC - 1
    return SeriesRegret(p.alpha * T**p.beta, 100 * excess)
