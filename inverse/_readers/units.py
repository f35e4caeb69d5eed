"""Units as people write them, converted by Pint."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from typing import Any

NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_LONGEST_UNIT = 60  # Characters. Anything longer is no unit, and Pint is spared it.
_POWER = r"(?:\^|\*\*)\(?-?\d(?:\.\d+|/\d)?\)?"
# Names, each with at most one short power. Pint would compute any tower of powers that it is given.
_SAFE = re.compile(rf"(?:[^\W\d]|[°%Ω⁻·*/ ()]|1(?= ?/)|{_POWER}(?! *\)* *(?:\^|\*\*)))*")
# These are clear even in capitals, as MHZ is not.
_ONE_READING = "s ms us µs ns m cm mm um µm nm rad mV uV µV mK mA"
_SPELLINGS = {
    "°": "degree",
    "º": "degree",
    "hz": "Hz",
    "khz": "kHz",
    "KHz": "kHz",
    "KHZ": "kHz",
    "HZ": "Hz",
    "Deg": "degree",
    "DEG": "degree",
    "Grad": "degree",  # German. No instrument reports a phase in gradians.
    "grad": "degree",
    **{unit.upper(): unit for unit in _ONE_READING.split()},
}


@cache
def _registry() -> Any:
    import pint  # noqa: PLC0415 (slow to import, and many files have no units)

    return pint.UnitRegistry()


def _parsed(unit: str) -> Any:
    text = _SPELLINGS.get(unit.strip(), unit.strip())
    text = re.sub(r"(?<=[^\W\d])\.(?=[^\W\d])", "*", text)  # W.s is W*s.
    text = re.sub(r"(?<=[^\W\d])(-?\d)(?![\d.])", r"^\1", text)  # m2 is m^2.
    # In W/mK and J/m3K all that follows the stroke divides, and mK is no millikelvin.
    text = re.sub(r"/\s*\(?(m|cm|mm)(\^\d|[²³])?[ *·]*K\)?$", r"/(\1\2*K)", text)
    if (
        len(text) > _LONGEST_UNIT
        or not _SAFE.fullmatch(text)
        or re.search(r"\*\*(?!\(?-?\d)", text)
    ):
        raise ValueError(f"{unit!r} is not a unit")
    try:
        return _registry().Quantity(1.0, _registry().parse_units(re.sub(r"^/", "1/", text)))
    except Exception:  # Pint's parser raises many kinds.
        raise ValueError(f"{unit!r} is not a unit") from None


@lru_cache(maxsize=256)
def factor(unit: str, target: str | None) -> float:
    """What a number in the unit is multiplied by, to be in the target. None is SI, or degrees."""
    one = _parsed(unit)
    step = one - type(one)(0.0, one.units)  # A difference, so that °C converts as K does.
    if target is None:
        base = step.to_base_units()
        return float((step.to("degree") if str(base.units) == "radian" else base).magnitude)
    wanted = _registry().Quantity(1.0, target)
    # To Pint a radian is a plain number, so it would take rad/s for Hz.
    if step.to_root_units().units != wanted.to_root_units().units:
        raise ValueError(f"{unit!r} cannot be converted to {target or 'a plain number'}")
    return float(step.to(wanted.units).magnitude)
