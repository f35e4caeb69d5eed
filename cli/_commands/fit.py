"""The command that fits sample files to measurements."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ... import inverse
from ...inverse._measurements import Measurement
from .._output import files as output
from .._output import plots
from .._output.comparison import compared, comparison_plot, rms, rms_line
from .._output.tables import as_csv
from .._sample import Section, free_parameters, measured, opened, sample_of, setup_keywords, title
from .arguments import FILE

_IN_RADIANS = re.compile(r"phase_offset[_0-9]*")  # Files and reports hold degrees.


@click.command()
@click.argument("files", nargs=-1, required=True, type=FILE, metavar="SAMPLE DATA...")
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
@click.option("--out", type=FILE, help="CSV file of the data, the fit and the residuals.")
@click.option("--plot", type=FILE, help="Picture of the same: .png, .svg or .pdf.")
def fit(files: tuple[Path, ...], as_json: bool, out: Path | None, plot: Path | None) -> None:
    """Fit a sample file's free parameters to measurements. Exits with 1 if it does not converge.

    Each data file belongs to the .toml file before it. Parameters of one name are shared.
    """
    plots.check(plot)
    roots, data = _pairs(files)
    parameters = _shared_parameters(roots)

    def model(**values: float) -> list[inverse.Setup]:
        moved = (replace(root, values={**root.values, **values}) for root in roots)
        return [inverse.Setup(sample_of(root), **setup_keywords(root)) for root in moved]

    output.check([out, plot], files)
    result = inverse.fit(model, data, parameters)
    written = {}
    if out:
        written[out] = as_csv(compared(data, result.residuals))
    if plot:
        figure = comparison_plot(data, result.residuals, title(roots[0]))
        written[plot] = plots.rendered(figure, plot)
    # Building the samples may have read further files.
    output.check([out, plot], [path for root in roots for path in root.inputs])
    output.write(written)
    report = _report(result, data)
    click.echo(json.dumps(report, indent=2, allow_nan=False) if as_json else _as_text(report))
    if not result.converged:
        raise SystemExit(1)


def _pairs(files: Sequence[Path]) -> tuple[list[Section], list[Measurement]]:
    """For each data file, the sample file before it and its measurement."""
    roots, data = [], []
    root, has_data = opened(files[0]), False
    for path in files[1:]:
        if path.suffix.lower() != ".toml":
            roots.append(root)
            data.append(measured(root, path))
            has_data = True
        elif has_data:
            root, has_data = opened(path), False
        else:
            break
    if not has_data:
        raise root.error("no data file follows this sample file")
    return roots, data


def _shared_parameters(roots: Sequence[Section]) -> dict[str, inverse.Free]:
    """The free parameters of all the files. A name must mean the same in each."""
    shared: dict[str, inverse.Free] = {}
    for root in roots:
        for name, free in free_parameters(root).items():
            if shared.setdefault(name, free) != free:
                raise root.error(f"the shared parameter {name} has another value or bounds before")
    for root in roots:
        constants = root.values.keys() - free_parameters(root).keys()
        if clashes := constants & shared.keys():
            raise root.error(
                f"{min(clashes)} is a constant here but free in another file; rename one"
            )
    return shared


def _report(result: inverse.Fit, data: Sequence[Measurement]) -> dict[str, Any]:
    """The result as JSON holds it, where an infinite error is null."""
    parameters = {}
    for name, value in result.values.items():
        label, shown, error = name, value, result.stderr[name]
        if _IN_RADIANS.fullmatch(name):
            label, shown, error = f"{name}_deg", math.degrees(value), math.degrees(error)
        parameters[label] = {"value": shown, "stderr": error if math.isfinite(error) else None}
    return {
        "parameters": parameters,
        "correlation": result.correlation.tolist(),
        "rms": list(map(rms, data, result.residuals)),
        "converged": result.converged,
        "at_bound": result.at_bound,
        "inseparable": result.inseparable,
        "notes": result.notes,
    }


def _as_text(report: dict[str, Any]) -> str:
    """A row for each parameter, which ends in its part of the correlations' lower triangle."""
    width = max(map(len, [*report["parameters"], "parameter"]))
    lines = [f"{'parameter':{width}}  {'value':>12}  {'stderr':>12}  correlations"]
    for k, (name, own) in enumerate(report["parameters"].items()):
        error = "undetermined" if own["stderr"] is None else f"{own['stderr']:.2g}"
        row = " ".join(f"{x:5.2f}" for x in report["correlation"][k][: k + 1])
        lines.append(f"{name:{width}}  {own['value']:12.6g}  {error:>12}  {row}")
    lines += map(rms_line, report["rms"])
    lines += [f"note: {note}" for note in report["notes"]]
    return "\n".join(lines)
