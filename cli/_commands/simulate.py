"""The commands that start from a sample file alone."""

from __future__ import annotations

import warnings
from importlib import resources
from pathlib import Path
from typing import Any

import click
import numpy as np

import profidt as pf

from ..._laplace import METHODS
from ..._numerics.arrays import Floats
from ..._numerics.checks import one_of
from .._output import files as output
from .._output import plots
from .._output.files import Columns
from .._sample import bodies, experiments
from .._sample.opening import opened, title
from .._sample.section import Section
from .._sample.spectrum import spectrum

FILE = click.Path(dir_okay=False, path_type=Path)
PROPERTY_NAMES = {
    "conductivity": "conductivity (W/m/K)",
    "heat_capacity": "heat capacity (J/m3/K)",
    "diffusivity": "diffusivity (m2/s)",
    "effusivity": "effusivity (W s^0.5/m2/K)",
}
_STARTERS = resources.files("profidt.cli") / "starters"
_NAMES = sorted(file.name.removesuffix(".toml") for file in _STARTERS.iterdir())


@click.command(help=f"Print a sample file to start from. KIND is one of {', '.join(_NAMES)}.")
@click.argument("kind", default="coating")
def new(kind: str) -> None:
    click.echo((_STARTERS / f"{one_of('KIND', kind, _NAMES)}.toml").read_text("utf-8"), nl=False)


@click.command()
@click.argument("sample", type=FILE)
@click.option("--out", type=FILE, help="CSV file of the response. Default: standard output.")
@click.option("--plot", type=FILE, help="Picture of the response: .png, .svg or .pdf.")
@click.option("--profile", type=FILE, help="CSV file of the properties against depth.")
def simulate(sample: Path, out: Path | None, plot: Path | None, profile: Path | None) -> None:
    """Compute the response that a sample file asks for."""
    plots.check(plot)
    root = opened(sample)
    inputs, results = _TABLES[experiments.kind(root, tuple(_TABLES))](root)
    columns: Columns = dict(
        zip(
            [*inputs, *results],
            np.broadcast_arrays(*inputs.values(), *results.values()),
            strict=True,
        )
    )
    files = {out: output.as_csv(columns)} if out else {}
    if profile:
        files[profile] = output.as_csv(_profile(root))
    if plot:
        files[plot] = plots.rendered(plots.curves(columns, list(inputs), title(root)), plot)
    output.check([out, plot, profile], root.inputs)
    output.write(files)
    if not out:
        click.echo(output.as_csv(columns).decode(), nl=False)


def _response(root: Section, axis: Floats) -> tuple[Any, dict[str, Any], Columns]:
    """The response, the options behind it, and the columns of those that are lists."""
    name, body, options = experiments.kind(root), experiments.body(root), experiments.options(root)
    with root.section(name).blame():
        response = getattr(body, name)(axis, **options)
    degrees = experiments.several(root.section(name), "angle_deg", 2) if "angle" in options else 0
    listed: dict[str, Any] = {"depth (m)": options.get("at"), "angle (deg)": degrees}
    return response, options, {label: x for label, x in listed.items() if np.ndim(x)}


def _unit(options: dict[str, Any], per: str) -> str:
    if options.get("quantity") == "flux":
        return f"W/{per}/m2" if "spot" in options else f"W/{per}"
    return "ratio" if "normalise" in options else f"K/{per}" if "spot" in options else f"K m2/{per}"


def _apparent(root: Section, options: dict[str, Any], **axis: Floats) -> Columns:
    """The apparent effusivity, if the file asks for the plain front temperature that defines it."""
    plain = ("front", "temperature", *METHODS, pf.Dirac())
    if "cylinder" in root or not all(np.ndim(x) == 0 and x in plain for x in options.values()):
        return {}
    try:
        return {
            f"apparent {PROPERTY_NAMES['effusivity']}": bodies.stack(root).apparent_effusivity(
                **axis
            )
        }
    except ValueError as problem:
        warnings.warn(f"no apparent effusivity: {problem}", stacklevel=1)
        return {}


def _periodic(root: Section) -> tuple[Columns, Columns]:
    f = root.section("periodic").grid("f", "log")
    response, options, listed = _response(root, f)
    results: Columns = {
        f"amplitude ({_unit(options, 'W')})": abs(response),
        "phase (deg)": np.angle(response, deg=True),
    }
    return {"frequency (Hz)": f, **listed}, results | _apparent(root, options, f=f)


def _transient(root: Section) -> tuple[Columns, Columns]:
    t = root.section("transient").grid("t", "linear")
    response, options, listed = _response(root, t)
    unit = _unit(options, "W" if options.get("heating") == pf.Step() else "J")
    results: Columns = {f"{options.get('quantity', 'temperature')} ({unit})": response}
    return {"time (s)": t, **listed}, results | _apparent(root, options, t=t)


def _profile(root: Section) -> Columns:
    if "spectrum" in root:
        raise root.error("--profile gives thermal properties, and this sample is optical")
    stack = pf.Stack(experiments.body(root).elements, pf.Adiabatic())
    z = np.linspace(0, stack.thickness or 0.0, 501)
    with root.blame("--profile"):
        return {
            "depth (m)": z,
            **dict(zip(PROPERTY_NAMES.values(), stack.properties(z), strict=True)),
        }


_TABLES = {"periodic": _periodic, "transient": _transient, "spectrum": spectrum}
