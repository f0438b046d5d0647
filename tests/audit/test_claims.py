from dataclasses import dataclass
from types import SimpleNamespace

import pytest
import sympy as sp

from decaylot.audit.claims import Grid, printed_trend, proved_positive


@dataclass(frozen=True)
class Parameters:
    x: float = 1
    slope: float = 1


def solve(p, method="paper"):
    if p.slope == 0:
        raise ValueError("refused")
    return SimpleNamespace(y=p.slope * p.x)


def trend(direction, slopes):
    grid = Grid(solve, Parameters(), {"x": [1, 2, 3]}, {"slope": slopes})
    return grid.trend("x", "y", direction, "exact")


@pytest.mark.parametrize(
    ("column", "outcome"),
    [("1 2 2 3", "holds"), ("1 3 2 4", "only end to end"), ("2 3 1", "fails")],
)
def test_a_printed_column(column, outcome):
    assert printed_trend(column.split(), "rises").outcome == outcome


def test_a_grid_proves_nothing_and_counts_only_what_it_tried():
    support = trend("rises", [0, 5])
    assert support.outcome == "held on the grid"
    assert "2 sweeps" in support.detail


def test_a_claim_false_at_the_example_fails():
    assert trend("falls", [-1]).outcome == "fails"


def test_a_counter_example_runs_as_written():
    support = trend("rises", [5, -2])
    assert support.outcome == "not in general"
    calls = support.detail.split("`")[1::2]
    assert [eval(call) for call in calls] == [-2, -4]


def test_an_unproved_sign_is_no_support():
    with pytest.raises(ArithmeticError, match="cannot prove"):
        proved_positive([sp.Symbol("x", positive=True) - 1], "")
