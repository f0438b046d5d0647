"""Give every printed number a verdict, and count the verdicts."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from hashlib import sha256

import pandas as pd

from decaylot.audit.printed import matches
from decaylot.audit.rows import P, PublishedRow

VERDICTS = {
    "reproduced": "Matches, from the paper's model, its approximation and its stated "
    "inputs.",
    "explained": "Matches once the named findings are applied.",
    "close": "No match, but within 1% with the named findings applied.",
    "unmatched": "Anything else, including a number that cannot be recomputed.",
}
CLOSE = 0.01

COLUMNS = {
    "paper": "The paper's module in decaylot.papers.",
    "source": "Where the number is printed: a table or an example.",
    "row": "The row of that table, named by its input.",
    "quantity": "The column of that table.",
    "printed": "The number as printed. Read it as text to keep its trailing zeros.",
    "recomputed": "The value that the verdict was judged on, at full precision.",
    "verdict": "reproduced, explained, close or unmatched.",
    "findings": "Ids of the findings that bear on the number, separated by spaces. "
    "Empty for a reproduced number.",
    "as_stated": "The value from the paper's model and stated inputs, with no finding "
    "applied. Empty where those do not give one.",
    "fitted": "True if the number was used to fit an unknown input, so that its match "
    "confirms nothing.",
}


@dataclass(frozen=True)
class Recomputed:
    """Our value for one printed number, before and after the findings on it."""

    as_stated: float
    amended: float | None = None  # None if the findings change nothing
    findings: tuple[str, ...] = ()
    fitted: bool = False


def judge(printed: str, ours: Recomputed) -> tuple[str, float]:
    """Return the verdict on a printed number, and the value that it rests on.

    Examples
    --------
    >>> judge("784.00", Recomputed(786.67, amended=784.0, findings=("mandal-1",)))
    ('explained', 784.0)
    """
    if matches(printed, ours.as_stated):
        return "reproduced", ours.as_stated
    value = ours.as_stated if ours.amended is None else ours.amended
    if matches(printed, value):
        return "explained", value
    if abs(value - float(printed)) <= CLOSE * abs(float(printed)):
        return "close", value
    return "unmatched", value


def judge_rows(
    rows: Iterable[PublishedRow[P]],
    recompute: Callable[[PublishedRow[P]], Mapping[str, Recomputed]],
) -> pd.DataFrame:
    """Judge every printed number of `rows`; one line each, in `COLUMNS` but 'paper'."""
    lines = []
    for row in rows:
        recomputed = recompute(row)
        for quantity, printed in row.printed.items():
            ours = recomputed[quantity]
            verdict, value = judge(printed, ours)
            findings = "" if verdict == "reproduced" else " ".join(ours.findings)
            place = (row.source, row.label, quantity, printed)
            outcome = (float(value), verdict, findings, float(ours.as_stated))
            lines.append((*place, *outcome, ours.fitted))
    return pd.DataFrame(lines, columns=list(COLUMNS)[1:])


def count_verdicts(results: pd.DataFrame) -> dict[str, dict[str, int]]:
    """Count the verdicts of each quantity, in the form that a chapter asserts."""
    return {
        quantity: dict(Counter(rows["verdict"]))
        for quantity, rows in results.groupby("quantity", sort=False)
    }


def checksum(results: pd.DataFrame) -> str:
    """Fingerprint the printed numbers and their places.

    A slip in a number that never matched leaves every verdict as it was. A chapter
    asserts this checksum so that such a slip fails too.
    """
    cells = results[["source", "row", "quantity", "printed"]].to_numpy()
    return sha256("\n".join(map("|".join, cells)).encode()).hexdigest()[:12]


def scorecard(results: pd.DataFrame) -> pd.DataFrame:
    """Count each paper's printed numbers by verdict, with a last line for all."""
    counts = pd.crosstab(results["paper"], results["verdict"]).reindex(
        index=results["paper"].unique(), columns=list(VERDICTS), fill_value=0
    )
    counts.insert(0, "printed", counts.sum(axis=1))
    counts.loc["all"] = counts.sum()
    return counts.rename_axis(index="paper", columns=None)
