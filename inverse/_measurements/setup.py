"""A sample with the way it is measured, and what it then predicts."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import _jacobians as jacobians
from ..._backs import GradedHalfSpace, LimitingLayer
from ..._cylinder import Cylinder
from ..._graded import Graded
from ..._layer import Layer
from ..._numerics import checks
from ..._stack import Stack
from .curve import Scan, Trace

Data = Scan | Trace
_SAMPLES = (Stack, Cylinder)
_OPAQUE = (Graded, GradedHalfSpace, LimitingLayer)
NEUTRAL = {"gain": 1.0, "baseline": 0.0, "phase_offset": 0.0}


@dataclass(frozen=True, init=False, eq=False)
class Setup:
    """A Stack or a Cylinder, as an instrument sees it.

    A scan reads gain exp(i phase_offset) times the response, over that of a ``reference`` sample
    if there is one. A trace reads baseline + gain times the response. Each of the three is a
    number, or "free" to be fitted. Other keywords, such as at, spot, heating, beam and angle, go
    to the sample's ``periodic`` or ``transient``.
    """

    sample: Stack | Cylinder
    reference: Stack | Cylinder | None
    instrument: Mapping[str, float | str]
    options: Mapping[str, Any]

    def __init__(
        self,
        sample: Stack | Cylinder,
        *,
        gain: float | str = 1.0,
        baseline: float | str = 0.0,
        phase_offset: float | str = 0.0,
        reference: Stack | Cylinder | None = None,
        **options: Any,
    ) -> None:
        for name, given in (("sample", sample), ("reference", reference or sample)):
            if not isinstance(given, _SAMPLES):
                raise TypeError(f"{name} must be a Stack or a Cylinder, got {given!r}")
        instrument = {
            name: checks.one_of(name, x, ("free",))
            if isinstance(x, str)
            else checks.finite(name, x)
            for name, x in zip(NEUTRAL, (gain, baseline, phase_offset), strict=True)
        }
        vars(self).update(
            sample=sample, reference=reference, instrument=instrument, options=options
        )

    def _response(self, data: Data) -> NDArray[Any]:
        """Before the instrument: the complex logarithm for a scan, or the rise for a trace."""
        if isinstance(data, Trace):
            if not isinstance(self.sample, Stack) or self.reference:
                raise TypeError("a Trace is fitted with a Stack, and with no reference")
            return self.sample.transient(data.t, **self.options)
        values = self.sample.periodic(data.f, **self.options)
        if values.shape != data.f.shape:
            raise ValueError(f"a Setup must read one place, but gives the shape {values.shape}")
        over = _logarithm(self.reference.periodic(data.f, **self.options)) if self.reference else 0
        return np.asarray(_logarithm(values) - over)

    def _exact(self) -> tuple[object, list[float]]:
        """What must stay the same, and the parameters; or None if some derivative is not exact."""
        stack, options = self.sample, self.options
        plain = options.keys() <= {"at", "heating"} and isinstance(options.get("at", ""), str)
        if not (plain and isinstance(stack, Stack)) or self.reference:
            return None, []
        if any(isinstance(x, _OPAQUE) for x in (*stack.elements, stack.back)):
            return None, []
        values = jacobians.parameters(stack.elements, stack.back, stack.h_front)
        forms = [(e._kernels, e.form) for e in stack.elements if isinstance(e, Layer)]
        return (list(values), forms, options), list(values.values())

    def _slopes(self, data: Data, response: NDArray[Any]) -> NDArray[Any]:
        """The derivatives of ``_response`` along the parameters of ``_exact``, a row each."""
        stack = checks.instance("sample", self.sample, Stack, "a Stack")
        if isinstance(data, Trace):
            return np.array(list(stack.jacobian(t=data.t, **self.options).values()))
        rear = self.options.get("at") == "rear"
        slopes = jacobians.derivatives(
            stack.elements, stack.back, stack.h_front, rear, 2j * np.pi * data.f
        )
        return np.asarray(slopes * np.exp(-response))


def _logarithm(values: NDArray[Any]) -> NDArray[Any]:
    if np.count_nonzero(values) < len(values):
        raise ValueError("the response is zero at some frequency, so it has no phase")
    return np.asarray(np.log(abs(values)) + 1j * np.arctan2(values.imag, values.real))
