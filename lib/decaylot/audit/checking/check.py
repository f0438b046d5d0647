"""Give a verdict on every number of a reader's table."""

from collections.abc import Callable, Sequence
from math import isnan
from typing import Any

import pandas as pd

from decaylot.audit.checking.column import Column
from decaylot.audit.checking.hints import find_hints
from decaylot.audit.checking.layout import Rows, read_rows
from decaylot.audit.checking.model import Inputs, Model, Outcome, require_sound_call
from decaylot.audit.checking.notation import Number
from decaylot.audit.checking.sources import Source, versions
from decaylot.audit.rows import value_label
from decaylot.audit.verdicts import Recomputed, judge
from decaylot.validation import require_choice

_COLUMNS = ["row", "quantity", "printed", "recomputed", "verdict", "note", "hint"]


def check_table(
    table: Source,
    solve: Callable[..., Any],
    results: Sequence[str],
    *,
    hints: bool = True,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    """Recompute a printed table from a model, and give each number a verdict.

    Parameters
    ----------
    table
        A path, pasted text, or a DataFrame of strings. Cells are separated by commas,
        semicolons, tabs, Markdown's bars or spaces; a file may also be xlsx. The limits
        are 1 MB and 100 columns; 100,000 cells for xlsx or a DataFrame; and 5 MB for
        xlsx once unpacked.
    solve
        Takes the inputs of one row by keyword, and returns a mapping or an object
        with the results. It refuses a row by raising an exception or returning NaN.
    results
        The columns that hold printed results. Every other column is an input.
    hints
        Whether to look for the slip behind a column that does not match. This calls
        `solve` again, with inputs swapped or scaled by up to 1000.
    decimal
        The decimal mark, "." or ",", where the table does not settle it.
    encoding
        The file's encoding, such as "cp1253", where the file does not settle it.
    sheet
        The sheet of an xlsx file, where several hold such a table.

    Returns
    -------
    pandas.DataFrame
        One row per printed number, with `row`, `quantity`, `printed`, `recomputed`
        and `verdict` as in `reproduce`. `note` says why a number could not be checked.
        `hint` names a slip that would make it and most of its column match; a hint
        never changes a verdict. Text that a spreadsheet would run as a formula gets
        a leading apostrophe.

    Raises
    ------
    ValueError
        If the table is ambiguous or too large, or does not fit `solve` and `results`.

    Examples
    --------
    >>> def solve(demand):
    ...     return {"Q": (2 * demand * 200 / 2) ** 0.5}
    >>> printed = '''demand,Q
    ... 100,141.42
    ... 200,200.00
    ... 300,254.95'''
    >>> check_table(printed, solve, results=["Q"])["verdict"].tolist()
    ['reproduced', 'reproduced', 'unmatched']
    """
    results = list(dict.fromkeys([results] if isinstance(results, str) else results))
    if not results or not all(isinstance(name, str) and name for name in results):
        raise ValueError(f"results must name at least one column; got {results}")
    require_choice("decimal", decimal, [None, ".", ","])
    model = Model(solve, results)
    sources = versions(table, encoding, sheet)
    rows = read_rows(sources, results, model.name_columns, decimal)
    quantities = [name for name in next(iter(rows.values())) if name in results]
    names = [name for name in next(iter(rows.values())) if name not in results]

    inputs, outcomes = _solve_rows(rows, names, model)
    require_sound_call(outcomes, inputs)
    columns = {
        name: Column(
            [r[name] for r in rows.values()], [o.values[name] for o in outcomes]
        )
        for name in quantities
    }
    found = find_hints(model, columns, inputs) if hints else {}

    labels = _labels(rows, names)
    lines = []
    for i, (number, row) in enumerate(rows.items()):
        for name in filter(row.get, quantities):
            value = outcomes[i].values[name]
            verdict, note = _judge(number, name, row[name], outcomes[i])
            line = [labels[i], name, row[name], value, verdict, note]
            lines.append(list(map(_inert, [*line, found.get((name, i), "")])))
    if not lines:
        raise ValueError(f"the columns {results} hold no printed numbers")
    return pd.DataFrame(lines, columns=_COLUMNS)


def _solve_rows(
    rows: Rows, names: Sequence[str], model: Model
) -> tuple[dict[int, Inputs], list[Outcome]]:
    """Solve each row whose inputs can be read. A column with no number is text."""
    numeric = {n for n in names if any(isinstance(r[n], Number) for r in rows.values())}
    inputs: dict[int, Inputs] = {}
    outcomes = []
    for i, (number, row) in enumerate(rows.items()):
        faults = [
            _fault(number, name, row[name])
            for name in names
            if not row[name] or (name in numeric and not isinstance(row[name], Number))
        ]
        if faults:
            outcomes.append(model.refuse(" ".join(faults)))
        else:
            inputs[i] = {n: float(row[n]) if n in numeric else row[n] for n in names}
            outcomes.append(model.run(inputs[i]))
    return inputs, outcomes


def _fault(number: int, name: str, cell: str) -> str:
    cause = f"{cell!r} is not a number" if cell else "the input is empty"
    return f"Row {number}, column {name!r}: {cause}."


def _judge(number: int, name: str, cell: str, outcome: Outcome) -> tuple[str, str]:
    """Return the verdict on a cell, and the reason if it could not be checked."""
    if outcome.refusal:
        return "unmatched", outcome.refusal
    if not isinstance(cell, Number):
        return "unmatched", _fault(number, name, cell)
    if isnan(outcome.values[name]):
        return "unmatched", f"The model gives no finite {name} for this row."
    return judge(cell, Recomputed(outcome.values[name]))[0], ""


def _labels(rows: Rows, names: Sequence[str]) -> list[str]:
    """Name each row by the inputs that vary, and by its place if those do not tell."""
    varied = [
        name for name in names if len({r[name] for r in rows.values()} - {""}) > 1
    ]
    shown = names if len(names) == 1 else varied
    labels: dict[str, None] = {}
    for number, row in rows.items():
        label = ", ".join(value_label(name, row[name]) for name in shown if row[name])
        if label in labels:
            label += f", row {number}"
        labels[label or f"row {number}"] = None
    return list(labels)


def _inert(cell: Any) -> Any:
    """Keep text from running as a formula once pandas has written it to CSV."""
    if isinstance(cell, Number):
        return str(cell)
    is_formula = isinstance(cell, str) and cell.startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_formula else cell
