"""Turn a file, pasted text or a DataFrame into the grids of text that it could be."""

import codecs
import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from io import StringIO
from numbers import Integral
from os import PathLike
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from decaylot.audit.checking.workbook import read_sheets
from decaylot.validation import require_choice

Source: TypeAlias = str | PathLike[str] | pd.DataFrame

MAX_BYTES = 1_000_000
MAX_CELLS = 100_000
_CODE_PAGES = ["cp1252", "cp1253", "cp1250", "cp1251", "cp1254", "cp1257"]
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


@dataclass(frozen=True)
class Grid:
    """Rows of cells, with any title, notes and empty rows still among them."""

    rows: list[list[str]]
    delimiter: str = ""


def versions(
    source: Source, encoding: str | None, sheet: str | None
) -> dict[str, list[Grid]]:
    """List the ways to read `source`, each under the option that would choose it.

    Text has a grid for each delimiter, the least easily mistaken first.
    """
    if isinstance(source, pd.DataFrame):
        return {"": [_from_frame(source)]}
    if isinstance(source, str) and re.search("[\r\n]", source):
        _require_size(len(source), MAX_BYTES, "characters")
        return {"": list(_split(source))}
    if not isinstance(source, str | PathLike) or not source:
        raise ValueError(
            f"table must be a path, pasted text or a DataFrame; got {source!r:.60}"
        )
    with Path(source).expanduser().open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    _require_size(len(data), MAX_BYTES, "bytes")
    if data.startswith((b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise ValueError(f"cannot read {source}: save its table as xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        sheets = read_sheets(data, MAX_CELLS)
        if sheet is not None:
            require_choice("sheet", sheet, sheets)
        chosen = sheets if sheet is None else [sheet]
        return {f"sheet={name!r}": [Grid(sheets[name])] for name in chosen}
    texts = _decode(data, encoding)
    return {f"encoding={name!r}": list(_split(text)) for name, text in texts.items()}


def _require_size(size: int, limit: int, unit: str) -> None:
    if size > limit:
        raise ValueError(f"the table is too large: the limit is {limit:,} {unit}")


def _decode(data: bytes, encoding: str | None) -> dict[str, str]:
    name = encoding or _evident_encoding(data)
    try:
        return {name or "utf-8": data.decode(name or "utf-8")}
    except (UnicodeError, LookupError) as error:
        if name:
            raise ValueError(f"cannot read the file as {name!r}: {error}") from error
        return {page: data.decode(page, errors="replace") for page in _CODE_PAGES}


def _evident_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS.items():
        if data.startswith(mark):
            return name
    if data.count(0) > len(data) / 4:  # UTF-16 pads each digit with a zero byte
        return "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    return None


def _split(text: str) -> Iterator[Grid]:
    text = re.sub("\r\n?", "\n", text)
    text = re.sub("[\ufeff\u200b\u200e\u200f\x00\x1a]", "", text)  # all invisible
    lines = text.split("\n")
    markdown = (line.strip().removeprefix("|") for line in lines)
    yield Grid([re.split(r"(?<!\\)\|", line) for line in markdown], "|")
    for delimiter in "\t;,":
        reader = csv.reader(StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            yield Grid(list(reader), delimiter)
        except csv.Error:  # a cell of enormous length: the wrong delimiter
            continue
    for gap in ("[ \t]{2,}|\t", "[ \t]+"):
        yield Grid([re.split(gap, line.strip()) for line in lines], " ")


def _from_frame(frame: pd.DataFrame) -> Grid:
    _require_size(frame.size, MAX_CELLS, "cells")
    frame = frame.reset_index(drop=not any(frame.index.names))
    cells = frame.astype(object).where(frame.notna(), "")
    for name, column in cells.items():
        for cell in column:
            if not isinstance(cell, str | Integral):
                raise ValueError(
                    f"column {name!r} must hold strings, since a float has lost its "
                    f"trailing zeros; got {cell!r}. Pass the file itself, or read it "
                    "with dtype=str"
                )
    return Grid([list(map(str, row)) for row in [cells.columns, *cells.to_numpy()]])
