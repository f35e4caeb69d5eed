"""The command that fits sample files to measurements."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ... import inverse
from .._output import files as output
from .._output import plots
from .._output.comparison import compared, comparison_plot, rms, rms_line
from .._sample import experiments
from .._sample.data import instrument, measured
from .._sample.opening import free_parameters, opened, title
from .._sample.section import Section
from .simulate import FILE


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
    frees: dict[str, inverse.Free] = {}
    for root in roots:
        for name, free in free_parameters(root).items():
            if frees.setdefault(name, free) != free:
                raise root.error(f"the shared parameter {name} has another value or bounds before")
    for root in roots:
        for name in sorted(frees.keys() & root.values.keys() - free_parameters(root).keys()):
            raise root.error(f"{name} is a constant here but free in another file; rename one")

    def model(**values: float) -> list[inverse.Setup]:
        moved = (replace(root, values={**root.values, **values}) for root in roots)
        return [inverse.Setup(experiments.body(root), **instrument(root)) for root in moved]

    output.check([out, plot], files)
    result = inverse.fit(model, data, frees)
    written = {out: output.as_csv(compared(data, result.residuals))} if out else {}
    if plot:
        written[plot] = plots.rendered(
            comparison_plot(data, result.residuals, title(roots[0])), plot
        )
    output.check([out, plot], [path for root in roots for path in root.inputs])
    output.write(written)
    report = _report(result)
    click.echo(json.dumps(report, indent=2, allow_nan=False) if as_json else _as_text(report))
    if not result.converged:
        raise SystemExit(1)


def _pairs(files: Sequence[Path]) -> tuple[list[Section], list[inverse.Scan | inverse.Trace]]:
    roots, data, root = [], [], opened(files[0])
    for path in files[1:]:
        if path.suffix.lower() != ".toml":
            roots.append(root)
            data.append(measured(root, path))
        elif roots and roots[-1] is root:
            root = opened(path)
        else:
            break
    if not roots or roots[-1] is not root:
        raise root.error("no data file follows this sample file")
    return roots, data


def _report(result: inverse.Fit) -> dict[str, Any]:
    def parameter(name: str) -> dict[str, Any]:
        value, error = result.values[name], result.stderr[name]
        return {"value": value, "stderr": error if math.isfinite(error) else None}

    parameters = {}
    for name in result.values:
        own = parameter(name)
        if (
            name.startswith("phase_offset")
            and name.removeprefix("phase_offset").strip("_0123456789") == ""
        ):
            parameters[f"{name}_deg"] = {key: x and math.degrees(x) for key, x in own.items()}
        else:
            parameters[name] = own
    return {
        "parameters": parameters,
        "correlation": result.correlation.tolist(),
        "rms": list(map(rms, result.residuals)),
        "converged": result.converged,
        "at_bound": result.at_bound,
        "inseparable": result.inseparable,
        "notes": result.notes,
    }


def _as_text(report: dict[str, Any]) -> str:
    width = max(map(len, [*report["parameters"], "parameter"]))
    lines = [f"{'parameter':{width}}  {'value':>12}  {'stderr':>12}  correlations"]
    for k, (name, own) in enumerate(report["parameters"].items()):
        error = "undetermined" if own["stderr"] is None else f"{own['stderr']:.2g}"
        row = " ".join(f"{x:5.2f}" for x in report["correlation"][k][: k + 1])
        lines.append(f"{name:{width}}  {own['value']:12.6g}  {error:>12}  {row}")
    lines += map(rms_line, report["rms"])
    return "\n".join([*lines, *(f"note: {note}" for note in report["notes"])])
