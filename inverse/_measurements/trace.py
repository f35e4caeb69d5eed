"""A signal against time, after a pulse or a step of heating."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..._numerics import checks
from ..._samples import Response, transient_response
from .._readers import File, Role, read_columns
from .channels import Signal
from .curve import Curve, positive_or_none
from .measurement import Axis
from .setup import Setup

# A column named T is a temperature if it has such a unit, and is otherwise the time.
_IN_DEGREES = r".*[(\[/ ](°?c|k|mk|degc)\b"
_COLUMNS = {
    "time": Role(rf"time|zeit|temps\b|t\b(?!{_IN_DEGREES})", 0, "s"),
    "signal": Role(rf"sig|temp(?!s\b)|rise|volt|[dδ]t\b|t\b{_IN_DEGREES}", 1, None),
}


@dataclass(frozen=True, eq=False, repr=False)
class Trace(Curve):
    """A signal against time. The points are kept in the order of t.

    Parameters
    ----------
    t : array_like
        Times since the heating began, in s. Earlier ones show the baseline.
    signal : array_like
        In the unit of the sample's response, or in any other if the ``Setup`` has a gain.
    error : float or array_like, optional
        The standard deviation, in the signal's unit. If it is not given, a fit estimates it from
        the residuals.
    notes : tuple of str
        What a reader left out. A fit repeats them.

    Examples
    --------
    >>> from profidt import inverse
    >>> inverse.Trace([-0.1, 0.1, 0.5], [20.0, 20.3, 21.9], error=0.05)
    <Trace of 3 points, t from -0.1 to 0.5>
    """

    t: Any
    signal: Any
    error: Any = None
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        self._store(
            t=checks.real_array("t", self.t),
            signal=checks.real_array("signal", self.signal),
            error=positive_or_none("error", self.error),
        )

    def _axis_(self) -> Axis:
        return Axis("time (s)", self.t)

    def _channels_(self) -> list[Signal]:
        return [Signal("signal", self.signal, self.error)]

    def _predict_(self, setup: Setup) -> Response:
        if setup.reference is not None:
            raise TypeError("a Trace is fitted with a Stack, and with no reference")
        return transient_response(setup.sample, self.t, **setup.options)


def read_trace(path: File, **options: Any) -> Trace:
    r"""Read the columns time and signal of a file.

    Parameters
    ----------
    path : str or path
        A text file or an .xlsx workbook.
    **options
        Those of ``read_scan``.

    Returns
    -------
    Trace
        In s, and in SI units if the header gives the signal a unit. Its notes name the rows that
        were left out.

    Examples
    --------
    >>> from pathlib import Path
    >>> from profidt import inverse
    >>> _ = Path("flash.csv").write_text("time (ms),signal (mV)\n0,0.0\n250,1.5\n")
    >>> inverse.read_trace("flash.csv")
    <Trace of 2 points, t from 0 to 0.25>
    """
    values, _, notes = read_columns(path, _COLUMNS, **options)
    return Trace(values["time"], values["signal"], notes=notes)
