"""Call a reader's `solve`, and tell its refusals from mistakes in the call."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from inspect import Parameter, signature
from math import isfinite, nan
from typing import Any

import numpy as np

from decaylot.audit.checking.names import keywords, pair

Inputs = Mapping[str, float | str]

# What Python raises for a wrong name or argument. A model refuses with other errors.
_MISTAKES = (TypeError, KeyError, AttributeError, NameError)


@dataclass(frozen=True)
class Outcome:
    """The results for one row. Those that the model does not give are NaN."""

    values: Mapping[str, float]
    refusal: str = ""
    error: Exception | None = None


class Model:
    """A function of keyword inputs, and the results that we want from it."""

    def __init__(self, solve: Callable[..., Any], results: Sequence[str]) -> None:
        if not callable(solve):
            raise ValueError(f"solve must be a function; got {solve!r}")
        self._solve, self.results = solve, results
        try:
            parameters = list(signature(solve).parameters.values())
        except ValueError:  # compiled code may have no signature
            parameters = [Parameter("inputs", Parameter.VAR_KEYWORD)]
        self._takes_any = any(p.kind is p.VAR_KEYWORD for p in parameters)
        self.defaults = {
            p.name: p.default
            for p in parameters
            if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)
        }

    def name_columns(self, headers: Sequence[str]) -> list[str]:
        """Return the result or the input that each header stands for."""
        names = pair(headers, [*self.results, *self.defaults])
        if missing := [name for name in self.results if name not in names.values()]:
            raise ValueError(f"no column of {headers} holds the result {missing[0]!r}")
        others = [header for header in headers if header not in names]
        if others and not self._takes_any:
            raise ValueError(
                f"column {others[0]!r} is neither in results={list(self.results)} nor "
                f"an argument of solve({', '.join(self.defaults)}); rename or remove "
                "the column, or wrap solve in a function that takes it by keyword"
            )
        names |= keywords(others)
        columns = [names[header] for header in headers]
        if twice := [name for name in columns if columns.count(name) > 1]:
            raise ValueError(f"more than one column of {headers} is {twice[0]!r}")
        return columns

    def refuse(self, reason: str, error: Exception | None = None) -> Outcome:
        return Outcome(dict.fromkeys(self.results, nan), reason, error)

    def run(self, inputs: Inputs) -> Outcome:
        """Solve one row. Whole numbers go in as integers, to serve as counts."""
        arguments = {
            name: int(x) if isinstance(x, float) and x % 1 == 0 and abs(x) < 1e15 else x
            for name, x in inputs.items()
        }
        try:
            return Outcome(self._pick(self._solve(**arguments)))
        except Exception as error:  # the reader's model may refuse in any way
            reason = f"The model refuses this row: {type(error).__name__}: {error}"
            return self.refuse(reason, error)

    def _pick(self, solution: Any) -> dict[str, float]:
        is_mapping = hasattr(solution, "keys")  # a pandas Series is no Mapping
        offered = solution.keys() if is_mapping else dir(solution)
        keys = {str(key): key for key in offered if not str(key).startswith("_")}
        try:
            names = pair(self.results, keys)
        except ValueError as ambiguity:  # a mistake in the call, so not a refusal
            raise AttributeError(ambiguity) from None
        values = {}
        for result in self.results:
            if result not in names:
                raise AttributeError(
                    f"solve must return a mapping or an object with the result "
                    f"{result!r}; got {solution!r:.200}"
                )
            key = keys[names[result]]
            values[result] = _real(
                solution[key] if is_mapping else getattr(solution, key)
            )
        return values


def _real(value: Any) -> float:
    if isinstance(value, np.ndarray) and value.size == 1:  # as SciPy's optimisers give
        value = value.item()
    if value is None or isinstance(value, complex):
        return nan
    return float(value) if isfinite(value) else nan


def require_sound_call(
    outcomes: Sequence[Outcome], inputs: Mapping[int, Inputs]
) -> None:
    """Raise if no row was solved, and the cause lies in the call."""
    if all(outcome.refusal for outcome in outcomes):
        for i, row in inputs.items():
            if isinstance(error := outcomes[i].error, _MISTAKES):
                call = ", ".join(f"{name}={value!r}" for name, value in row.items())
                raise ValueError(
                    f"no row can be solved: solve({call}) gives "
                    f"{type(error).__name__}: {error}"
                ) from error
