"""Open a sample file."""

from __future__ import annotations

import keyword
import math
import tomllib
from dataclasses import replace
from pathlib import Path

from ...inverse import Free
from ...inverse._readers import decoded
from . import formula
from .bodies import BODIES
from .experiments import EXPERIMENTS
from .section import QUANTITY, SampleError, Section
from .shapes import SHAPES

FORMAT = 1
MAX_BYTES = 5_000_000
_SAMPLE_KEYS = ("h_front", "layer", "back", *sorted(BODIES), *SHAPES)
_TASK_KEYS = (*EXPERIMENTS, "data", "reconstruct")
_KEYS = ("format", "title", "kernels", "parameters", *_SAMPLE_KEYS, *_TASK_KEYS)
# The variables of formulas, and the words that may stand in the place of a number.
_RESERVED = ("z", "wavelength", "angle", "inf", "free", "front", "rear")


def opened(path: Path) -> Section:
    """The file's top table, with each named parameter at its stated value."""
    text = decoded(path, MAX_BYTES).replace("\r\n", "\n").replace("\r", "\n")
    try:
        table = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as problem:
        raise SampleError(f"{path} is not valid TOML: {problem}") from None
    root = Section(table, str(path), path.parent, inputs={path})
    version = table.get("format", FORMAT)
    if type(version) is not int or not 1 <= version <= FORMAT:
        raise root.error(
            f"format is {version!r}, and this version of profidt reads format {FORMAT}"
        )
    root.only(*_KEYS)
    values, units = {}, {}
    for name, section in _parameters(root).items():
        values[name] = section.number("value")
        quantity = QUANTITY.fullmatch(str(section.raw("value")))
        if quantity and quantity["unit"]:
            units[name] = quantity["unit"]
    return replace(root, values=values, units=units)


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
    """Each as a table with a value, which cannot refer to other parameters."""
    found: dict[str, Section] = {}
    if "parameters" not in root:
        return found
    section = replace(root, values={}, units={}).section("parameters")
    for name, given in section.table.items():
        if not _can_name_a_parameter(name):
            raise section.error(f"{name!r} cannot name a parameter, as formulas could not use it")
        table = given if isinstance(given, dict) else {"value": given}
        found[name] = replace(section, table=table, where=f"{section.where}, {name}")
        found[name].only("value", "min", "max")
    return found


def _can_name_a_parameter(name: str) -> bool:
    taken = name in _RESERVED or name in formula.FUNCTIONS or name in formula.CONSTANTS
    return name.isidentifier() and name.isascii() and not (taken or keyword.iskeyword(name))


def title(root: Section) -> str:
    """For plots: the file's title, or else its name."""
    return root.text("title") if "title" in root else Path(root.where).name
