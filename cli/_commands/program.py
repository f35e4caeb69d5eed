"""The ``profidt`` command."""

from __future__ import annotations

import pickle
import sys
import warnings
from collections.abc import Sequence

import click

from .console import spelling_out
from .families import certify, regenerate, show, verify
from .fit import fit
from .reconstruct import reconstruct
from .simulate import new, simulate

_BAD_INPUT = 2
_INTERRUPTED = 130  # As a shell reports Ctrl-C.


class _Program(click.Group):
    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except (EOFError, pickle.UnpicklingError) as problem:  # click takes the first for Ctrl-C.
            raise click.ClickException(
                f"a file is damaged or cut short ({problem}). If you use kernels that an older "
                "profidt wrote, delete the __pycache__ folders among them, or regenerate them"
            ) from None


@click.group(
    cls=_Program, commands=[new, simulate, fit, reconstruct, show, verify, certify, regenerate]
)
@click.version_option(package_name="profidt")
def command() -> None:
    """Exact transfer matrices for heat and waves in graded layers."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line.

    Parameters
    ----------
    arguments : list of str, optional
        What follows ``profidt``. By default, the process's own.

    Returns
    -------
    int
        The exit status: 0 for success, 1 for a fit or a proof that failed, and 2 for bad input,
        which is described in one line on standard error.

    Examples
    --------
    >>> from profidt.cli import main
    >>> main(["--version"])
    profidt, version ...
    0
    """
    with spelling_out():
        return _run(arguments)


def _run(arguments: Sequence[str] | None) -> int:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            # Some libraries address their programmers with a class that is both.
            warnings.simplefilter("ignore", DeprecationWarning)
            warnings.showwarning = lambda message, *_: click.echo(f"note: {message}", err=True)
            return int(command.main(arguments, prog_name="profidt", standalone_mode=False) or 0)
    except SystemExit as finished:
        return int(finished.code or 0)
    except click.exceptions.NoArgsIsHelpError as help_text:
        help_text.show()
        return _BAD_INPUT
    except click.Abort:
        return _INTERRUPTED
    except click.ClickException as problem:
        message = problem.format_message()
    except (ValueError, TypeError, ArithmeticError, OSError) as problem:
        message = str(problem)
    print(f"profidt: {' '.join(message.split())}", file=sys.stderr)
    return _BAD_INPUT
