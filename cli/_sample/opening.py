"""Open a sample file."""

from __future__ import annotations

import keyword
import math
import tomllib
from dataclasses import replace
from pathlib import Path

from ...inverse import Free
from ...inverse._readers.text import decoded
from . import formula
from .section import QUANTITY, SampleError, Section

FORMAT = 1
MAX_BYTES = 5_000_000
_KEYS = """format title kernels parameters h_front layer back bilayer cylinder spot
periodic transient spectrum data reconstruct"""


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
    declared = _parameters(root)
    values = {name: section.number("value") for name, section in declared.items()}
    written = {name: QUANTITY.fullmatch(str(s.raw("value"))) for name, s in declared.items()}
    return replace(root, values=values, units={n: m[2] for n, m in written.items() if m and m[2]})


def free_parameters(root: Section) -> dict[str, Free]:
    """Those written as a table. The others are constants."""
    frees = {}
    for name, section in _parameters(root).items():
        if isinstance(root.table["parameters"][name], dict):
            limits = section.number("min", -math.inf), section.number("max", math.inf)
            with section.blame():
                frees[name] = Free(section.number("value"), *limits)
    return frees


def _parameters(root: Section) -> dict[str, Section]:
    found: dict[str, Section] = {}
    if "parameters" not in root:
        return found
    section = replace(root, values={}, units={}).section("parameters")
    for name, given in section.table.items():
        taken = name in ("z", "wavelength", "angle", "inf", "free", "front", "rear")
        taken |= name in formula.FUNCTIONS or name in formula.CONSTANTS
        if taken or keyword.iskeyword(name) or not (name.isidentifier() and name.isascii()):
            raise section.error(f"{name!r} cannot name a parameter, as formulas could not use it")
        table = given if isinstance(given, dict) else {"value": given}
        found[name] = replace(section, table=table, where=f"{section.where}, {name}")
        found[name].only("value", "min", "max")
    return found


def title(root: Section) -> str:
    return root.text("title") if "title" in root else Path(root.where).name
