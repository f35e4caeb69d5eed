"""Open a sample file."""

from __future__ import annotations

import keyword
import tomllib
from dataclasses import replace
from pathlib import Path

from ..inverse._text import decoded
from . import _formula as formula
from ._section import SampleError, Section

FORMAT = 1
MAX_BYTES = 5_000_000
_KEYS = "format title kernels parameters h_front layer back bilayer periodic transient"


def opened(path: Path) -> Section:
    """The file's top table, with each named parameter at its stated value."""
    try:
        table = tomllib.loads(decoded(path, MAX_BYTES).replace("\r\n", "\n").replace("\r", "\n"))
    except (tomllib.TOMLDecodeError, RecursionError) as problem:
        raise SampleError(f"{path} is not valid TOML: {problem}") from None
    root = Section(table, str(path), path.parent, inputs={path})
    version = table.get("format", FORMAT)
    if type(version) is not int or not 1 <= version <= FORMAT:
        raise root.error(
            f"format is {version!r}, and this version of profidt reads format {FORMAT}"
        )
    root.only(*_KEYS.split())
    return replace(root, values=_parameters(root))


def _parameters(root: Section) -> dict[str, float]:
    values: dict[str, float] = {}
    if "parameters" not in root:
        return values
    section = root.section("parameters")
    for name, given in section.table.items():
        taken = name == "z" or name in formula.FUNCTIONS or name in formula.CONSTANTS
        if taken or keyword.iskeyword(name) or not (name.isidentifier() and name.isascii()):
            raise section.error(f"{name!r} cannot name a parameter, as formulas could not use it")
        own = section.section(name) if isinstance(given, dict) else None
        if own is not None:
            own.only("value", "min", "max")
        values[name] = (own or replace(section, table={"value": given})).number("value")
    return values
