"""A printed number is a string that stands for an interval."""

from decimal import Decimal, InvalidOperation
from math import isfinite


def as_decimal(printed: str) -> Decimal:
    """Read a printed number, keeping its trailing zeros."""
    try:
        number = Decimal(printed) if isinstance(printed, str) else None
    except InvalidOperation:
        number = None
    if number is None or not number.is_finite():
        raise ValueError(
            f"a printed number must be a string such as '784.00'; got {printed!r}"
        )
    return number


def decimal_places(printed: str) -> int:
    """Count the digits after the point; negative for a number such as '1.2e3'."""
    return -int(as_decimal(printed).as_tuple().exponent)


def without_binary_noise(value: float) -> Decimal:
    """Return `value` to 15 digits, so that a computed 0.29999999999999993 is 0.3."""
    return Decimal(f"{value:.14e}")


def matches(printed: str, value: float) -> bool:
    """Say whether `value` rounds or truncates to the printed digits.

    A value exactly halfway may round either way.

    Examples
    --------
    >>> matches("1206", 1206.6), matches("1207", 1206.6), matches("1206.0", 1206.6)
    (True, True, False)
    """
    number = as_decimal(printed)
    if not isfinite(value):
        return False
    exact = without_binary_noise(value)
    unit = Decimal(1).scaleb(-decimal_places(printed))
    rounds = abs(exact - number) <= unit / 2
    truncates = exact * number >= 0 and 0 <= abs(exact) - abs(number) < unit
    return rounds or truncates
