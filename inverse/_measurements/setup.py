"""A sample with the way it is measured."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..._numerics import checks
from ..._numerics.values import Value
from ..._samples import Sample

NEUTRAL = {"gain": 1.0, "baseline": 0.0, "phase_offset": 0.0}
"""The settings of an instrument, each at the value that changes nothing."""


@dataclass(frozen=True, init=False, eq=False)
class Setup(Value):
    """A sample, as an instrument sees it.

    A scan reads gain exp(i phase_offset) times the response. A trace reads baseline + gain times
    the response. Each of the three settings is a number, or "free" to be fitted.

    Parameters
    ----------
    sample : Stack or Cylinder
        What is measured.
    gain : float or "free"
        In the data's unit over the response's.
    baseline : float or "free"
        In the unit of a trace's signal.
    phase_offset : float or "free"
        In radians.
    reference : Stack or Cylinder, optional
        A sample by whose response a scan's is divided, as in ``Scan.normalised``.
    **options
        Keywords of the sample's ``periodic`` or ``transient``, such as at, spot, heating, beam
        and angle.

    Attributes
    ----------
    instrument : dict
        The three settings by name.

    Examples
    --------
    >>> from profidt import inverse
    >>> plate = pf.Stack([pf.Slab(2e-3, conductivity=4, heat_capacity=2e6)], pf.Adiabatic())
    >>> flash = inverse.Setup(plate, gain="free", baseline=20, at="rear")
    >>> flash.instrument, flash.options
    ({'gain': 'free', 'baseline': 20.0, 'phase_offset': 0.0}, {'at': 'rear'})
    """

    sample: Sample
    reference: Sample | None
    instrument: Mapping[str, float | str]
    options: Mapping[str, Any]

    def __init__(
        self,
        sample: Sample,
        *,
        gain: float | str = 1.0,
        baseline: float | str = 0.0,
        phase_offset: float | str = 0.0,
        reference: Sample | None = None,
        **options: Any,
    ) -> None:
        _check_sample("sample", sample)
        if reference is not None:
            _check_sample("reference", reference)
        instrument = {
            "gain": _setting("gain", gain),
            "baseline": _setting("baseline", baseline),
            "phase_offset": _setting("phase_offset", phase_offset),
        }
        self._assign(sample=sample, reference=reference, instrument=instrument, options=options)

    def _arguments(self) -> dict[str, Any]:
        samples = {"sample": self.sample, "reference": self.reference}
        return {**samples, **self.instrument, **self.options}


def _check_sample(name: str, given: object) -> None:
    if not isinstance(given, Sample):
        raise TypeError(f"{name} must be a Stack or a Cylinder, got {given!r}")


def _setting(name: str, given: float | str) -> float | str:
    if isinstance(given, str):
        return checks.one_of(name, given, ("free",))
    return checks.finite(name, given)
