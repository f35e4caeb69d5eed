"""Pictures of results."""

from __future__ import annotations

import io
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..._numerics.checks import one_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FORMATS = ("png", "svg", "pdf")
_WIDE_RANGE = 30  # The ratio of largest to smallest beyond which a linear scale hides the small.
_FEWEST_FOR_A_LINE = 10  # Fewer points are marked, since a bare line would invent a shape.
_LONGEST_LEGEND = 10  # Beyond it the colours repeat.
_PANELS_IN_A_ROW = 3
_FRACTIONS = ("R", "T", "A")  # Columns that are drawn from 0 to 1.


def check(path: Path | None) -> None:
    """Refuse an unknown format before any work is done."""
    if path is not None:
        one_of(f"the ending of {path}", path.suffix[1:].lower(), _FORMATS)


def sheet(rows: int, columns: int, title: str, **options: Any) -> tuple[Figure, Any]:
    """A titled figure, and its grid of panels."""
    from matplotlib.figure import Figure  # noqa: PLC0415 (slow to import)

    figure = Figure(figsize=(max(4.3 * columns, 6.4), 1 + 2.8 * rows), layout="constrained")
    figure.suptitle(title, parse_math=False)
    panels = figure.subplots(rows, columns, squeeze=False, **options)
    for axes in panels.flat:
        axes.grid(alpha=0.3)
    return figure, panels


def scale(values: ArrayLike) -> str:
    """Logarithmic for positive values that span decades."""
    return "log" if 0 < _WIDE_RANGE * np.min(values) < np.max(values) else "linear"


def rendered(figure: Figure, path: Path) -> bytes:
    """The picture in the format that the path's ending names. Nothing is written."""
    data = io.BytesIO()
    figure.savefig(data, format=path.suffix[1:].lower(), dpi=120)
    return data.getvalue()


def curves(columns: Mapping[str, ArrayLike], inputs: Sequence[str], title: str) -> Figure:
    """Each result against the input that has the most values, with a curve for each other."""
    table = {name: np.ravel(values) for name, values in columns.items()}
    along, *others = sorted(inputs, key=lambda name: -len(np.unique(table[name])))
    results = [name for name in table if name not in inputs]
    rows = 1 if len(results) <= _PANELS_IN_A_ROW else 2
    figure, grid = sheet(rows, len(results) // rows, title)
    cases = _cases(table, along, others)
    for axes, name in zip(grid.flat, results, strict=True):
        for label, own in cases:
            style = "-" if len(own) >= _FEWEST_FOR_A_LINE else ".-"
            axes.plot(table[along][own], table[name][own], style, label=label)
        axes.set(xlabel=along, ylabel=name, xscale=scale(table[along]))
        if name in _FRACTIONS:
            axes.set_ylim(-0.03, 1.03)
        if name.startswith("amplitude"):
            axes.set_yscale(scale(table[name]))
    if 1 < len(cases) <= _LONGEST_LEGEND:
        grid[0, 0].legend(fontsize="small")
    return figure


def _cases(table: Mapping[str, Any], along: str, others: Sequence[str]) -> list[tuple[str, Any]]:
    """For each combination of the other inputs, its label and its rows, sorted by ``along``."""
    order = np.argsort(table[along])
    if not others:
        return [("", order)]
    settings = np.column_stack([table[name][order] for name in others])
    cases = []
    for case in np.unique(settings, axis=0):
        label = ", ".join(f"{name} = {value:g}" for name, value in zip(others, case, strict=True))
        cases.append((label, order[(settings == case).all(axis=1)]))
    return cases
