"""The command that recovers a free-form depth profile."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import profidt as pf

from ... import inverse
from .._output import files as output
from .._output import plots
from .._output.comparison import comparison_plot, rms, rms_line
from .._output.files import Columns
from .._sample import bodies
from .._sample.data import instrument, measured
from .._sample.opening import opened, title
from .._sample.section import Section
from .simulate import FILE, PROPERTY_NAMES

if TYPE_CHECKING:
    from matplotlib.figure import Figure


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
    root.only(
        "format",
        "title",
        "parameters",
        "h_front",
        "back",
        "spot",
        "periodic",
        "transient",
        "data",
        "reconstruct",
    )
    curve = measured(root, data)
    output.check([out, plot], root.inputs)
    back = bodies.back(root.section("back"), root) if "back" in root else None
    converged, figure = True, None
    if approximate:
        columns = _sliced(root, curve, back)
        notes = [*curve.notes, "the 1996 method is approximate, and gives no error bars"]
        figure = plots.curves(columns, ["depth (m)"], title(root)) if plot else None
    else:
        ready = {
            "data": curve,
            "back": back,
            "h_front": root.number("h_front", 0.0),
            **instrument(root),
        }
        section = root.section("reconstruct")
        optional = "heat_capacity conductivity diffusivity nodes"
        result = section.build(
            inverse.reconstruct, "thickness", optional, nodes=section.whole("nodes", 33), **ready
        )
        columns, converged = _columns(result), result.converged
        whole = result.reach >= result.depth[-1]
        reach = (
            "the data reach the full depth"
            if whole
            else f"the data say nothing below {result.reach:.3g} m"
        )
        notes = [
            f"depths assume that {result.assumption}",
            reach,
            rms_line(rms(result.residuals)),
            *result.notes,
        ]
        figure = _figure(result, curve, title(root), "diffusivity" in section) if plot else None
    files = {out: output.as_csv(columns)} if out else {}
    output.write(files | ({plot: plots.rendered(figure, plot)} if plot and figure else {}))
    if not out:
        click.echo(output.as_csv(columns).decode(), nl=False)
    click.echo("\n".join(f"note: {note}" for note in notes), err=True)
    if not converged:
        raise SystemExit(1)


def _sliced(root: Section, curve: Any, back: object) -> Columns:
    section = root.section("reconstruct")
    if instrument(root) or "h_front" in root or not isinstance(back, pf.HalfSpace | pf.Adiabatic):
        raise root.error(
            "--approximate needs a plain front scan with a gain of 1, no losses, and a half_space "
            "or adiabatic back"
        )
    plate = {key: section.number(key) for key in ("thickness", "heat_capacity")}
    with section.blame():
        found = inverse.approximate_profile(
            curve, back_effusivity=getattr(back, "effusivity", 0.0), **plate
        )
    return {"depth (m)": found[0], f"approximate {PROPERTY_NAMES['diffusivity']}": found[1]}


def _columns(result: inverse.Reconstruction) -> Columns:
    columns: Columns = {"depth (m)": result.depth}
    for name in ("diffusivity", "conductivity", "effusivity"):
        columns[PROPERTY_NAMES[name]] = getattr(result.properties, name)
        columns |= {f"{name} {end}": getattr(getattr(result, end), name) for end in ("low", "high")}
    return columns | {"within reach": (result.depth <= result.reach).astype(int)}


def _figure(result: inverse.Reconstruction, curve: Any, heading: str, even: bool) -> Figure:
    figure = comparison_plot([curve], [result.residuals], heading, spare=1)
    axes, name = figure.axes[0], "conductivity" if even else "diffusivity"
    figure.axes[len(figure.axes) // 2].remove()
    axes.set_subplotspec(figure.axes[1].get_gridspec()[:, 0])  # type: ignore[index]
    axes.fill_between(
        result.depth,
        getattr(result.low, name),
        getattr(result.high, name),
        alpha=0.25,
        label="95 % band",
    )
    axes.plot(result.depth, getattr(result.properties, name))
    if result.reach < result.depth[-1]:
        axes.axvspan(result.reach, result.depth[-1], color="0.5", alpha=0.3, label="out of reach")
    axes.set(xlabel="depth (m)", ylabel=PROPERTY_NAMES[name])
    axes.tick_params(labelbottom=True)
    axes.ticklabel_format(scilimits=(-2, 3))
    axes.legend()
    return figure
