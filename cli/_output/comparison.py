"""Measurements beside a fitted model, as a table and as a picture."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..._numerics.arrays import Floats
from ...inverse._measurements import Axis, Measurement, Shown
from . import plots
from .tables import Columns

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Residuals = Mapping[str, Floats]
"""Of one data set, by channel."""
_CROWDED = 300  # Points from which large markers would hide the fitted line.


class _Curve(NamedTuple):
    number: int
    """Of its data set, from 1."""
    axis: Axis
    shown: Shown


def _shown(measurement: Measurement, residuals: Residuals) -> list[Shown]:
    return [channel.shown(residuals[channel.name]) for channel in measurement._channels_()]


def _curves(data: Sequence[Measurement], residuals: Sequence[Residuals]) -> list[_Curve]:
    return [
        _Curve(number, measurement._axis_(), shown)
        for number, (measurement, own) in enumerate(zip(data, residuals, strict=True), start=1)
        for shown in _shown(measurement, own)
    ]


def rms(measurement: Measurement, residuals: Residuals) -> dict[str, float]:
    """The root mean square residual of each channel, in the units in which it is shown."""
    return {
        shown.key: float(np.sqrt(np.mean(shown.residual**2)))
        for shown in _shown(measurement, residuals)
    }


def rms_line(found: Mapping[str, float]) -> str:
    return "rms residual: " + ", ".join(f"{name} {value:.3g}" for name, value in found.items())


def compared(data: Sequence[Measurement], residuals: Sequence[Residuals]) -> Columns:
    """One row a value. The residual of a relative channel is that of its logarithm."""
    curves = _curves(data, residuals)
    axis_label = " or ".join(dict.fromkeys(curve.axis.label for curve in curves))
    sizes = [len(curve.axis.values) for curve in curves]
    return {
        "data set": np.repeat([curve.number for curve in curves], sizes),
        "quantity": np.repeat([curve.shown.label for curve in curves], sizes),
        axis_label: np.concatenate([curve.axis.values for curve in curves]),
        "measured": np.concatenate([curve.shown.measured for curve in curves]),
        "fitted": np.concatenate([curve.shown.fitted for curve in curves]),
        "residual": np.concatenate([curve.shown.residual for curve in curves]),
    }


def comparison_plot(
    data: Sequence[Measurement], residuals: Sequence[Residuals], title: str, spare: int = 0
) -> Figure:
    """A column for each quantity, over its residuals; the first few columns may be left spare."""
    curves = _curves(data, residuals)
    labels = list(dict.fromkeys(curve.shown.label for curve in curves))
    figure, panels = plots.sheet(2, spare + len(labels), title, sharex="col", height_ratios=[5, 2])
    for number, axis, shown in curves:
        above, below = panels[:, spare + labels.index(shown.label)]
        fit_label = "_nolegend_" if above.lines else "fit"
        style = {"color": f"C{number - 1}", "markersize": 5 if len(axis.values) < _CROWDED else 1}
        above.plot(axis.values, shown.measured, ".", label=f"data {number}", **style)
        above.plot(axis.values, shown.fitted, "k", linewidth=1, label=fit_label)
        above.set_ylabel(shown.label)
        above.set_yscale(plots.scale(shown.measured) if shown.relative else "linear")
        below.plot(axis.values, shown.residual, ".", **style)
        below.set(xlabel=axis.label, ylabel="ln(fit/data)" if shown.relative else "fit − data")
        below.set_xscale(plots.scale(axis.values) if axis.logarithmic else "linear")
    for above in panels[0, spare:]:
        above.legend()
    return figure
