"""The slips that the book's papers taught us to look for."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import combinations, product
from typing import Any

import numpy as np

from decaylot.audit.checking.column import Column, Values
from decaylot.audit.checking.model import Inputs, Model
from decaylot.audit.verdicts import CLOSE

_FAMILIAR_FACTORS = (2, 10, 100, 1000, 12, 52, 365)  # a lost half, or other units
_SIGNS = {"×": 1, "/": -1}
_POWERS_OF_TEN = (1, -1, 2, -2, 3, -3)
_TRIAL_ROWS = 5
# A result that was worked out from a rounded T carries a multiple of T's relative
# error: threefold if it goes as T³. We allow for powers up to this one.
_STEEPEST = 4


@dataclass(frozen=True)
class Slip:
    """A possible mistake, and the columns that would be printed if it were made."""

    words: str
    columns: Mapping[str, Values]
    slack: Values | float = 0.0  # the relative error that rounding may add
    fitted: bool = False
    intricacy: int = 0  # of two slips that do as well, the plainer is offered


def factor_slips(name: str, column: Column) -> Iterator[Slip]:
    """Scale a column by a constant."""
    for factor, (sign, power) in product(_FAMILIAR_FACTORS, _SIGNS.items()):
        scaled = {name: column.recomputed * factor**power}
        yield Slip(f"The column may hold {name} {sign} {factor}", scaled)
    if fit := _best_factor(column):
        words = f"The column may hold {name} × {fit:.12g}, a fitted factor"
        yield Slip(words, {name: column.recomputed * fit}, fitted=True, intricacy=3)


def column_slips(
    name: str, columns: Mapping[str, Column], inputs: Mapping[int, Inputs]
) -> Iterator[Slip]:
    """Swap a column with another, or multiply or divide it by another."""
    ours = columns[name].recomputed
    others = {other: column for other, column in columns.items() if other != name}
    for other, column in others.items():
        if column.is_mostly(column.matched(ours)):
            swapped = {name: column.recomputed, other: ours}
            yield Slip(f"Columns {name} and {other} may be swapped", swapped)
        else:
            yield Slip(f"The column may hold {other}", {name: column.recomputed})

    for sign, power in _SIGNS.items():
        words = f"The column may hold {name} {sign}"
        for key in _numeric(inputs.values()):
            by = np.full_like(ours, np.nan)
            by[list(inputs)] = [row[key] for row in inputs.values()]
            yield Slip(f"{words} {key}", {name: ours * by**power})
        for other, column in others.items():
            exact = {name: ours * column.recomputed**power}
            yield Slip(f"{words} {other}", exact)
            early = f"{words} {other}, worked out from the printed {other}"
            yield Slip(early, {name: ours * column.printed**power}, intricacy=1)
            error = np.abs(column.printed / column.recomputed - 1)
            slack = np.where(column.reproduced, np.fmin(_STEEPEST * error, CLOSE), 0)
            yield Slip(early, exact, slack, intricacy=2)


def input_slips(
    model: Model, columns: Mapping[str, Column], inputs: Mapping[int, Inputs]
) -> Iterator[Slip]:
    """Solve again with an input off by a power of ten, or with two inputs swapped."""
    defaults = {k: x for k, x in model.defaults.items() if type(x) in (int, float)}
    changes: dict[str, Callable[[Inputs], Inputs]] = {}
    for key, power in product(_numeric([defaults, *inputs.values()]), _POWERS_OF_TEN):
        words = f"The input {key} may have been {10.0**power:g} times its stated value"
        changes[words] = partial(_scaled, key, power)
    for a, b in combinations(_numeric(inputs.values()), 2):
        changes[f"The inputs {a} and {b} may be swapped"] = partial(_swapped, a, b)

    def solve(change: Callable[[Inputs], Inputs], rows: list[int]) -> dict[str, Values]:
        values = {name: np.full_like(c.printed, np.nan) for name, c in columns.items()}
        with warnings.catch_warnings(action="ignore"):  # we chose these inputs
            for i in rows:
                outcome = model.run({**inputs[i], **change({**defaults, **inputs[i]})})
                for name, value in outcome.values.items():
                    values[name][i] = value
        return values

    # Solving may be slow, so a change must first mend one of a few failing rows.
    off = {name: column for name, column in columns.items() if column.is_off}
    failing = [i for i in inputs if any(c.failed[i] for c in off.values())]
    trial = failing[:: max(len(failing) // _TRIAL_ROWS, 1)]
    for words, change in changes.items():
        tried = solve(change, trial)
        if any((c.matched(tried[name]) & c.failed).any() for name, c in off.items()):
            yield Slip(words, solve(change, list(inputs)))


def _scaled(key: str, power: int, row: Mapping[str, Any]) -> Inputs:
    return {key: float(f"{row[key] * 10.0**power:.15g}")}  # 0.07 × 100 is then 7


def _swapped(a: str, b: str, row: Inputs) -> Inputs:
    return {a: row[b], b: row[a]}


def _numeric(rows: Iterable[Inputs]) -> list[str]:
    merged = {key: value for row in rows for key, value in row.items()}
    return [key for key, value in merged.items() if not isinstance(value, str)]


def _best_factor(column: Column) -> float | None:
    """Find the shortest number among the factors that suit the most rows."""
    size, unit = np.abs(column.printed), column.unit
    ends = np.sign(column.printed) * np.array([size - unit / 2, size + unit])
    ends = np.sort(ends / column.recomputed, axis=0)
    lows, highs = np.sort(ends[:, np.isfinite(ends).all(axis=0)], axis=1)
    if not len(lows):
        return None
    # The overlap at each lower end: ranges begun, less ranges ended.
    low = lows[np.argmax(np.arange(len(lows)) - np.searchsorted(highs, lows))]
    high = highs[np.searchsorted(highs, low)]
    roundings = (float(f"{(low + high) / 2:.{digits}g}") for digits in range(1, 13))
    return next((factor for factor in roundings if low < factor < high), None)
