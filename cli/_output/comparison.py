"""Data beside a fitted model, as a table and as a picture."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..._numerics.arrays import Floats
from ...inverse import Scan, Trace
from . import plots
from .files import Columns

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Data = Sequence[Scan | Trace]
Residuals = Sequence[Mapping[str, Floats]]


class _Curve(NamedTuple):
    number: int
    axis: str
    name: str
    x: Floats
    measured: Floats
    fitted: Floats
    residual: Floats


def _curves(data: Data, residuals: Residuals) -> Iterator[_Curve]:
    for number, (each, own) in enumerate(zip(data, residuals, strict=True), start=1):
        for name, miss in own.items():
            if isinstance(each, Trace):
                yield _Curve(
                    number, "time (s)", name, each.t, each.signal, each.signal + miss, miss
                )
            elif name == "amplitude":
                fitted = each.amplitude * np.exp(miss)
                yield _Curve(number, "frequency (Hz)", name, each.f, each.amplitude, fitted, miss)
            else:
                phase = np.unwrap(np.angle(np.exp(1j * each.phase)))
                angles = np.degrees([phase, phase + miss, miss])
                yield _Curve(number, "frequency (Hz)", "phase (deg)", each.f, *angles)


def rms(residuals: Mapping[str, Floats]) -> dict[str, float]:
    """Of each channel, with the phase in degrees."""
    found = {name: float(np.sqrt(np.mean(values**2))) for name, values in residuals.items()}
    if "phase" in found:
        found["phase_deg"] = float(np.degrees(found.pop("phase")))
    return found


def rms_line(found: Mapping[str, float]) -> str:
    return "rms residual: " + ", ".join(f"{name} {value:.3g}" for name, value in found.items())


def compared(data: Data, residuals: Residuals) -> Columns:
    """One row a value. The amplitude's residual is that of its logarithm."""
    curves = list(_curves(data, residuals))
    axis = " or ".join(dict.fromkeys(curve.axis for curve in curves))
    sizes = [len(curve.x) for curve in curves]
    return {
        "data set": np.repeat([curve.number for curve in curves], sizes),
        "quantity": np.repeat([curve.name for curve in curves], sizes),
        axis: np.concatenate([curve.x for curve in curves]),
        **{n: np.concatenate([getattr(c, n) for c in curves]) for n in _Curve._fields[-3:]},
    }


def comparison_plot(data: Data, residuals: Residuals, title: str, spare: int = 0) -> Figure:
    """A column for each quantity, over its residuals; the first few columns may be left spare."""
    curves = list(_curves(data, residuals))
    names = list(dict.fromkeys(curve.name for curve in curves))
    figure, panels = plots.sheet(2, spare + len(names), title, sharex="col", height_ratios=[5, 2])
    for curve in curves:
        above, below = panels[:, spare + names.index(curve.name)]
        style = {"color": f"C{curve.number - 1}", "markersize": 5 if len(curve.x) < 300 else 1}
        above.plot(curve.x, curve.measured, ".", label=f"data {curve.number}", **style)
        above.plot(
            curve.x, curve.fitted, "k", linewidth=1, label="_" * (len(above.lines) > 1) + "fit"
        )
        below.plot(curve.x, curve.residual, ".", **style)
        relative = curve.name == "amplitude"
        above.set(ylabel=curve.name, yscale=plots.scale(curve.measured) if relative else "linear")
        below.set(xlabel=curve.axis, ylabel="ln(fit/data)" if relative else "fit − data")
        below.set_xscale("linear" if curve.name == "signal" else plots.scale(curve.x))
    for above in panels[0, spare:]:
        above.legend()
    return figure
