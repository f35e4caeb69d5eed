"""The commands that start from declarations. SymPy is imported only when one of them runs."""

# ruff: noqa: PLC0415
from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import TypeVar

import click

from ..._numerics.checks import one_of

_Known = TypeVar("_Known")
_DECLARATIONS = click.Path(exists=True, dir_okay=False, path_type=Path)
_FILE = click.option("--file", type=_DECLARATIONS, help="A Python file of your own declarations.")


@click.command()
@click.argument("family", required=False)
@_FILE
def verify(family: str | None, file: Path | None) -> None:
    """Prove a family's derivation exactly, or every derivation."""
    from ... import derive
    from ...derive._pipeline import OTHER_PROOFS, declared

    proofs = {name: partial(derive.verify, each) for name, each in declared(file).items()}
    if file is None:
        proofs |= {name: partial(prove) for name, prove in OTHER_PROOFS.items()}
    sound = True
    for name in proofs if family is None else [one_of("FAMILY", family, proofs)]:
        click.echo(name)
        for verdict in proofs[name]():
            outcome = "proved    " if verdict.proved else "NOT PROVED"
            reason = f": {verdict.reason}" if verdict.reason else ""
            click.echo(f"  {outcome}  {verdict.claim}{reason}")
            sound &= verdict.proved
    if not sound:
        raise SystemExit(1)


@click.command()
@click.argument("family", required=False)
@_FILE
@click.option(
    "--kernels",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="The folder that holds the kernels of --file.",
)
def certify(family: str | None, file: Path | None, kernels: Path | None) -> None:
    """Run a family's kernels, or all kernels, against the derivation in high precision."""
    from ...derive import _pipeline as pipeline

    if (file is None) != (kernels is None):
        raise click.UsageError("--file and --kernels go together")

    def chosen(known: Mapping[str, _Known]) -> list[_Known]:
        return [*known.values()] if family is None else [known[one_of("FAMILY", family, known)]]

    if kernels:
        subjects = [pipeline.user_subject(x, kernels) for x in chosen(pipeline.declared(file))]
    else:
        subjects = chosen(pipeline.project_subjects())
    sound = True
    for certificate in pipeline.certify(subjects):
        click.echo(certificate)
        sound &= certificate.passed
    if not sound:
        raise SystemExit(1)


@click.command()
@click.argument("family")
@_FILE
@click.option("--latex", is_flag=True, help="Print LaTeX for the amsmath package.")
def show(family: str, file: Path | None, latex: bool) -> None:
    """Print a family's derivation."""
    from ...derive import derivation
    from ...derive._pipeline import declared
    from ...derive._reports import as_latex, as_text

    families = declared(file)
    chosen = families[one_of("FAMILY", family, families)]
    click.echo((as_latex if latex else as_text)(derivation(chosen)))


@click.command()
@click.argument("file", required=False, type=_DECLARATIONS)
@click.option(
    "--out", type=click.Path(file_okay=False, path_type=Path), help="Folder for FILE's kernels."
)
@click.option(
    "--check", is_flag=True, help="Write nothing. Show what differs, and then exit with 1."
)
def regenerate(file: Path | None, out: Path | None, check: bool) -> None:
    """Derive, prove, certify and write the kernels of FILE's families, or a checkout's own."""
    from ...derive._pipeline import ROOT, CertificationError, project_plan, user_plan

    def progress(message: str) -> None:
        click.echo(message, err=True)

    if (file is None) != (out is None):
        raise click.UsageError("FILE and --out go together")
    if file is None and not check and not (ROOT / "pyproject.toml").exists():
        raise click.UsageError(
            "this profidt is installed, so its own kernels are not rewritten. For your families, "
            "run 'profidt regenerate FILE --out DIR'. To restore the built-in ones, reinstall it"
        )
    plan = user_plan(file, out, progress) if file and out else project_plan(progress)
    if not check:
        try:
            changed = plan.apply()
        except CertificationError as problem:
            click.echo(problem, err=True)
            raise SystemExit(1) from None
        click.echo(f"{len(changed)} files changed" if changed else "up to date")
    elif diff := plan.diff():
        click.echo(diff, nl=False)
        raise SystemExit(1)
    else:
        click.echo("up to date")
