"""Measured curves, and the files that hold them."""

from __future__ import annotations

import math
import os
import warnings
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ..._numerics import checks
from ..._numerics.arrays import Floats
from .._readers.table import Role, read_columns

File = str | os.PathLike[str]
_SCAN = {
    "frequency": Role(r"fr[eé]q|f\b|mod\w* freq", 0, "Hz"),
    "amplitude": Role(r"amp|mag|modul[eu]|betrag|ratio|[ra]\b", 1, None),
    "phase": Role(r"pha|phi|fase|theta|[φϕθ]|angle", 2, "degree"),
}
_TRACE = {
    "time": Role(r"time|zeit|temps\b|t\b(?!.*[(\[/ ](°?c|k|mk|degc)\b)", 0, "s"),
    "signal": Role(r"sig|temp(?!s\b)|rise|volt|[dδ]t\b|t\b.*[(\[/ ](°?c|k|mk|degc)\b", 1, None),
}
DEPTH = Role(r"depth|tiefe|prof|pos|[zx]\b", 0, "m")


@dataclass(frozen=True, eq=False, repr=False)
class _Curve:
    """Arrays of one length, kept in the order of the first."""

    def _store(self, **arrays: Floats | None) -> None:
        (name, axis), *_ = given = [(n, x) for n, x in arrays.items() if x is not None]
        if axis.ndim != 1 or not len(axis):
            raise ValueError(f"{name} must be a list of at least one value, got shape {axis.shape}")
        for other, values in given:
            if values.shape != axis.shape and (values.ndim or not other.endswith("error")):
                raise ValueError(f"{other} has shape {values.shape}, but {name} has {axis.shape}")
        columns = [np.broadcast_to(values, axis.shape) for _, values in given]
        order = np.lexsort(columns[::-1])
        for (other, _), values in zip(given, columns, strict=True):
            vars(self)[other] = values[order]
            vars(self)[other].flags.writeable = False

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle would make the arrays writable."""
        return type(self), tuple(getattr(self, each.name) for each in fields(self))

    @property
    def _axis(self) -> Floats:
        return getattr(self, fields(self)[0].name)  # type: ignore[no-any-return]

    def between(self, low: float = -math.inf, high: float = math.inf) -> Self:
        """The part of the curve from low to high."""
        kept = (self._axis >= checks.number("low", low)) & (
            self._axis <= checks.number("high", high)
        )
        if not kept.any():
            raise ValueError(f"{self!r} has no point between {low:g} and {high:g}")
        return replace(
            self, **{n: x[kept] for n, x in vars(self).items() if isinstance(x, np.ndarray)}
        )

    def __repr__(self) -> str:
        axis, name = self._axis, fields(self)[0].name
        span = f"{name} from {axis[0]:g} to {axis[-1]:g}"
        return f"<{type(self).__name__} of {len(axis)} points, {span}>"


def _errors(name: str, given: ArrayLike | None) -> Floats | None:
    return None if given is None else checks.positive_array(name, given)


@dataclass(frozen=True, eq=False, repr=False)
class Scan(_Curve):
    """Amplitude, phase in radians, or both, against f in Hz.

    The errors are standard deviations, and that of the amplitude is relative. Where one is not
    given, a fit estimates it from the residuals. ``notes`` says what a reader left out.
    """

    f: Any
    amplitude: Any = None
    phase: Any = None
    amplitude_error: Any = None
    phase_error: Any = None
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.amplitude is None and self.phase is None:
            raise TypeError("a Scan needs an amplitude, a phase or both")
        self._store(
            f=checks.positive_array("f", self.f),
            amplitude=_errors("amplitude", self.amplitude),
            phase=None if self.phase is None else checks.real_array("phase", self.phase),
            amplitude_error=_errors("amplitude_error", self.amplitude_error),
            phase_error=_errors("phase_error", self.phase_error),
        )

    def normalised(self, reference: Scan) -> Scan:
        """This scan over a reference taken at the same frequencies, with their errors joined."""
        checks.instance("reference", reference, Scan, "a Scan")
        at = np.minimum(np.searchsorted(reference.f, self.f * (1 - 1e-5)), len(reference.f) - 1)
        if (apart := abs(reference.f[at] / self.f - 1) > 1e-5).any():
            raise ValueError(f"the reference has no point at f = {self.f[apart][0]:g} Hz")
        changes: dict[str, Any] = {"notes": self.notes + reference.notes}
        for name, over in (("amplitude", np.divide), ("phase", np.subtract)):
            if getattr(self, name) is None:
                continue
            if getattr(reference, name) is None:
                raise ValueError(f"the reference has no {name}")
            changes[name] = over(getattr(self, name), getattr(reference, name)[at])
            own, other = getattr(self, f"{name}_error"), getattr(reference, f"{name}_error")
            if own is not None and other is not None:
                changes[f"{name}_error"] = np.hypot(own, other[at])
        return replace(self, **changes)


@dataclass(frozen=True, eq=False, repr=False)
class Trace(_Curve):
    """A signal against t in s, with its standard deviation if that is known."""

    t: Any
    signal: Any
    error: Any = None
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        self._store(
            t=checks.real_array("t", self.t),
            signal=checks.real_array("signal", self.signal),
            error=_errors("error", self.error),
        )


def read_scan(path: File, *, use: str = "both", **options: Any) -> Scan:
    """The columns frequency, amplitude and phase of a file; ``use`` may pick one of the last two.

    The options are columns, units, delimiter, decimal, encoding and sheet. Without a unit, the
    frequency is in Hz and the phase in degrees.
    """
    checks.one_of("use", use, ("both", "amplitude", "phase"))
    roles = {
        name: role for name, role in _SCAN.items() if use in (name, "both") or not role.position
    }
    values, unitless, notes = read_columns(path, roles, **options)
    phase = values.get("phase")
    if phase is not None and "phase" in unitless and abs(phase).max() <= 2 * math.pi:
        raise ValueError(
            f"{os.fspath(path)}: the phase has no unit and stays within ±2π, so it could be in "
            "degrees or radians; set phase in the option units"
        )
    try:
        radians = None if phase is None else np.radians(phase)
        return Scan(values["frequency"], values.get("amplitude"), radians, notes=notes)
    except ValueError as problem:
        raise ValueError(f"{os.fspath(path)}: {problem}") from None


def read_trace(path: File, **options: Any) -> Trace:
    """The columns time and signal of a file, with the options of ``read_scan``."""
    values, _, notes = read_columns(path, _TRACE, **options)
    return Trace(values["time"], values["signal"], notes=notes)


_PROPERTIES = {
    "conductivity": Role(r"(thermal )?cond|lambda|[kλ]\b", 1, "W/m/K"),
    "in_plane_conductivity": Role(r"in.plane", 1, "W/m/K"),
    "heat_capacity": Role(r"(vol\w* )?heat cap|rho|ρc|c\b", 1, "J/m**3/K"),
    "diffusivity": Role(r"(thermal )?diff|alpha|[aα]\b", 1, "m**2/s"),
    "effusivity": Role(r"(thermal )?effus|[be]\b", 1, "W*s**0.5/m**2/K"),
    "index": Role(r"(refractive )?index|n\b", 1, ""),
}


def read_profile(path: File, name: str, **options: Any) -> tuple[Floats, Floats]:
    """The columns depth and ``name``, such as "conductivity", as a table for ``Graded``.

    The options are those of ``read_scan``. Rows that are left out are reported as warnings.
    """
    roles = {"depth": DEPTH, name: _PROPERTIES[checks.one_of("name", name, _PROPERTIES)]}
    values, _, notes = read_columns(path, roles, **options)
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return values["depth"], values[name]
