"""What Kumar's policies lose under the exact model."""

import pandas as pd

from decaylot.papers.kumar.model import Parameters, evaluate, solve
from decaylot.papers.kumar.reproduction import published_rows
from decaylot.papers.series import SeriesRegret


def regrets() -> pd.DataFrame:
    """Value each printed cycle and price exactly, beside the exact optimum."""
    lines: list[dict[str, object]] = []
    for row in published_rows():
        T, s = float(row.printed["T"]), float(row.printed["s"])
        line = {"row": row.label} | {f"printed {x}": row.printed[x] for x in ("T", "s")}
        if row.parameters.gamma > 1:
            lines.append(line | {"remark": "cannot happen"})
            continue
        followed = evaluate(row.parameters, T, s, "exact")
        best = solve(row.parameters, "exact")
        lines.append(
            line
            | {
                "its exact profit": followed.profit,
                "best T": best.T,
                "best s": best.s,
                "best profit": best.profit,
                "regret": best.profit - followed.profit,
                "regret %": 100 * (1 - followed.profit / best.profit),
                "remark": "",
            }
        )
    return pd.DataFrame(lines)


def series_regret(p: Parameters) -> SeriesRegret:
    """Follow the optimum of the series in the exact model."""
    policy, best = solve(p), solve(p, "exact")
    regret = best.profit - evaluate(p, policy.T, policy.s, "exact").profit
    cost = (best.s - p.C1) * (p.a - best.s) - best.profit
    return SeriesRegret(p.alpha * policy.t1**p.beta, 100 * regret / cost)
