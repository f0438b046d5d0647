"""What Mandal's policies lose under the exact model."""

from math import inf, nan

import pandas as pd

from decaylot.papers.mandal.model import Parameters, evaluate, mean_rate, solve
from decaylot.papers.mandal.reproduction import printed_t1, published_rows
from decaylot.papers.series import SeriesRegret


def regrets() -> pd.DataFrame:
    """Cost each printed t1 exactly, beside the exact optimum."""
    lines = []
    for row in published_rows():
        t1, best = printed_t1(row), solve(row.parameters, "exact")
        try:
            followed = evaluate(row.parameters, t1, "exact")
            S, K, remarks = followed.S, followed.K, []
        except ValueError:
            S, K, remarks = nan, nan, ["cannot happen"]
        if row.source == "Table 1" and t1 != solve(row.parameters).t1:
            remarks.insert(0, "not chosen")
        lines.append(
            {
                "source": row.source,
                "row": row.label,
                "printed t1": t1,
                "its exact S": S,
                "its exact K": K,
                "best t1": best.t1,
                "best S": best.S,
                "best K": best.K,
                "regret": K - best.K,
                "regret %": 100 * (K / best.K - 1),
                "remark": "; ".join(remarks),
            }
        )
    return pd.DataFrame(lines)


def series_regret(p: Parameters) -> SeriesRegret:
    """Follow the optimum of the series in the exact model."""
    t1 = solve(p).t1
    try:
        excess = evaluate(p, t1, "exact").K / solve(p, "exact").K - 1
    except ValueError:
        excess = inf
    return SeriesRegret(mean_rate(p) * t1 * (t1 - 1) / 2, 100 * excess)
