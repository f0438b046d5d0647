"""Read the cells of an xlsx file with the digits that their formats show."""

import re
import warnings
from contextlib import closing
from decimal import ROUND_HALF_UP, Context, Decimal
from io import BytesIO
from typing import Any
from zipfile import ZipFile

from decaylot.audit.checking.notation import Number
from decaylot.audit.printed import without_binary_noise

MAX_UNPACKED_BYTES = 5_000_000
_LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_FIXED = re.compile(
    r"[^#0?/]*[#0?,]*?[#0?]?(?<!,)(?:\.(0*)([#?]*))?(E[-+]0+)?[^#0?/,]*"
)
_GENERAL_DIGITS = 10  # the most that a spreadsheet shows of an unformatted fraction


def read_sheets(data: bytes, max_cells: int) -> dict[str, list[list[str]]]:
    """Return the rows of each sheet, by its name."""
    try:
        with ZipFile(BytesIO(data)) as archive:
            size = sum(part.file_size for part in archive.infolist())
        if size > MAX_UNPACKED_BYTES:
            raise ValueError(
                f"it is too large: it unpacks to {size:,} bytes, and the limit is "
                f"{MAX_UNPACKED_BYTES:,}"
            )
        values, formulas = (_load(data, only, max_cells) for only in (True, False))
    except Exception as error:  # a damaged file fails in many ways inside openpyxl
        raise ValueError(f"cannot read the file as xlsx: {error}") from error
    return {
        name: [
            list(map(_text, *rows))
            for rows in zip(values[name], formulas[name], strict=True)
        ]
        for name in values
    }


def _load(data: bytes, data_only: bool, max_cells: int) -> dict[str, list[Any]]:
    from openpyxl import load_workbook

    sheets: dict[str, list[Any]] = {}
    count = 0
    with (
        warnings.catch_warnings(action="ignore"),  # about styles that we do not use
        closing(load_workbook(BytesIO(data), True, data_only=data_only)) as book,
    ):
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # the stored ones are often wrong
            sheets[sheet.title] = []
            for row in sheet.iter_rows():
                count += len(row) or 1
                if count > max_cells:
                    raise ValueError(
                        f"it is too large: the limit is {max_cells:,} cells"
                    )
                sheets[sheet.title].append(row)
    return sheets


def _text(cell: Any, formula: Any) -> str:
    if type(cell.value) in (int, float) and abs(cell.value) < 1e99:
        return shown(cell.value, cell.number_format)
    # A formula that was never calculated has no value, yet its cell is not empty.
    if cell.value is None and cell.data_type != "str":
        return str(formula.value or "")
    return "" if cell.value is None else str(cell.value)


def shown(value: float, number_format: str) -> Number:
    """Round a value as a spreadsheet shows it. A percentage stays a fraction.

    Examples
    --------
    >>> shown(0.124, "0.0000"), shown(1206.5, "#,##0"), shown(0.1, "0.0%")
    ('0.1240', '1207', '0.100')
    """
    number = without_binary_noise(value).normalize()
    sections = _LITERALS.sub("", number_format).upper().split(";")
    pattern = sections[1 if value < 0 and len(sections) > 1 else 0]
    fixed = _FIXED.fullmatch(pattern)
    if fixed and re.search("[0#]", pattern):
        zeros, optional, scientific = fixed.groups(default="")
        shift = -number.adjusted() if scientific else 2 * pattern.count("%")
        least, most = len(zeros) + shift, len(zeros + optional) + shift
    else:
        least, most = 0, max(_GENERAL_DIGITS - 1 - number.adjusted(), 0)
    context = Context(prec=400, rounding=ROUND_HALF_UP)
    number = context.quantize(number, Decimal(1).scaleb(-most))
    places = max(least, -int(number.normalize().as_tuple().exponent))
    return Number.of(context.quantize(number, Decimal(1).scaleb(-places)))
