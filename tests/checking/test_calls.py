"""Columns reach the right arguments, and refusals are kept apart from mistakes."""

from collections import namedtuple
from functools import partial
from math import inf, nan
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from decaylot import check_table
from decaylot.papers import mishra_shah

DOUBLES = "x,y\n1,2.0\n2,4.0\n3,6.0"


def verdicts(*arguments):
    return check_table(*arguments)["verdict"].tolist()


def paper_model(**inputs):
    return mishra_shah.solve(mishra_shah.Parameters(**inputs))


def test_one_row_for_each_printed_number():
    result = check_table("x,y\n1,2.00\n2,4.01\n3,6.10", lambda x: {"y": 2 * x}, ["y"])
    assert result.to_dict("list") == {
        "row": ["x=1", "x=2", "x=3"],
        "quantity": ["y"] * 3,
        "printed": ["2.00", "4.01", "6.10"],
        "recomputed": [2, 4, 6],
        "verdict": ["reproduced", "close", "unmatched"],
        "note": [""] * 3,
        "hint": [""] * 3,
    }
    assert not result.attrs


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("a,b,y\n1,0.10,1\n1,0.20,1", ["b=0.10", "b=0.20"]),
        ("a,b,y\n1,3,1\n2,4,1", ["a=1, b=3", "a=2, b=4"]),
        ("a,b,y\n1,3,1", ["row 2"]),
        ("y\n1\n2", ["row 2", "row 3"]),
    ],
)
def test_rows_are_named_by_what_varies(text, labels):
    assert check_table(text, lambda **_: {"y": 1}, "y")["row"].tolist() == labels


@pytest.mark.parametrize(
    "wrap",
    [
        lambda T: {"t*": T},
        lambda T: {"T": np.array([T])},
        lambda T: pd.Series({"T": T}),
        lambda T: SimpleNamespace(T=T, other="text"),
        namedtuple("Solution", "T"),
    ],
)
def test_solve_may_return_a_mapping_or_an_object(wrap):
    assert verdicts("x,T\n1,2.0", lambda x: wrap(2 * x), ["T"]) == ["reproduced"]


@pytest.mark.parametrize("header", ["α", "Alpha", " ALPHA ", r"$\alpha$"])
def test_headers_reach_a_function_with_no_named_arguments(header):
    text = f"{header},A,T*\n0.10,200,0.1205"  # Mishra & Shah, Table 1
    assert verdicts(text, paper_model, ["T"]) == ["reproduced"]


def test_names_that_differ_only_in_case_stay_apart():
    def solve(A, a, scale):
        return {"T1": scale * (A - a), "t1": a}

    text = "a,A,t₁*,T₁*\n1,5,1,8"
    assert verdicts(text, partial(solve, scale=2), ["T1", "t1"]) == ["reproduced"] * 2


def test_whole_numbers_are_integers_and_words_are_text():
    seen = []
    text = "n,case,y\n3,I,1\n4.0,y,1\n4.5,II,1"
    check_table(text, lambda n, case: seen.append((n, case)) or {"y": 1}, ["y"])
    assert repr(seen) == "[(3, 'I'), (4, 'y'), (4.5, 'II')]"


def fail(error):
    raise error


@pytest.mark.parametrize(
    ("refusal", "note"),
    [
        (lambda: fail(ValueError("x is too large")), "ValueError: x is too large"),
        (lambda: 1 / 0, "ZeroDivisionError"),
        (lambda: fail(TypeError("odd")), "TypeError: odd"),
        (lambda: None, "got None"),
        *[(lambda y=y: {"y": y}, "no finite y") for y in (nan, inf, None, 1j)],
    ],
)
def test_a_refused_row_is_reported_and_the_rest_are_checked(refusal, note):
    result = check_table(DOUBLES, lambda x: refusal() if x == 1 else {"y": 2 * x}, "y")
    assert result["verdict"].tolist() == ["unmatched", "reproduced", "reproduced"]
    assert note in result["note"][0] and np.isnan(result["recomputed"][0])


def test_unreadable_cells_are_reported_with_their_place():
    text = "x,y\n1,2.O\n,4.0\nl,2.0\n3,6.0"
    result = check_table(text, lambda x: {"y": 2 * x}, ["y"])
    assert result["verdict"].tolist() == ["unmatched"] * 3 + ["reproduced"]
    assert result["note"].tolist() == [
        "Row 2, column 'y': '2.O' is not a number.",
        "Row 3, column 'x': the input is empty.",
        "Row 4, column 'x': 'l' is not a number.",
        "",
    ]


@pytest.mark.parametrize(
    ("text", "solve", "results", "message"),
    [
        (DOUBLES, lambda x: {"z": x}, ["y"], "with the result 'y'; got {'z': 1}"),
        (DOUBLES, lambda x: 2 * x, ["y"], "must return a mapping or an object"),
        (DOUBLES, lambda x: {"Y": 1, "y*": 2, "y_": 3}, ["y"], "ambiguous"),
        (DOUBLES, lambda w: {}, ["y"], r"'x' is neither .* of solve\(w\)"),
        (DOUBLES, lambda x, w: {}, ["y"], "missing 1 required .* 'w'"),
        (DOUBLES, lambda x: {}, ["z"], r"a column for the results \['z'\]"),
        (DOUBLES, lambda x: {}, [], "at least one column"),
        (DOUBLES, None, ["y"], "solve must be a function"),
        ("x,T\n1,2", paper_model, ["T"], "unexpected keyword argument 'x'"),
        ("x,T\n1,2", mishra_shah.solve, ["T"], "wrap solve"),
        ("CH,y\n1,2", lambda ch, Ch: {}, ["y"], "'CH' could stand for 'ch' or 'Ch'"),
        ("x,y,y\n1,2,2", lambda x: {}, ["y"], "ambiguous"),
        ("α,alpha,y\n1,2,2", lambda **_: {}, ["y"], "more than one column"),
        ("t1,y\n1,2", lambda t1: {}, ["y", "T1"], "holds the result 'T1'"),
        (None, lambda x: {}, ["y"], "table must be a path"),
    ],
)
def test_a_mistake_in_the_call_is_one_error(text, solve, results, message):
    with pytest.raises(ValueError, match=message):
        check_table(text, solve, results)
