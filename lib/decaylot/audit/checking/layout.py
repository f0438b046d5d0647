"""Find the table among the titles, notes and empty cells around it."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from decaylot.audit.checking.names import loosest
from decaylot.audit.checking.notation import Number, read_numbers, readings
from decaylot.audit.checking.sources import Grid
from decaylot.validation import require

Rows = dict[int, dict[str, str]]  # by row of the file, from 1, and then by column
_LOWEST_HEADER = 100  # rows from the top
_MAX_COLUMNS = 100
_CAPTION = re.compile(r"(notes?|sources?|table \w+) ?[:.](?!\d)", re.IGNORECASE)


@dataclass(frozen=True)
class _Block:
    """A header and the rows of numbers under it."""

    top: int
    headers: list[str]
    rows: dict[int, list[str]]
    delimiter: str


def read_rows(
    versions: Mapping[str, Sequence[Grid]],
    results: Sequence[str],
    name_columns: Callable[[Sequence[str]], list[str]],
    decimal: str | None,
) -> Rows:
    """Read the one table that has `results` and whose columns can all be named."""
    blocks, errors = {}, []
    for option, grids in versions.items():
        block = next(filter(None, (_find(grid, results) for grid in grids)), None)
        if block is not None:
            try:
                names = name_columns(block.headers)
            except ValueError as error:
                errors.append(f"row {block.top}: {error}")
            else:
                blocks[option] = _Block(block.top, names, block.rows, block.delimiter)
    if not blocks:
        tried = f" (tried {', '.join(versions)})" if len(versions) > 1 else ""
        cause = errors[0] if errors else _why_no_table(versions, results)
        raise ValueError(cause + tried)
    block = _only(blocks)
    rows = {
        number: dict(zip(block.headers, cells, strict=True))
        for number, cells in block.rows.items()
    }
    return read_numbers(rows, decimal, point_is_usual=block.delimiter != ";")


def _find(grid: Grid, results: Sequence[str]) -> _Block | None:
    wanted = set(map(loosest, results))
    top, headers, rows = 0, list[str](), dict[int, list[str]]()
    for number, raw in enumerate(grid.rows, start=1):
        cells = list(map(_tidy, raw))
        if not headers and number > _LOWEST_HEADER:
            break
        if not any(map(readings, cells)) and wanted <= set(map(loosest, cells)):
            if not rows:  # any earlier such row was a title
                top, headers = number, cells
            elif list(filter(None, cells)) != list(filter(None, headers)):
                raise ValueError(
                    f"row {number} starts a second table; check one table at a time"
                )
        elif headers and grid.delimiter and any("\n" in cell.strip() for cell in raw):
            raise ValueError(f"row {number} runs on; close its quotation mark")
        elif headers and _holds_data(cells, headers, wanted):
            _require_aligned(number, cells, headers, grid.delimiter)
            pairs = zip_longest(headers, cells, fillvalue="")
            rows[number] = [cell for header, cell in pairs if header]
    if not rows:
        return None
    headers = list(filter(None, headers))
    require("the number of columns", len(headers), at_most=_MAX_COLUMNS)
    return _Block(top, headers, rows, grid.delimiter)


def _why_no_table(
    versions: Mapping[str, Sequence[Grid]], results: Sequence[str]
) -> str:
    def absent(cells: list[str]) -> list[str]:
        present = set(map(loosest, cells))
        return [name for name in results if loosest(name) not in present]

    grids = (grid for grids in versions.values() for grid in grids)
    rows = (list(map(_tidy, row)) for g in grids for row in g.rows[:_LOWEST_HEADER])
    nearest = min(rows, key=lambda cells: len(absent(cells)), default=[])
    if not absent(nearest):
        return f"found no row of numbers under a header with {list(results)}"
    found = f"; the nearest is {nearest!r:.200}" if absent(nearest) != results else ""
    return f"found no header with a column for the results {absent(nearest)}{found}"


def _tidy(cell: str) -> str:
    if isinstance(cell, Number):
        return cell
    text = " ".join(cell.split())
    return text if text.strip("-–—−:") else ""


def _holds_data(cells: list[str], headers: list[str], wanted: set[str]) -> bool:
    """Tell a row of the table, however garbled, from a note or a line of units."""
    filled = list(filter(None, cells))
    column_numbers = [f"({n})" for n in range(1, len(filled) + 1)]
    if filled == column_numbers or _CAPTION.match(" ".join(filled)):
        return False
    printed = [c for h, c in zip(headers, cells, strict=False) if loosest(h) in wanted]
    is_full = sum(map(bool, cells)) >= max(sum(map(bool, headers)), 2)
    is_garbled = is_full and any(map(str.isdigit, "".join(printed)))
    return any(map(readings, cells)) or is_garbled


def _require_aligned(
    number: int, cells: list[str], headers: list[str], delimiter: str
) -> None:
    if delimiter == " " and len(cells) != len(headers):
        raise ValueError(
            f"row {number} has {len(cells)} cells under {len(headers)} headers, and "
            "spaces do not show which column is which; mark an empty cell with '-', "
            "or remove the line if it is a note"
        )
    pairs = zip_longest(headers, cells, fillvalue="")
    for column, (header, cell) in enumerate(pairs, start=1):
        if cell and not header:
            raise ValueError(
                f"row {number}, column {column}: {cell!r} has no header; name the "
                "column, or put quotation marks round a number with a comma in it"
            )


def _only(blocks: Mapping[str, _Block]) -> _Block:
    """Return the table, provided that every code page or sheet gives the same one."""
    first, *others = blocks.values()
    lines = [[block.headers, *block.rows.values()] for block in blocks.values()]
    numbers = [first.top, *first.rows]
    for index, rows in enumerate(zip_longest(*lines, fillvalue=()) if others else ()):
        for column, cells in enumerate(zip_longest(*rows, fillvalue=""), start=1):
            if len(set(cells)) > 1:
                number = numbers[index] if index < len(numbers) else numbers[-1] + 1
                choices = map("{!r} with {}".format, cells, blocks)
                raise ValueError(
                    f"row {number}, column {column} is ambiguous: it reads "
                    f"{', '.join(choices)}; pass the option that is right"
                )
    return first
