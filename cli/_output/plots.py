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


def check(path: Path | None) -> None:
    if path is not None:
        one_of(f"the ending of {path}", path.suffix[1:].lower(), _FORMATS)


def sheet(rows: int, columns: int, title: str, **options: Any) -> tuple[Figure, Any]:
    from matplotlib.figure import Figure  # noqa: PLC0415 (slow to import)

    figure = Figure(figsize=(max(4.3 * columns, 6.4), 1 + 2.8 * rows), layout="constrained")
    figure.suptitle(title, parse_math=False)
    panels = figure.subplots(rows, columns, squeeze=False, **options)
    for axes in panels.flat:
        axes.grid(alpha=0.3)
    return figure, panels


def scale(values: ArrayLike) -> str:
    """Logarithmic for positive values that span decades."""
    return "log" if 0 < 30 * np.min(values) < np.max(values) else "linear"


def rendered(figure: Figure, path: Path) -> bytes:
    data = io.BytesIO()
    figure.savefig(data, format=path.suffix[1:].lower(), dpi=120)
    return data.getvalue()


def curves(columns: Mapping[str, ArrayLike], inputs: Sequence[str], title: str) -> Figure:
    """Each result against the input that has the most values, with a curve for each other."""
    table = {name: np.ravel(values) for name, values in columns.items()}
    along, *others = sorted(inputs, key=lambda name: -len(np.unique(table[name])))
    results = [name for name in table if name not in inputs]
    rows = 1 + (len(results) > 3)
    figure, grid = sheet(rows, len(results) // rows, title)
    panels = grid.ravel()
    cases = np.array([np.zeros(len(table[along])), *(table[name] for name in others)]).T
    distinct = np.unique(cases, axis=0)
    for axes, name in zip(panels, results, strict=True):
        for case in distinct:
            own = np.flatnonzero((cases == case).all(axis=1))
            own = own[np.argsort(table[along][own])]
            label = ", ".join(f"{n} = {v:g}" for n, v in zip(others, case[1:], strict=True))
            axes.plot(table[along][own], table[name][own], ".-"[len(own) > 9 :], label=label)
        axes.set(xlabel=along, ylabel=name, xscale=scale(table[along]))
        if name in ("R", "T", "A"):
            axes.set_ylim(-0.03, 1.03)
        if name.startswith("amplitude"):
            axes.set_yscale(scale(table[name]))
    if 1 < len(distinct) <= 10:
        panels[0].legend(fontsize="small")
    return figure
