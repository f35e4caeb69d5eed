"""Find the table in a file, the wanted columns in it, and their numbers."""

from __future__ import annotations

import math
import os
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..._numerics import checks
from ..._numerics.arrays import Floats
from .cells import Row, is_missing, is_number, number, rows_of
from .header import bare, is_transformed, names_in, plain, scale_in
from .units import factor

File = str | os.PathLike[str]
_LISTED_LINES = 8  # In a note on lines that were left out.
_HEADER_LINES = 20  # Above the data, among which the names are sought.
_PROBED_ROWS = 50  # A column with no number in these first rows holds text.
_USUAL_WIDTH = 3  # Of a file with no header: frequency, amplitude and phase.


class Role(NamedTuple):
    """A column that a reader wants."""

    names: str
    """A pattern for the start of its name."""
    position: int
    """Where it stands in a file whose names say nothing."""
    unit: str | None
    """What it is converted to. None takes any unit, and converts to SI those that it knows."""


class Columns(NamedTuple):
    """The numbers by role, the roles whose unit was not stated, and what was left out."""

    values: dict[str, Floats]
    unitless: set[str]
    notes: tuple[str, ...]


def read_columns(
    path: File,
    roles: Mapping[str, Role],
    *,
    columns: Mapping[str, str | int] | None = None,
    units: Mapping[str, str] | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Columns:
    """The numbers of each role, from the rows that have them all."""
    columns, units = dict(columns or {}), dict(units or {})
    for key in (*columns, *units):
        checks.one_of("a key of columns or units", key, roles)
    rows, delimiter = rows_of(Path(path), delimiter, encoding, sheet)
    try:
        patterns = [role.names for role in roles.values()]
        names, body, notes = _parts(rows, delimiter, patterns)
        if delimiter == " " and len(names) > (width := max(len(cells) for _, cells in body)):
            _check_unaligned(names, patterns, columns.keys() == roles.keys())
            names = [""] * width
        places = _places(roles, columns, names, body)
        values, gaps = _numbers(body, list(places.values()), _decimal(decimal, delimiter))
        found, unitless = {}, set()
        for (role, place), column in zip(places.items(), values, strict=True):
            unit, name = roles[role].unit, names[place]
            scale = factor(units[role], unit) if role in units else scale_in(name, role, unit)
            found[role] = column * (scale or 1.0)
            unitless |= set() if scale else {role}
    except ValueError as problem:
        raise ValueError(f"{os.fspath(path)}: {problem}") from None
    notes += _note("a value is missing", gaps)
    return Columns(found, unitless, tuple(f"{Path(path).name}: {note}" for note in notes))


def _note(reason: str, lines: Sequence[int]) -> list[str]:
    shown = ", ".join(map(str, lines[:_LISTED_LINES])) + (
        ", …" if len(lines) > _LISTED_LINES else ""
    )
    return [f"left out {len(lines)} line(s) where {reason}: {shown}"] if lines else []


def _parts(
    rows: list[Row], delimiter: str, patterns: list[str]
) -> tuple[list[str], list[Row], list[str]]:
    """The columns' names, the rows of data, and notes on what was left out."""
    kinds = [tuple(map(is_number, cells)) for _, cells in rows]
    shapes = Counter(kind for kind in kinds if sum(kind) > 1)
    if not shapes:
        raise ValueError(
            "found no rows with two or more plain numbers; is a column missing, do cells hold "
            "units, or is the option delimiter needed?"
        )
    usual, _ = shapes.most_common(1)[0]
    text = {k for k, (_, cells) in enumerate(rows) if _is_text(cells, kinds[k], usual)}
    first = next((k for k, kind in enumerate(kinds) if kind == usual and k not in text), None)
    if first is None:
        raise ValueError("every row of numbers is a comment")
    if first + 1 in text and len(kinds[first + 1]) == len(usual) and usual in kinds[first + 1 :]:
        first = kinds.index(usual, first + 1)  # That was a title of numbers, above the header.
    above = [k for k in range(first) if k in text or _is_title(rows[k][1], kinds[k], usual)]
    start = above[-1] + 1 if above else 0
    while len(kinds[start]) < 2:  # A lone number is a title.
        start += 1
    body = [rows[k] for k in range(start, len(rows)) if k not in text]
    names = names_in([rows[k][1] for k in above[-_HEADER_LINES:]], len(usual), patterns)
    if delimiter == ",":
        _check_commas(body, sum(map(bool, names)), len(names))
    if delimiter == " ":  # Nothing tells which of a short row's values is the missing one.
        body = [(line, cells if len(cells) >= len(usual) else []) for line, cells in body]
    titles = [rows[k][0] for k in range(start) if kinds[k] == usual and k not in text]
    notes = _note("there is text", sorted(rows[k][0] for k in text if k > start))
    return names, body, notes + _note("numbers stand above a header", titles)


def _is_text(cells: list[str], kind: tuple[bool, ...], usual: tuple[bool, ...]) -> bool:
    """A title, a header or a comment; not a row of data with a gap or a mistyped number."""
    if cells[0].startswith(("#", "%")) and not is_missing(cells[0]):
        return True
    if not any(kind):
        return not all(map(is_missing, cells))
    lead = "".join(cells[usual.index(True) :][:1])
    return not is_missing(lead) and not re.match(r"[-+.,]?\d", lead) and sum(kind) != sum(usual) - 1


def _is_title(cells: list[str], kind: tuple[bool, ...], usual: tuple[bool, ...]) -> bool:
    """Above the data, a row that starts with a word or a date, and is no mistyped row of it."""
    mistyped = len(kind) == len(usual) and sum(kind) >= sum(usual) - 1
    return not (kind[0] or is_missing(cells[0]) or mistyped)


def _check_unaligned(words: list[str], patterns: list[str], chosen: bool) -> None:
    """A line with more words than there are columns is a title, unless it names some of them."""
    if not chosen and any(re.match(p, plain(word)) for p in patterns for word in words):
        raise ValueError(
            f"the header {' '.join(words)!r} has more words than there are columns; give their "
            "numbers in the option columns, and any units in the option units"
        )


def _check_commas(body: list[Row], named: int, width: int) -> None:
    """Refuse a file in which a comma may be both the delimiter and the decimal mark."""
    pointless = not any("." in cell or "," in cell for _, cells in body for cell in cells)
    if pointless and max(len(cells) for _, cells in body) > (named if named > 1 else _USUAL_WIDTH):
        raise ValueError(
            f"line {body[0][0]} seems to use commas for both decimals and columns; save the file "
            "with semicolons or points, or give every column a name"
        )
    for line, cells in body:
        if any(map(is_number, cells[width:])):
            raise ValueError(f"line {line} has more numbers than the others; is a comma in one?")


def _places(
    roles: Mapping[str, Role], chosen: Mapping[str, str | int], names: list[str], body: list[Row]
) -> dict[str, int]:
    """The column of each role: as chosen, or else by its name, or else by its position."""
    numeric = [
        k
        for k in range(len(names))
        if any(is_number("".join(c[k : k + 1])) for _, c in body[:_PROBED_ROWS])
    ]
    places = {role: _chosen(role, given, names) for role, given in chosen.items()}
    for role in roles.keys() - chosen.keys():
        free = [k for k in numeric if k not in places.values() or role in places]
        hits = [k for k in free if re.match(roles[role].names, plain(names[k]))]
        hits = [k for k in hits if not re.search(r"err|sigma|std|uncert", plain(names[k]))]
        if len(hits) > 1:
            raise ValueError(
                f"{role} could be any of {[names[k] for k in hits]}; set the option columns"
            )
        places |= {role: hits[0]} if hits else {}
    for role in (role for role in roles if role not in places):
        position, rest = roles[role].position, [k for k in numeric if k not in places.values()]
        if any(names) and len(numeric) == len(roles) and len(rest) == 1:
            places[role] = rest[0]
        elif not any(names) and position < len(numeric) and numeric[position] in rest:
            places[role] = numeric[position]
        else:
            listed = [name for name in names if name] or f"{len(numeric)} unnamed columns"
            raise ValueError(f"found no {role} among {listed}; name it in the option columns")
    for role in (role for role in roles if role not in chosen):
        if is_transformed(names[places[role]]):
            raise ValueError(
                f"the column {names[places[role]]!r} seems not to be the {role} itself; convert "
                "it, or if it is, name it in the option columns"
            )
    if len(set(places.values())) < len(places):
        raise ValueError(f"one column is chosen twice, in {chosen}")
    return {role: places[role] for role in roles}


def _chosen(role: str, given: str | int, names: list[str]) -> int:
    if not isinstance(given, str):
        checks.within(f"the column of {role}", checks.count(role, given), 1, len(names))
        return given - 1
    folded = [name.casefold() for name in names]
    for options in (names, folded, list(map(bare, folded))):
        hits = [k for k, name in enumerate(options) if name in (given, given.casefold())]
        if len(hits) == 1:
            return hits[0]
        if hits:
            raise ValueError(
                f"several columns are named {given!r}; give {role} a number in columns"
            )
    raise ValueError(
        f"the column of {role} must be a number, or one of {checks.listing(given, names)}"
    )


def _decimal(given: str | None, delimiter: str) -> tuple[str, ...]:
    """The decimal marks that are possible, the likelier first."""
    if given is not None:
        return (checks.one_of("decimal", given, (".", ",")),)
    return (",", ".") if delimiter == ";" else (".", ",")


def _numbers(
    body: list[Row], places: list[int], marks: tuple[str, ...]
) -> tuple[Floats, list[int]]:
    """A row of values for each place, and the lines with a gap. One decimal mark must read all."""
    cells = [(line, ["".join(row[k : k + 1]) for k in places]) for line, row in body]
    gaps = [line for line, row in cells if any(map(is_missing, row))]
    whole = [(line, cell) for line, row in cells if not any(map(is_missing, row)) for cell in row]
    if not whole:
        raise ValueError("no row has all the values that are needed")
    readings = {mark: [number(cell, mark) for _, cell in whole] for mark in marks}
    sound = [mark for mark in marks if None not in readings[mark]]
    if not sound:
        best = min(readings.values(), key=lambda values: values.count(None))
        line, cell = whole[best.index(None)]
        mixed = "has another decimal mark than the rest" if is_number(cell) else "is not a number"
        raise ValueError(f"line {line}: {cell!r} {mixed}")
    if len(sound) > 1:
        for (line, cell), first, second in zip(whole, *readings.values(), strict=True):
            if first != second and marks[0] not in cell:
                raise ValueError(
                    f"line {line}: {cell!r} is {first:g} or {second:g}; set the option decimal"
                )
    values = np.array(readings[sound[0]], float)
    if not checks.all_finite(values):
        raise ValueError(
            "line {}: {!r} is too large".format(*whole[np.argmax(abs(values) == math.inf)])
        )
    return values.reshape(-1, len(places)).T, gaps
