"""Amplitude and phase against the frequency of a periodic heating."""

from __future__ import annotations

import math
import os
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._numerics import checks
from ..._samples import Response, periodic_response, ratio
from .._readers import File, Role, read_columns
from .channels import Amplitude, Channel, Phase
from .curve import Curve, positive_or_none
from .measurement import Axis
from .setup import Setup

_SAME_FREQUENCY = 1e-5  # Files often round a frequency to six digits.
_FREQUENCY = Role(r"fr[eé]q|f\b|mod\w* freq", 0, "Hz")
_READINGS = {
    "amplitude": Role(r"amp|mag|modul[eu]|betrag|ratio|[ra]\b", 1, None),
    "phase": Role(r"pha|phi|fase|theta|[φϕθ]|angle", 2, "degree"),
}


@dataclass(frozen=True, eq=False, repr=False)
class Scan(Curve):
    """Amplitude, phase or both against frequency. The points are kept in the order of f.

    Parameters
    ----------
    f : array_like
        Frequencies, in Hz.
    amplitude : array_like, optional
        In the unit of the sample's response, or in any other if the ``Setup`` has a gain.
    phase : array_like, optional
        In radians. A lag is negative.
    amplitude_error, phase_error : float or array_like, optional
        Standard deviations: relative for the amplitude, and in radians for the phase. Where one is
        not given, a fit estimates it from the residuals.
    notes : tuple of str
        What a reader left out. A fit repeats them.

    Examples
    --------
    >>> from profidt import inverse
    >>> inverse.Scan([100, 1, 10], phase=np.radians([-45, -60, -50]), phase_error=0.003)
    <Scan of 3 points, f from 1 to 100>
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
            amplitude=positive_or_none("amplitude", self.amplitude),
            phase=None if self.phase is None else checks.real_array("phase", self.phase),
            amplitude_error=positive_or_none("amplitude_error", self.amplitude_error),
            phase_error=positive_or_none("phase_error", self.phase_error),
        )

    def normalised(self, reference: Scan) -> Scan:
        """Divide by the scan of a reference sample, which cancels the instrument's own response.

        Parameters
        ----------
        reference : Scan
            It must have a point at each of this scan's frequencies.

        Returns
        -------
        Scan
            The ratio of the amplitudes and the difference of the phases. Errors that both scans
            state are added in quadrature.

        Examples
        --------
        >>> from profidt import inverse
        >>> coated, bare = inverse.Scan([1, 10], [6.0, 3.0]), inverse.Scan([1, 10], [3.0, 1.0])
        >>> coated.normalised(bare).amplitude
        array([2., 3.])
        """
        checks.instance("reference", reference, Scan, "a Scan")
        nearest = np.searchsorted(reference.f, self.f * (1 - _SAME_FREQUENCY))
        nearest = np.minimum(nearest, len(reference.f) - 1)
        unmatched = abs(reference.f[nearest] / self.f - 1) > _SAME_FREQUENCY
        if unmatched.any():
            raise ValueError(f"the reference has no point at f = {self.f[unmatched][0]:g} Hz")
        changes: dict[str, Any] = {"notes": self.notes + reference.notes}
        for name, over in (("amplitude", np.divide), ("phase", np.subtract)):
            if getattr(self, name) is None:
                continue
            if getattr(reference, name) is None:
                raise ValueError(f"the reference has no {name}")
            changes[name] = over(getattr(self, name), getattr(reference, name)[nearest])
            own, other = getattr(self, f"{name}_error"), getattr(reference, f"{name}_error")
            if own is not None and other is not None:
                changes[f"{name}_error"] = np.hypot(own, other[nearest])
        return replace(self, **changes)

    def _axis_(self) -> Axis:
        return Axis("frequency (Hz)", self.f, logarithmic=True)

    def _channels_(self) -> list[Channel]:
        channels: list[Channel] = []
        if self.amplitude is not None:
            channels.append(Amplitude("amplitude", self.amplitude, self.amplitude_error))
        if self.phase is not None:
            channels.append(Phase("phase", self.phase, self.phase_error))
        return channels

    def _predict_(self, setup: Setup) -> Response:
        response = periodic_response(setup.sample, self.f, **setup.options)
        if setup.reference is None:
            return response
        return ratio(response, periodic_response(setup.reference, self.f, **setup.options))


def read_scan(path: File, *, use: str = "both", **options: Any) -> Scan:
    r"""Read the columns frequency, amplitude and phase of a file.

    Columns are found by their names, and a unit in the header is applied. Without one, the
    frequency is in Hz and the phase in degrees. An ambiguous file is refused, and the error names
    the option that settles it.

    Parameters
    ----------
    path : str or path
        A text file or an .xlsx workbook.
    use : {"both", "amplitude", "phase"}
        Which of the two to read.
    **options
        ``columns`` gives a column's name, or its number from 1, as in ``{"phase": "Theta"}``.
        ``units`` gives its unit, as in ``{"phase": "rad"}``. ``delimiter``, ``decimal``,
        ``encoding`` and ``sheet`` are strings.

    Returns
    -------
    Scan
        In Hz and radians. Its notes name the rows that were left out.

    Examples
    --------
    >>> from pathlib import Path
    >>> from profidt import inverse
    >>> _ = Path("scan.csv").write_text("f (kHz);phase (deg)\n1;-44,5\n2,5;-41,0\n")
    >>> inverse.read_scan("scan.csv", use="phase")
    <Scan of 2 points, f from 1000 to 2500>
    """
    checks.one_of("use", use, ("both", *_READINGS))
    wanted = _READINGS if use == "both" else {use: _READINGS[use]}
    values, unitless, notes = read_columns(path, {"frequency": _FREQUENCY, **wanted}, **options)
    phase = values.get("phase")
    if phase is not None and "phase" in unitless and abs(phase).max() <= math.tau:
        raise ValueError(
            f"{os.fspath(path)}: the phase has no unit and stays within ±2π, so it could be in "
            "degrees or radians; set phase in the option units"
        )
    try:
        radians = None if phase is None else np.radians(phase)
        return Scan(values["frequency"], values.get("amplitude"), radians, notes=notes)
    except ValueError as problem:
        raise ValueError(f"{os.fspath(path)}: {problem}") from None
