"""Test a paper's claims against its table, its approximate model and the exact one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise, product
from typing import Any

from decaylot.validation import require_choice

OUTCOMES = ("holds", "held on the grid", "not in general", "fails", "not tested")
DIRECTIONS = {"rises": 1, "falls": -1, "stays": 0}
_NOISE = 1e-9  # a relative change below this is the solver's, not the model's


@dataclass(frozen=True)
class Support:
    """What one kind of evidence says about a claim.

    "not in general" is for a claim that is true at the paper's example and has a
    counter-example elsewhere.
    """

    outcome: str
    detail: str = ""  # Markdown

    def __post_init__(self) -> None:
        require_choice("outcome", self.outcome, OUTCOMES)


@dataclass(frozen=True)
class Claim:
    """A theorem, special case or claim of direction, in our words."""

    place: str
    statement: str  # plain text; a name such as alpha is shown as its symbol
    table: Support
    approximate: Support
    exact: Support


def verified(condition: bool, detail: str) -> Support:
    """Support from a test that settles the claim, such as an identity."""
    return Support("holds" if condition else "fails", detail)


def printed_trend(printed: Sequence[str], direction: str) -> Support:
    """Test a direction on a printed column, given in rising order of its input."""
    values = [float(number) for number in printed]
    if _follows(values, direction):
        return Support("holds")
    return Support("fails", f"The column reads {', '.join(printed)}.")


class Grid:
    """Sweeps of one input, at a paper's example and at variations of it.

    Parameters
    ----------
    solve
        The paper's `solve`.
    example
        Its default `Parameters`.
    sweeps
        For each input that a claim is about, its values in rising order.
    variations
        Further values for some inputs. The sweep is repeated at every combination
        of these and the example's own values.
    """

    def __init__(
        self,
        solve: Callable[..., Any],
        example: Any,
        sweeps: Mapping[str, Sequence[float]],
        variations: Mapping[str, Sequence[float]],
    ) -> None:
        self.example, self.sweeps, self.variations = example, sweeps, variations
        self._solve = cache(solve)

    def claim(
        self,
        place: str,
        parameter: str,
        result: str,
        direction: str,
        printed: Sequence[str],
    ) -> Claim:
        """Test that `result` rises, falls or stays as `parameter` rises."""
        return Claim(
            place,
            f"{result} {direction} as {parameter} rises.",
            printed_trend(printed, direction),
            self.trend(parameter, result, direction, "paper"),
            self.trend(parameter, result, direction, "exact"),
        )

    def trend(
        self, parameter: str, result: str, direction: str, method: str
    ) -> Support:
        """Test a direction under one method, and report the simplest failure."""
        tried = 0
        for changes in self._backgrounds(parameter):
            points = self._sweep(changes, parameter, result, method)
            if len(points) < 2:
                continue
            tried += 1
            steps = [
                step
                for step in pairwise(points)
                if _move(step[0][1], step[1][1]) not in (0, DIRECTIONS[direction])
            ]
            if steps:
                outcome = "not in general" if changes else "fails"
                return Support(outcome, _as_calls(steps[0], result, method))
            if not changes and not _follows([y for _, y in points], direction):
                ends = (points[0], points[-1])
                return Support("fails", _as_calls(ends, result, method))
        if not tried:
            return Support("not tested", "The model refuses every sweep.")
        return Support("held on the grid", f"No exception in {tried} sweeps.")

    def _backgrounds(self, parameter: str) -> list[dict[str, float]]:
        """List the changes to the example, fewest first."""
        options = [
            [{}, *({name: value} for value in values)]
            for name, values in self.variations.items()
            if name != parameter
        ]
        merged = [
            {name: value for change in combination for name, value in change.items()}
            for combination in product(*options)
        ]
        return sorted(merged, key=len)

    def _sweep(
        self, changes: dict[str, float], parameter: str, result: str, method: str
    ) -> list[tuple[dict[str, float], float]]:
        points = []
        for value in self.sweeps[parameter]:
            inputs = changes | {parameter: value}
            try:
                solution = self._solve(replace(self.example, **inputs), method=method)
            except ValueError:
                continue  # outside the model's domain, so no evidence either way
            points.append((inputs, getattr(solution, result)))
        return points


def _move(before: float, after: float) -> int:
    if abs(after - before) <= _NOISE * abs(before):
        return 0
    return 1 if after > before else -1


def _follows(values: Sequence[float], direction: str) -> bool:
    """Say whether values move in `direction` somewhere, and in no other anywhere."""
    require_choice("direction", direction, DIRECTIONS)
    moves = {_move(before, after) for before, after in pairwise(values)}
    return moves | {0} == {DIRECTIONS[direction], 0}


def _as_calls(
    points: Sequence[tuple[dict[str, float], float]], result: str, method: str
) -> str:
    """Write a counter-example as calls that the reader can run."""
    option = "" if method == "paper" else f', method="{method}"'
    calls = []
    for inputs, value in points:
        arguments = ", ".join(f"{name}={number:g}" for name, number in inputs.items())
        calls.append(
            f"`solve(Parameters({arguments}){option}).{result}` is {value:.6g}"
        )
    return ", and ".join(calls) + "."
