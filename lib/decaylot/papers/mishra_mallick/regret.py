"""The policies of Mishra, Mallick, Misra and Paikray beside the exact optima."""

import pandas as pd

from decaylot.papers.mishra_mallick.model import evaluate, latest_time
from decaylot.papers.mishra_mallick.optimum import solve
from decaylot.papers.mishra_mallick.reproduction import published_rows


def regrets() -> pd.DataFrame:
    """Set each printed t1 beside the exact optimum, at our illustrative rates."""
    lines = []
    for row in published_rows():
        t1, best = float(row.printed["t1"]), solve(row.parameters, "exact")
        try:
            regret, remark = evaluate(row.parameters, t1, "exact").CT - best.CT, ""
        except ValueError:
            regret, remark = float("nan"), "cannot happen"
        lines.append(
            {
                "row": row.label,
                "printed t1": row.printed["t1"],
                "remark": remark,
                "latest possible t1": latest_time(row.parameters),
                "best t1": best.t1,
                "best T": best.T,
                "best CT": best.CT,
                "regret": regret,
            }
        )
    return pd.DataFrame(lines)
