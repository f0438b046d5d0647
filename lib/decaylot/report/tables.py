"""Lay results out as tables."""

from collections.abc import Mapping, Sequence
from math import floor, isfinite, log10

import pandas as pd

from decaylot.audit.claims import OUTCOMES, Claim
from decaylot.audit.printed import (
    as_decimal,
    decimal_places,
    matches,
    without_binary_noise,
)
from decaylot.audit.rows import parse_label
from decaylot.report.symbols import FITTED, MARKS, pretty
from decaylot.report.table import Table
from decaylot.validation import require_choice

MISSING = "–"
_DIGITS = 6  # shown by default; later digits of an optimum differ between machines
_OUTCOME_MARKS = {
    "holds": "✓",
    "held on the grid": "○",
    "not in general": "△",
    "only end to end": "△",
    "fails": "✗",
    "not tested": MISSING,
}


def table(
    frame: pd.DataFrame,
    caption: str,
    formats: Mapping[str, str] | None = None,
    note: str = "",
) -> Table:
    """Show a DataFrame in full, with links to download it.

    Parameters
    ----------
    frame
        Its index is shown only if it has a name.
    caption, note
        Plain text for above and below the table.
    formats
        Format specifications by column, such as ``{"T": ".4f"}``. Other columns
        get six significant digits in their largest number.

    Returns
    -------
    Table
        Displays in a notebook, and has `to_csv()` and `to_latex()`.
    """
    frame = frame.reset_index(drop=not any(frame.index.names))
    for name in formats or {}:
        require_choice("a column in formats", name, frame.columns)
    cells = {
        pretty(str(name)): _format_column(column, (formats or {}).get(name))
        for name, column in frame.items()
    }
    return Table(pd.DataFrame(cells, dtype=object), caption, note)


def _format_column(column: pd.Series, specification: str | None) -> list[str]:
    if column.name in ("row", "parameter", "quantity"):
        return [pretty(str(name)) for name in column]
    if column.name == "change" and pd.api.types.is_numeric_dtype(column):
        return [f"{percent:+g}%" for percent in column]
    if specification is None and pd.api.types.is_float_dtype(column):
        specification = "g" if column.name == "value" else _default_format(column)
    return [_format(value, specification) for value in column]


def _default_format(column: pd.Series) -> str:
    finite = [abs(value) for value in column.dropna() if isfinite(value)]
    if all(value == round(value) for value in finite):
        return ".0f"
    return f".{max(_DIGITS - 1 - floor(log10(max(finite))), 0)}f"


def _format(value: object, specification: str | None) -> str:
    if pd.isna(value):
        return MISSING
    if isinstance(value, str):
        return value
    text = format(value, specification or ("g" if isinstance(value, float) else ""))
    return text.lstrip("-") if not text.strip("-0.%") else text  # no "-0.00"


def verdict_table(
    results: pd.DataFrame,
    caption: str = "Printed and recomputed",
    layout: str = "wide",
    labels: Mapping[str, str] | None = None,
) -> Table:
    """Show printed numbers beside recomputed ones, each with its verdict.

    Parameters
    ----------
    results
        The rows of `reproduce` for one table, or the result of `check_table`.
    caption
        Plain text.
    layout
        "wide" keeps the published rows and columns; "tall" gives each number a line.
    labels
        Headings for the quantities, where their names will not do.

    Returns
    -------
    Table
        Displays in a notebook, and has `to_csv()` and `to_latex()`.
    """
    require_choice("layout", layout, ["wide", "tall"])
    if results.empty:
        raise ValueError("results must have at least one row; got none")
    absent = {"findings": "", "fitted": False}
    rows = results.assign(**{k: v for k, v in absent.items() if k not in results})
    rows = rows.assign(
        recomputed=list(map(_one_digit_more, rows["printed"], rows["recomputed"])),
        mark=rows["verdict"].map(MARKS) + rows["fitted"].map({True: FITTED, False: ""}),
        heading=[(labels or {}).get(name, pretty(name)) for name in rows["quantity"]],
    )
    key = [f"{MARKS[v]} {v}" for v in MARKS if v in set(rows["verdict"])]
    key += [f"{FITTED} used to fit an input"] if rows["fitted"].any() else []
    kept = ["row", "quantity", "printed", "recomputed", "verdict", "findings", "fitted"]
    return Table(
        _wide(rows) if layout == "wide" else _tall(rows),
        caption,
        note="; ".join(key) + ".",
        records=rows[kept].astype(str),
        findings=tuple(_finding_ids(rows)),
    )


def _one_digit_more(printed: str, value: float) -> str:
    """Show enough digits of our value to see whether it matches."""
    if not isfinite(value):
        return MISSING
    number = without_binary_noise(value)
    try:
        places = decimal_places(printed)
        if number == as_decimal(printed):
            return printed
    except ValueError:  # an unreadable cell of a reader's table
        return f"{value:.{_DIGITS}g}"
    shown = max(min(places + 1, 8 - number.adjusted()), 0)
    # Rounding 1.31887996 to 1.3188800 would hide that it truncates to 1.318879.
    while matches(printed, float(f"{number:.{shown}f}")) != matches(printed, value):
        shown += 1
    return f"{number:.{shown}f}"


def _wide(rows: pd.DataFrame) -> pd.DataFrame:
    # A table may repeat a row, so a label alone does not identify a line.
    repeat = rows.groupby(["row", "quantity"]).cumcount()
    lines = [line for _, line in rows.groupby([rows["row"], repeat], sort=False)]
    stub = _stub([line["row"].iloc[0] for line in lines])
    columns = {("", name): texts for name, texts in stub.items()}
    by_heading = [line.set_index("heading") for line in lines]
    for heading in rows["heading"].unique():
        for part, title in [("printed",) * 2, ("recomputed",) * 2, ("mark", "")]:
            columns[heading, title] = [b[part].get(heading, "") for b in by_heading]
    if _finding_ids(rows):
        columns["", "findings"] = [_finding_numbers(line) for line in lines]
    return pd.DataFrame(columns, dtype=object)


def _tall(rows: pd.DataFrame) -> pd.DataFrame:
    columns = _stub(list(rows["row"])) if rows["row"].nunique() > 1 else {}
    columns |= {
        "quantity": list(rows["heading"]),
        "printed": list(rows["printed"]),
        "recomputed": list(rows["recomputed"]),
        "verdict": list(rows["mark"] + " " + rows["verdict"]),
    }
    if _finding_ids(rows):
        columns["findings"] = [
            _finding_numbers(rows[i : i + 1]) for i in range(len(rows))
        ]
    return pd.DataFrame(columns, dtype=object)


def _stub(labels: Sequence[str]) -> dict[str, list[str]]:
    """Turn row labels back into the leading columns of the published table."""
    settings = [setting for label in labels if (setting := parse_label(label))]
    if len(settings) == len(labels):
        names = [pretty(setting.name) for setting in settings]
        if all(setting.is_change for setting in settings):
            return {"input": names, "change": [f"{s.number}%" for s in settings]}
        if len(set(names)) == 1:
            return {names[0]: [setting.number for setting in settings]}
    return {"row": [pretty(label) for label in labels]}


def _finding_ids(rows: pd.DataFrame) -> list[str]:
    ids = set(" ".join(rows["findings"].fillna("")).split())
    return sorted(ids, key=lambda name: (len(name), name))


def _finding_numbers(rows: pd.DataFrame) -> str:
    return ", ".join(name.rpartition("-")[2] for name in _finding_ids(rows))


def claims_table(claims: Sequence[Claim], caption: str) -> Table:
    """Show whether the paper's table and each of the two models supports each claim."""
    cells = [
        [claim.place, pretty(claim.statement)]
        + [
            f"{_OUTCOME_MARKS[support.outcome]} {support.outcome}"
            for support in claim.supports
        ]
        for claim in claims
    ]
    columns = ["place", "claim", "paper's numbers", "paper's model", "exact model"]
    used = {support.outcome for claim in claims for support in claim.supports}
    note = " ".join(
        f"{outcome.capitalize()}: {meaning}."
        for outcome, meaning in OUTCOMES.items()
        if meaning and outcome in used
    )
    return Table(pd.DataFrame(cells, columns=columns, dtype=object), caption, note)
