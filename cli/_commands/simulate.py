"""The commands that start from a sample file alone."""

from __future__ import annotations

from importlib import resources
from pathlib import Path

import click
import numpy as np

from ..._numerics.checks import one_of
from .._output import files, plots
from .._output.tables import Columns, as_csv
from .._sample import experiment_of, opened, title
from .arguments import FILE, deliver

_FOLDER = resources.files("profidt.cli") / "starters"
STARTERS = sorted(file.name.removesuffix(".toml") for file in _FOLDER.iterdir())


@click.command(help=f"Print a sample file to start from. KIND is one of {', '.join(STARTERS)}.")
@click.argument("kind", default="coating")
def new(kind: str) -> None:
    starter = _FOLDER / f"{one_of('KIND', kind, STARTERS)}.toml"
    click.echo(starter.read_text("utf-8"), nl=False)


@click.command()
@click.argument("sample", type=FILE)
@click.option("--out", type=FILE, help="CSV file of the response. Default: standard output.")
@click.option("--plot", type=FILE, help="Picture of the response: .png, .svg or .pdf.")
@click.option("--profile", type=FILE, help="CSV file of the properties against depth.")
def simulate(sample: Path, out: Path | None, plot: Path | None, profile: Path | None) -> None:
    """Compute the response that a sample file asks for."""
    plots.check(plot)
    root = opened(sample)
    experiment = experiment_of(root)
    inputs, results = experiment.simulate(root)
    columns = _broadcast(inputs | results)
    others = {}
    if profile:
        others[profile] = as_csv(experiment.profile(root))
    if plot:
        others[plot] = plots.rendered(plots.curves(columns, list(inputs), title(root)), plot)
    files.check([out, plot, profile], root.inputs)
    deliver(columns, out, others)


def _broadcast(columns: Columns) -> Columns:
    """A row for every combination of the inputs."""
    return dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True))
