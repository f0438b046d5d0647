"""The picture of a cycle draws the stock that the closed forms give."""

from dataclasses import replace

import numpy as np
import pytest

from decaylot import Item, evaluate, optimize
from decaylot.report import cycle_figure

ITEM = Item(demand=100, order_cost=50, holding_cost=1)


def curves(policy):
    (ax,) = cycle_figure(policy).axes
    return {line.get_label(): line.get_data() for line in ax.get_lines()[1:]}


def test_decaying_stock():
    ((t, stock),) = curves(evaluate(replace(ITEM, decay=0.5), 2)).values()
    assert (t[0], t[-1]) == (0, 2)
    assert stock == pytest.approx(200 * np.expm1((2 - t) / 2))


def test_production_with_a_backlog():
    drawn = curves(evaluate(replace(ITEM, backlog_cost=3, production_rate=200), 3, 2))
    t, stock = drawn["on hand"]
    assert stock == pytest.approx(100 * (1 - abs(t - 1)), abs=1e-9)
    t, backlog = drawn["backlog"]
    assert backlog == pytest.approx(100 * (abs(t - 2.5) - 0.5), abs=1e-9)


def test_what_cannot_be_drawn_is_refused():
    with pytest.raises(TypeError, match="optimize or evaluate; got Item"):
        cycle_figure(ITEM)
    with pytest.raises(ValueError, match="for one item"):
        cycle_figure(evaluate(ITEM, [1, 2]))
    with pytest.raises(ValueError, match="growth outruns"):
        cycle_figure(optimize(replace(ITEM, unit_cost=5, decay=-1), errors="keep"))
