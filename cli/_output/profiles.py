"""A reconstructed profile, as a table and as a picture."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...inverse import Reconstruction
from ...inverse._measurements import Measurement
from .comparison import comparison_plot
from .tables import DEPTH, PROPERTY_NAMES, Columns

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def profile_columns(result: Reconstruction) -> Columns:
    """Each property with its band, and 1 at the depths that the data reach."""
    columns: Columns = {DEPTH: result.depth}
    for name in ("diffusivity", "conductivity", "effusivity"):
        columns[PROPERTY_NAMES[name]] = getattr(result.properties, name)
        columns[f"{name} low"] = getattr(result.low, name)
        columns[f"{name} high"] = getattr(result.high, name)
    columns["within reach"] = (result.depth <= result.reach).astype(int)
    return columns


def profile_plot(result: Reconstruction, data: Measurement, title: str, name: str) -> Figure:
    """The named property against depth, beside the data and their fit."""
    figure = comparison_plot([data], [result.residuals], title, spare=1)
    # The profile takes both panels of the spare column.
    axes, below = figure.axes[0], figure.axes[len(figure.axes) // 2]
    below.remove()
    grid = axes.get_gridspec()
    assert grid is not None
    axes.set_subplotspec(grid[:, 0])

    low, high = getattr(result.low, name), getattr(result.high, name)
    axes.fill_between(result.depth, low, high, alpha=0.25, label="95 % band")
    axes.plot(result.depth, getattr(result.properties, name))
    if result.reach < result.depth[-1]:
        axes.axvspan(result.reach, result.depth[-1], color="0.5", alpha=0.3, label="out of reach")
    axes.set(xlabel=DEPTH, ylabel=PROPERTY_NAMES[name])
    axes.tick_params(labelbottom=True)
    axes.ticklabel_format(scilimits=(-2, 3))
    axes.legend()
    return figure
