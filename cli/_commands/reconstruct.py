"""The command that recovers a free-form depth profile."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

import profidt as pf

from ... import inverse
from ..._model import Back
from ...inverse._measurements import Measurement
from .._output import files, plots
from .._output.comparison import rms, rms_line
from .._output.profiles import profile_columns, profile_plot
from .._output.tables import DEPTH, PROPERTY_NAMES, Columns
from .._sample import MEASURABLE, SHAPES, Section, back, measured, opened, setup_keywords, title
from .arguments import FILE, deliver

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The sample is the unknown, so the file describes no layers and no body.
_KEYS = ("format", "title", "parameters", "h_front", "back", *SHAPES, *MEASURABLE, "data")


class _Outcome(NamedTuple):
    columns: Columns
    notes: list[str]
    draw: Callable[[], Figure]
    converged: bool = True


@click.command()
@click.argument("sample", type=FILE)
@click.argument("data", type=FILE)
@click.option("--out", type=FILE, help="CSV file of the profile. Default: standard output.")
@click.option("--plot", type=FILE, help="Picture of the profile and the fit: .png, .svg or .pdf.")
@click.option("--approximate", is_flag=True, help="Use the slice-by-slice method of 1996 instead.")
def reconstruct(
    sample: Path, data: Path, out: Path | None, plot: Path | None, approximate: bool
) -> None:
    """Recover the depth profile that a sample file's [reconstruct] table describes."""
    plots.check(plot)
    root = opened(sample)
    root.only(*_KEYS, "reconstruct")
    measurement = measured(root, data)
    files.check([out, plot], root.inputs)
    rear = back(root) if "back" in root else None
    outcome = (_slice_by_slice if approximate else _free_form)(root, measurement, rear)
    deliver(outcome.columns, out, {plot: plots.rendered(outcome.draw(), plot)} if plot else {})
    click.echo("\n".join(f"note: {note}" for note in outcome.notes), err=True)
    if not outcome.converged:
        raise SystemExit(1)


def _free_form(root: Section, data: Measurement, rear: Back | None) -> _Outcome:
    ready = {"data": data, "back": rear, "h_front": root.number("h_front", 0.0)}
    ready |= setup_keywords(root)
    section = root.section("reconstruct")
    ready["nodes"] = section.whole("nodes", 33)
    optional = "heat_capacity conductivity diffusivity nodes"
    result = section.build(inverse.reconstruct, "thickness", optional, **ready)
    if result.reach >= result.depth[-1]:
        reach = "the data reach the full depth"
    else:
        reach = f"the data say nothing below {result.reach:.3g} m"
    notes = [
        f"depths assume that {result.assumption}",
        reach,
        rms_line(rms(data, result.residuals)),
        *result.notes,
    ]
    varying = "conductivity" if "diffusivity" in section else "diffusivity"
    return _Outcome(
        profile_columns(result),
        notes,
        lambda: profile_plot(result, data, title(root), varying),
        result.converged,
    )


def _slice_by_slice(root: Section, data: Any, rear: Back | None) -> _Outcome:
    """The method itself refuses data that are no scan."""
    section = root.section("reconstruct")
    plain = not setup_keywords(root) and "h_front" not in root
    if not (plain and isinstance(rear, pf.HalfSpace | pf.Adiabatic)):
        raise root.error(
            "--approximate needs a plain front scan with a gain of 1, no losses, and a half_space "
            "or adiabatic back"
        )
    plate = {key: section.number(key) for key in ("thickness", "heat_capacity")}
    plate["back_effusivity"] = getattr(rear, "effusivity", 0.0)
    with section.blame():
        depth, diffusivity = inverse.approximate_profile(data, **plate)
    columns: Columns = {DEPTH: depth, f"approximate {PROPERTY_NAMES['diffusivity']}": diffusivity}
    notes = [*data.notes, "the 1996 method is approximate, and gives no error bars"]
    return _Outcome(columns, notes, lambda: plots.curves(columns, [DEPTH], title(root)))
