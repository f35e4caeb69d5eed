"""Cut a text file or a workbook into rows of cells, and read the numbers in them."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..._numerics.checks import one_of
from .text import contents, decoded

MAX_BYTES, MAX_ROWS, MAX_COLUMNS = 20_000_000, 200_000, 200
_MAX_UNPACKED = 3 * MAX_BYTES  # Of a workbook, whose XML is far longer than the same table as text.
_CELL_LENGTH = 100  # Characters allowed for each column, before a line is split.
_PROBED_LINES = 200  # Spread through a file, to choose its delimiter.
_PROBED_ROWS = 500  # At the top of a sheet, to see whether it holds a table.
_CLEAN_LINE, _GARBLED_LINE = 10, -5  # What a line of numbers scores for a delimiter.
DELIMITERS = ("\t", ";", ",", "|", " ")
_XLSX_START, _XLS_START = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_GAPS = "- -- --- – — ? . na n/a n.a. #n/a #nv nan -nan null none missing #value! #div/0! #num!"
MISSING = frozenset(["", *_GAPS.split()])
Row = tuple[int, list[str]]
"""A line's number and its cells."""

_TIMESTAMP = re.compile(r"(\d+([-/.])\d+\2\d+)?[T ]?(\d+:\d+[\d:.+-]*Z?( [AP]M)?)?")
_TIDY = str.maketrans({"−": "-", "\u200b": "", "’": "'"})


def _tidied(text: str) -> str:
    """With plain digits, brackets, spaces and signs. A raised power keeps its mark."""
    marked = re.sub("[⁻]?[⁰¹²³⁴-⁹]+", r"^\g<0>", text)
    return unicodedata.normalize("NFKC", marked).translate(_TIDY)


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+"
    return re.compile(
        rf"[+-]?(?:(?:{whole})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eEdD][+-]?[0-9]+)?"
    )


_NUMBERS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = {
    ".": str.maketrans("dD", "ee", ", '"),
    ",": str.maketrans("dD,", "ee.", ". '"),
}


def number(cell: str, decimal: str) -> float | None:
    return float(cell.translate(_PLAIN[decimal])) if _NUMBERS[decimal].fullmatch(cell) else None


def is_number(cell: str) -> bool:
    return bool(_NUMBERS["."].fullmatch(cell) or _NUMBERS[","].fullmatch(cell))


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING


def rows_of(
    path: Path, delimiter: str | None, encoding: str | None, sheet: str | None
) -> tuple[list[Row], str]:
    """The rows that are not blank, and their delimiter, which is "" for a workbook."""
    start = contents(path, MAX_BYTES)
    if start.startswith(_XLSX_START):
        return _kept(path, _workbook(path, start, sheet)), ""
    if start.startswith(_XLS_START):
        raise ValueError(f"{path} is an old .xls workbook; save it as .xlsx or CSV")
    lines = re.split(
        r"\r\n|\r|\n", _tidied(decoded(path, MAX_BYTES, encoding)), maxsplit=2 * MAX_ROWS
    )
    _check_size(path, len(lines) // 2 + 1, 0)
    filled = [line for line in lines if line.strip()]
    _check_size(path, len(filled), max(map(len, filled), default=0) // _CELL_LENGTH)
    if delimiter is None:
        sample = filled[:: 1 + len(filled) // _PROBED_LINES]
        delimiter = max(DELIMITERS, key=lambda candidate: _score(sample, candidate))
    one_of("delimiter", delimiter, DELIMITERS)
    return _kept(path, (_split(line, delimiter) for line in lines)), delimiter


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        # A bracketed unit belongs to the name before it.
        cells = re.findall(r'"[^"]*"|[^\s(\[]+(?:\s*(?:\([^)]*\)|\[[^]]*\]))?|\([^)]*\)|\S+', line)
        # A header may keep its names apart by wider gaps, or by commas.
        apart = re.split(r"\s*[,;](?![^(\[]*[)\]])\s*", line.strip())
        if len(wide := re.split(r"\s{2,}|\t", line.strip())) >= len(apart):
            apart = wide
        worded = len(apart) > 1 and not any(map(is_number, cells))
        cells = apart if worded else cells
    elif '"' in line:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    return [cell.strip().strip("\"'").strip() for cell in cells]


def _score(lines: Sequence[str], delimiter: str) -> int:
    """Numbers count for a delimiter, and digits left among other marks count against it."""
    total = 0
    for cells in (_split(line, delimiter) for line in lines):
        numbers = sum(map(is_number, cells))
        if numbers > 1:
            digits = (cell for cell in cells if re.match(r"[-+.,]?\d", cell))
            clean = all(is_number(cell) or _TIMESTAMP.fullmatch(cell) for cell in digits)
            total += _CLEAN_LINE if clean else _GARBLED_LINE
    return total


def _kept(path: Path, rows: Iterable[list[str]]) -> list[Row]:
    kept = []
    for line, cells in enumerate(rows, start=1):
        while cells and not cells[-1]:
            cells.pop()
        _check_size(path, line // 2, len(cells))
        if cells:
            kept.append((line, cells))
    _check_size(path, len(kept), 0)
    return kept


def _check_size(path: Path, rows: int, columns: int) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS:
        raise ValueError(f"{path} is beyond the limit of {MAX_ROWS} rows and {MAX_COLUMNS} columns")


def _workbook(path: Path, data: bytes, sheet: str | None) -> list[list[str]]:
    import openpyxl  # noqa: PLC0415 (slow to import)

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which are not read.
            if sum(item.file_size for item in archive.infolist()) > _MAX_UNPACKED:
                raise OverflowError
            book, sheets = openpyxl.load_workbook(io.BytesIO(data), True, data_only=True), {}
            for page in book.worksheets:
                page.reset_dimensions()
                if sheet in (None, page.title):
                    rows = page.iter_rows(max_row=2 * MAX_ROWS + 2, values_only=True)
                    sheets[page.title] = [
                        ["" if x is None else _tidied(str(x)).strip() for x in row] for row in rows
                    ]
    except OverflowError:
        raise ValueError(
            f"{path} unpacks to more than the limit of {_MAX_UNPACKED / 1e6:g} MB"
        ) from None
    except Exception as problem:  # A damaged archive fails in many ways.
        raise ValueError(f"{path} is not a readable .xlsx workbook: {problem}") from None
    if sheet is not None:
        return sheets[one_of("sheet", sheet, book.sheetnames)]
    tables = [
        name
        for name, rows in sheets.items()
        if sum(sum(map(is_number, r)) > 1 for r in rows[:_PROBED_ROWS]) > 1
    ]
    if len(tables) > 1:
        raise ValueError(
            f"{path} has numbers on the sheets {tables}; choose one with the option sheet"
        )
    return sheets[tables[0]] if tables else []
