"""What Mandal's policies lose under the exact model."""

import pandas as pd

from decaylot.papers.mandal.model import evaluate, solve
from decaylot.papers.mandal.reproduction import printed_t1, published_rows


def regrets() -> pd.DataFrame:
    """Cost each printed t1 exactly, beside the exact optimum."""
    lines = []
    for row in published_rows():
        t1, best = printed_t1(row), solve(row.parameters, "exact")
        try:
            followed = evaluate(row.parameters, t1, "exact")
            S, K, remark = followed.S, followed.K, ""
        except ValueError:
            S, K, remark = float("nan"), float("nan"), "cannot happen"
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
                "remark": remark,
            }
        )
    return pd.DataFrame(lines)
