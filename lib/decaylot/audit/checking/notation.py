"""Read numbers as people write them, keeping every printed digit."""

import re
from decimal import Decimal

_PLAIN = str.maketrans("−–‒‐‑⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹’", "------+0123456789'")
_HALF_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~"))}
_ORNAMENT = r"[\s*∗⋆★†‡$€£¥₹_`]*"  # a star on the optimum, a currency, Markdown
_NUMBER = re.compile(
    rf"'?{_ORNAMENT}(?:(?P<sign>[-+−–‒‐‑]){_ORNAMENT})?"
    r"(?P<digits>[.,]?\d(?:[\d.,'’ ]*\d)?[.,]?)"
    r"(?:(?:[eE]| ?[×x·] ?10(?:\^|(?=[⁻⁺⁰¹²³⁴-⁹])))"
    r"(?P<power>[-+−–⁻⁺]?0?[\d⁰¹²³⁴-⁹]{1,2}))?"
    rf"(?P<percent> ?%)?{_ORNAMENT}"
)
# By decimal mark. Groups of two are the Indian style: 1,23,456.
_DIGITS = {
    point: re.compile(
        rf"(\d*|[1-9]\d{{0,2}}(?:[{group}' ]\d{{2,3}})*[{group}' ]\d{{3}})"
        rf"(?:[{point}](\d*|(?:\d{{3}} )+\d{{1,3}}))?"
    )
    for point, group in [(".", ","), (",", ".")]
}
_LONGEST = 40  # characters


class Number(str):
    """A cell that has been read as a number, and is now in plain notation."""

    @classmethod
    def of(cls, number: Decimal) -> "Number":
        _, digits, exponent = number.as_tuple()
        if len(digits) > 15 and digits[-1]:  # a float's noise: 0.09130000000000001
            return cls.of(Decimal(f"{float(number):.15g}"))
        # 1.2E+3 has two printed digits, where 1200 has four.
        return cls(number if int(exponent) > 0 else f"{number:f}")


def readings(cell: str) -> dict[str, Number]:
    """Return the number that a cell stands for, under each decimal mark that fits.

    Examples
    --------
    >>> readings("−1 206,50*"), readings("1,234"), readings("none")
    ({',': '-1206.50'}, {'.': '1234', ',': '1.234'}, {})
    """
    if isinstance(cell, Number):
        return dict.fromkeys(_DIGITS, cell)
    cell = cell.translate(_HALF_WIDTH)
    found = _NUMBER.fullmatch(cell) if len(cell) <= _LONGEST else None
    if found is None:
        return {}
    sign, digits, power, percent = (
        part.translate(_PLAIN) for part in found.groups(default="")
    )
    exponent = int(power or 0) - (2 if percent else 0)
    numbers = {}
    for point, pattern in _DIGITS.items():
        if parts := pattern.fullmatch(digits):
            whole, fraction = (re.sub(r"\D", "", p) for p in parts.groups(default=""))
            numbers[point] = Number.of(Decimal(f"{sign}{whole}.{fraction}e{exponent}"))
    return numbers


def read_numbers(
    rows: dict[int, dict[str, str]], decimal: str | None, point_is_usual: bool
) -> dict[int, dict[str, str]]:
    """Replace each cell that is a number by its `Number`, and leave the rest.

    Without `decimal`, a cell such as 1,234 follows the cells that can be read in only
    one way. If there are none, 1.234 has a decimal point where `point_is_usual`.
    """
    options = (readings(cell) for row in rows.values() for cell in row.values())
    marks = {mark for found in options if len(found) == 1 for mark in found}

    def read(number: int, column: str, cell: str) -> str:
        found = readings(cell)
        if decimal is not None:
            return found.get(decimal, cell)
        if len(set(found.values())) < 2:
            return next(iter(found.values()), cell)
        if len(marks) == 1:
            return found[next(iter(marks))]
        if not marks and point_is_usual and "." in cell:
            return found["."]
        raise ValueError(
            f"row {number}, column {column!r}: {cell!r} is ambiguous, and the rest of "
            f"the table does not settle its decimal mark; pass decimal='.' to read "
            f"{found['.']}, or decimal=',' to read {found[',']}"
        )

    return {
        number: {column: read(number, column, cell) for column, cell in row.items()}
        for number, row in rows.items()
    }
