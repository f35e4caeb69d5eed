"""The commands that start from a sample file alone."""

from __future__ import annotations

from importlib import resources
from pathlib import Path

import click
import numpy as np

import profidt as pf

from .._checks import one_of
from . import _experiments as experiments
from . import _output as output
from . import _plane as plane
from . import _plots as plots
from ._output import Columns
from ._sample import opened
from ._section import Section

FILE = click.Path(dir_okay=False, path_type=Path)
_EFFUSIVITY = "effusivity (W s^0.5/m2/K)"
_STARTERS = resources.files(__package__) / "starters"
_NAMES = sorted(file.name.removesuffix(".toml") for file in _STARTERS.iterdir())


@click.command(help=f"Print a sample file to start from. KIND is one of {', '.join(_NAMES)}.")
@click.argument("kind", default="coating")
def new(kind: str) -> None:
    click.echo((_STARTERS / f"{one_of('KIND', kind, _NAMES)}.toml").read_bytes(), nl=False)


@click.command()
@click.argument("sample", type=FILE)
@click.option("--out", type=FILE, help="CSV file of the response. Default: standard output.")
@click.option("--plot", type=FILE, help="Picture of the response: .png, .svg or .pdf.")
@click.option("--profile", type=FILE, help="CSV file of the properties against depth.")
def simulate(sample: Path, out: Path | None, plot: Path | None, profile: Path | None) -> None:
    """Compute the response that a sample file asks for."""
    plots.check(plot)
    root = opened(sample)
    inputs, results = _TABLES[experiments.kind(root)](root)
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
        click.echo(output.as_csv(columns), nl=False)


def title(root: Section) -> str:
    return root.text("title") if "title" in root else Path(root.where).name


def _depths(section: Section) -> Columns:
    at = experiments.places(section)["at"]
    return {"depth (m)": at} if np.ndim(at) else {}


def _is_front_temperature(section: Section) -> bool:
    return [str(x) for x in experiments.places(section).values()] == [
        "temperature",
        "front",
        "front",
    ]


def _periodic(root: Section) -> tuple[Columns, Columns]:
    section = root.section("periodic")
    f = section.grid("f", "log")
    response = experiments.periodic(root, f)
    unit = "W/W" if experiments.places(section)["quantity"] == "flux" else "K m2/W"
    results: Columns = {
        f"amplitude ({unit})": abs(response),
        "phase (deg)": np.angle(response, deg=True),
    }
    if _is_front_temperature(section) and f.all() and response.all():
        results[f"apparent {_EFFUSIVITY}"] = plane.stack(root).apparent_effusivity(f=f)
    return {"frequency (Hz)": f, **_depths(section)}, results


def _transient(root: Section) -> tuple[Columns, Columns]:
    section = root.section("transient")
    t = section.grid("t", "linear")
    heating, quantity = experiments.heating(section), experiments.places(section)["quantity"]
    unit = ("K m2" if quantity == "temperature" else "W") + ("/W" if heating == pf.Step() else "/J")
    results: Columns = {f"{quantity} ({unit})": experiments.transient(root, t)}
    if _is_front_temperature(section) and heating == pf.Dirac() and t.min() > 0:
        try:
            results[f"apparent {_EFFUSIVITY}"] = plane.stack(root).apparent_effusivity(t=t)
        except ValueError as problem:
            click.echo(f"note: {problem}; that column is left out", err=True)
    return {"time (s)": t, **_depths(section)}, results


def _profile(root: Section) -> Columns:
    stack = plane.stack(root)
    z = np.linspace(0, stack.thickness or 0.0, 501)
    with root.blame("--profile"):
        properties = stack.properties(z)
    names = ("conductivity (W/m/K)", "heat capacity (J/m3/K)", "diffusivity (m2/s)", _EFFUSIVITY)
    return {"depth (m)": z, **dict(zip(names, properties, strict=True))}


_TABLES = {"periodic": _periodic, "transient": _transient}
