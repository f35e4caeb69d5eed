"""What the lines above a table say: each column's name, and its unit."""

from __future__ import annotations

import re
from collections.abc import Collection
from contextlib import suppress

from .cells import is_missing
from .units import factor

_BRACKETED = re.compile(r"(.*?)\s*[(\[{<](.*)[)\]}>][^()[\]]*")
# Pint would read "au" as a length and "R" as the gas constant.
_SIGNAL_UNIT = re.compile(
    r"[pnuµμmkMUΜ]?[KVAW](?![^\W\d]|\.[uU])|°|deg[CF]|%|(milli|micro)?(kelvin|volt)"
)
_SCALED_UNIT = re.compile(r"([kmgµμunc](s|sec|m|j|w)\d?|m?rad|min)", re.IGNORECASE)
_TRANSFORMED = re.compile(r"omega|ω|angular|period|\b(log|ln\b|lg\b)|sqrt|root|√|^\w+ ?\^|^1/")


def bare(name: str) -> str:
    """Without its bracketed unit."""
    return match[1] if (match := _BRACKETED.fullmatch(name)) else name


def plain(name: str) -> str:
    return " ".join(name.casefold().replace("_", " ").split())


def is_transformed(name: str) -> bool:
    """Whether it names a function of a quantity, as "log f" and "period" do."""
    return bool(_TRANSFORMED.search(plain(bare(name))))


def names_in(headers: list[list[str]], width: int, patterns: Collection[str]) -> list[str]:
    """The line that names most of the wanted columns, or else the last; with any line of units."""
    lines = [[cells[0].lstrip("#% "), *cells[1:]] for cells in headers]
    lines = [cells[1:] if len(cells) > width and not cells[0] else cells for cells in lines]
    lines = [cells for cells in lines if re.search(r"[^-=_*+|:\s]", "".join(cells))]
    if not lines:
        return [""] * width
    hits = [sum(any(re.match(p, plain(c)) for c in cells) for p in patterns) for cells in lines]
    if max(hits) > 1:
        at = max(range(len(lines)), key=lambda k: (hits[k], k))
    else:
        under_names = len(lines) > 1 and len(lines[-2]) >= width and all(map(_is_unit, lines[-1]))
        at = len(lines) - 1 - under_names
    names = lines[at] if len(lines[at]) >= min(width, 2) else []
    for cells in lines[at + 1 :]:
        if 2 * sum(map(_is_unit, cells)) > len(cells) and not re.match(r"\d", "".join(cells[1:2])):
            units = [unit.strip("()[]") for unit in cells] + [""] * len(names)
            names = [
                f"{n} ({u})" if u and bare(n) == n else n
                for n, u in zip(names, units, strict=False)
            ]
    return names + [""] * (width - len(names))


def _is_unit(cell: str) -> bool:
    return cell.startswith(("(", "[", "a.u", "arb")) or is_missing(cell) or _converts(cell, None)


def scale_in(name: str, role: str, target: str | None) -> float | None:
    """The factor to the target unit, or None if the name has no unit. No target means a signal."""
    if re.search(r"\bdB[mV]?\b", name):
        raise ValueError(f"the column {name!r} is in decibels; convert it to a plain amplitude")
    bracketed = _BRACKETED.fullmatch(name)
    if stated := re.sub(r"^in |\s*(rms|pp|peak)$", "", bracketed[2].strip()) if bracketed else "":
        if target is None:
            known = _SIGNAL_UNIT.match(stated) and _converts(stated, None)
            return factor(stated, None) if known else None
        try:
            return factor(stated, target)
        except ValueError as problem:
            raise ValueError(
                f"the column {name!r}: {problem}; set {role} in the option units"
            ) from None
    for mark in re.finditer(r" in |[-/_, ]+", name):
        with suppress(ValueError):
            return factor(name[mark.end() :].replace("_per_", "/"), target or "K")
    if target and _hints_at_a_unit(name, target):
        raise ValueError(f"the unit of {name!r} is unclear; set {role} in the option units")
    return None


def _hints_at_a_unit(name: str, target: str) -> bool:
    """In a case or a place in which it cannot be read with certainty."""
    gaps = (r"[\W_]+", r"[\W_]+|(?<=[a-z])(?=[A-Z])")
    words = [word for gap in gaps for word in re.split(gap, name)[1:]]
    if re.search(r"(?i)[kmg]hz", name) or any(map(_SCALED_UNIT.fullmatch, words)):
        return True
    last = re.split(r"[/_, ]+", name.lower())[1:][-1:]
    return any(_converts(word.replace("hz", "Hz"), target) for word in last)


def _converts(unit: str, target: str | None) -> bool:
    try:
        return bool(factor(unit, target))
    except ValueError:
        return False
