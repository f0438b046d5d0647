"""Show what `check_table` has to say beyond its verdicts."""

import pandas as pd

from decaylot.report.symbols import pretty
from decaylot.report.table import Table


def hint_table(results: pd.DataFrame, caption: str = "Hints and notes") -> Table:
    """List each hint once for its column, and each note once for its row.

    Parameters
    ----------
    results
        The result of `check_table`.
    caption
        Plain text.

    Returns
    -------
    Table
        Displays in a notebook, and has `to_csv()` and `to_latex()`.
    """
    lines = [
        (pretty(place), remark)
        for where, what in [("quantity", "hint"), ("row", "note")]
        for place, remark in results[[where, what]].drop_duplicates().to_numpy()
        if remark
    ]
    cells = pd.DataFrame(lines or [("–", "None.")], columns=["where", "remark"])
    return Table(cells, caption, "A hint is a lead to follow. It changes no verdict.")
