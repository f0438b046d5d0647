import pytest
import sympy as sp

from decaylot.audit.equations import compare, equal, integrate_powers, truncate

x, b = sp.symbols("x b", positive=True)


def test_an_equation_holds_in_any_arrangement():
    assert compare("(1)", "", "y", (x**2 - 1) / (x - 1), x + 1).status == "holds"


def test_a_tiny_slip_does_not_follow():
    check = compare("(1)", "", "y", x + x**9 / 10**9, x)
    assert check.status == "does not follow"


def test_a_wrong_correction_is_never_shown():
    with pytest.raises(ArithmeticError, match="corrected form"):
        compare("(1)", "", "y", printed=x, derived=2 * x, corrected=3 * x)


def test_no_proof_and_no_counter_example_is_no_verdict():
    with pytest.raises(ArithmeticError, match="cannot decide"):
        equal(sp.Max(x, 1), sp.Integer(1))


def test_series_and_integrals():
    assert truncate(sp.exp(b * x), x, order=2) == 1 + b * x + b**2 * x**2 / 2
    assert equal(integrate_powers(3 + x**b, x, 2), 6 + 2 ** (b + 1) / (b + 1))
    with pytest.raises(ValueError, match="must be a power"):
        integrate_powers(sp.exp(x), x, 1)
