"""One table of a sample file: its keys checked, and its values in SI units."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from ..._numerics import checks
from ..._numerics.arrays import Floats
from ...inverse._readers import NUMBER, factor
from . import formula

MAX_POINTS = 1_000_000
_T = TypeVar("_T")
_EFFUSIVITY = "W*s**0.5/m**2/K"
_KEYS_BY_UNIT = {
    "m": "thickness depth at source radius pump_radius probe_radius wavelength",
    "1/m": "decay",
    "s": "t width t_min t_max",
    "Hz": "f f_min f_max",
    "s**0.5": "xi xi_c xi_c_coating",
    "W/m/K": "conductivity in_plane_conductivity surface core",
    "J/m**3/K": "heat_capacity",
    "m**2/s": "diffusivity",
    _EFFUSIVITY: "effusivity b b0 b1 b_inf b_interface b_substrate",
    "W/m**2/K": "h h_front conductance slope0 slope1 slopes",
    "m**2*K/W": "resistance",
    "degree": "angle_deg arc_deg phase_offset_deg phase_error_deg",
    "": "q tau rtol index kappa ambient substrate amplitude_error",
}
UNITS = {key: unit for unit, keys in _KEYS_BY_UNIT.items() for key in keys.split()}
"""The unit of a plain number under each key. Any other key takes any unit, and gives SI."""
_VERBATIM = ("form", "smoothness")  # Keys that hold no quantity, and are passed on as they are.
QUANTITY = re.compile(rf"\s*(?P<number>{NUMBER})\s*(?P<unit>.*?)\s*")


class SampleError(ValueError):
    """A fault in a sample file, with its place."""


@dataclass(frozen=True)
class Section:
    """A table with its place, which every error names. A file's tables share inputs and cache."""

    table: Mapping[str, Any]
    where: str
    folder: Path
    values: Mapping[str, float] = field(default_factory=dict)
    """The named parameters."""
    units: Mapping[str, str] = field(default_factory=dict)
    """The unit in which a parameter was written, if it had one."""
    inputs: set[Path] = field(default_factory=set)
    """Each file that has been read, so that no output replaces one."""
    cache: dict[str, Any] = field(default_factory=dict)
    """What ``remembered`` has kept, by place."""

    def __contains__(self, key: str) -> bool:
        return key in self.table

    @contextmanager
    def blame(self, key: str = "") -> Iterator[None]:
        """Name this place in any error about a value."""
        try:
            yield
        except SampleError:
            raise
        except (ValueError, TypeError) as problem:
            raise SampleError(f"{self.where}: {f'{key}: ' if key else ''}{problem}") from None

    def error(self, message: str) -> SampleError:
        return SampleError(f"{self.where}: {message}")

    def remembered(self, make: Callable[[], _T]) -> _T:
        """make(), called once for this table, as a fit builds its sample many times."""
        if self.where not in self.cache:
            self.cache[self.where] = make()
        kept: _T = self.cache[self.where]
        return kept

    def only(self, *keys: str) -> None:
        """Refuse any other key."""
        for key in self.table:
            if key not in keys:
                hint = checks.suggestion(key, keys) or f"; allowed are {', '.join(keys)}"
                raise self.error(f"unknown key {key!r}{hint}")

    def raw(self, key: str) -> Any:
        """The value as TOML gives it."""
        if key not in self.table:
            raise self.error(f"{key} is missing")
        return self.table[key]

    def choice(self, key: str, allowed: Collection[str], default: str | None = None) -> str:
        value = self.table.get(key, default) if default else self.raw(key)
        with self.blame():
            return checks.one_of(key, value, allowed)

    def whole(self, key: str, default: int | None = None) -> int:
        given = self.raw(key) if default is None else self.table.get(key, default)
        with self.blame():
            return checks.count(key, given, least=0)

    def radians(self, key: str, default: float | None = None) -> float:
        """Files hold degrees."""
        return math.radians(self.number(key, default))

    def text(self, key: str) -> str:
        with self.blame():
            return checks.instance(key, self.raw(key), str, "text in quotes")

    def path(self, key: str) -> Path:
        """A file or folder, relative to the sample file."""
        path = self.folder / self.text(key).replace("\\", "/")
        self.inputs.add(path)
        return path

    def number(self, key: str, default: float | None = None, unit: str | None = None) -> float:
        """A number, a quantity or a formula, in the given unit or else the key's usual one."""
        if default is not None and key not in self.table:
            return default
        with self.blame(key):
            return self._number(self.raw(key), UNITS.get(key) if unit is None else unit)

    def in_si(self, key: str) -> float:
        """A number in any unit, whatever the key usually takes."""
        with self.blame(key):
            return self._number(self.raw(key), None)

    def numbers(self, key: str) -> Any:
        """A number, or a list of them."""
        if not isinstance(given := self.raw(key), list):
            return self.number(key)
        with self.blame(key):
            return [self._number(item, UNITS.get(key)) for item in given]

    def grid(self, key: str, spacing: str) -> Floats:
        """A number, a list, or a range such as {from = 1, to = 100, points = 50}."""
        if not isinstance(self.raw(key), dict):
            if not len(values := np.atleast_1d(self.numbers(key))):
                raise self.error(f"{key} is an empty list")
            return values
        span = self.section(key)
        span.only("from", "to", "points", "spacing")
        first, last = (span.number(end, unit=UNITS[key]) for end in ("from", "to"))
        logarithmic = span.choice("spacing", ("log", "linear"), spacing) == "log"
        with span.blame():
            points = checks.count("points", span.raw("points"))
            checks.within("points", points, 1, MAX_POINTS)
            check = checks.positive if logarithmic else checks.finite
            ends = check("from", first), check("to", last)
        spaced = np.geomspace if logarithmic else np.linspace
        return np.asarray(spaced(*ends, points), float)

    def several(self, key: str, axis: int) -> Any:
        """A number, or a list or range along the given axis from the last."""
        if isinstance(self.raw(key), list | dict):
            return self.grid(key, "linear").reshape(-1, *[1] * axis)
        return self.number(key)

    def window(self, name: str) -> tuple[float, float]:
        """The keys name_min and name_max, which by default leave nothing out."""
        return self.number(f"{name}_min", -math.inf), self.number(f"{name}_max", math.inf)

    def section(self, key: str) -> Section:
        if not isinstance(table := self.raw(key), dict):
            raise self.error(f"{key} must be a table, such as [{key}] or {key} = {{…}}")
        return replace(self, table=table, where=f"{self.where}, {key}")

    def sections(self, key: str) -> list[Section]:
        tables = self.table.get(key, [])
        if not (isinstance(tables, list) and all(isinstance(table, dict) for table in tables)):
            raise self.error(f"write each {key} as [[{key}]], in double brackets")
        return [
            replace(self, table=table, where=f"{self.where}, {key} {number}")
            for number, table in enumerate(tables, start=1)
        ]

    def build(
        self, make: Callable[..., _T], required: str = "", optional: str = "", **ready: Any
    ) -> _T:
        """make(**keys), where each key is a number or a list, unless its value is ready.

        The required and the optional keys are separated by spaces. No others are allowed.
        """
        self.only("type", *required.split(), *optional.split())
        keys = [*required.split(), *(key for key in optional.split() if key in self.table)]
        arguments = {
            key: self.raw(key) if key in _VERBATIM else self.numbers(key)
            for key in keys
            if key not in ready
        }
        with self.blame():
            made = make(**arguments, **ready)
            if getattr(made, "_shape_", ()):  # A file describes one sample, and not a batch.
                key = next(key for key, value in arguments.items() if checks.is_array(value))
                raise TypeError(f"{key} must be a real number, got {arguments[key]}")
            return made

    def _number(self, given: object, unit: str | None) -> float:
        if not isinstance(given, str):
            return checks.number("the value", given)
        if given.strip() == "inf":
            return math.inf
        if given.strip() in self.units:
            factor(self.units[given.strip()], unit)  # Only to refuse a length for a time.
        quantity = QUANTITY.fullmatch(given)
        # No unit starts with an operator, so "1 + Z" is a formula with an unknown name.
        if quantity and not (self._is_formula(given) or quantity["unit"].startswith(tuple("+-*^"))):
            scale = factor(quantity["unit"], unit) if quantity["unit"] else 1.0
            return float(quantity["number"]) * scale
        return checks.finite(repr(given), float(formula.evaluate(given, self.values)))

    def _is_formula(self, text: str) -> bool:
        try:
            return formula.variables(text) <= self.values.keys()
        except ValueError:
            return False
