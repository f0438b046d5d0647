"""What the policies of Mishra and Shah lose under the exact model."""

import pandas as pd

from decaylot.papers.mishra_shah.model import evaluate, solve
from decaylot.papers.mishra_shah.reproduction import published_rows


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
