"""The ``profidt`` command."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Sequence

import click

from .families import regenerate, show, verify
from .fit import fit
from .reconstruct import reconstruct
from .simulate import new, simulate


@click.group(commands=[new, simulate, fit, reconstruct, show, verify, regenerate])
@click.version_option(package_name="profidt")
def command() -> None:
    """Exact transfer matrices for heat and waves in graded layers."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status. Bad input gives one line, and 2."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = lambda message, *_: click.echo(f"note: {message}", err=True)
            return int(command.main(arguments, prog_name="profidt", standalone_mode=False) or 0)
    except SystemExit as finished:
        return int(finished.code or 0)
    except click.exceptions.NoArgsIsHelpError as help_text:
        help_text.show()
        return 2
    except click.Abort:
        return 130
    except click.ClickException as problem:
        message = problem.format_message()
    except (ValueError, TypeError, ArithmeticError, OSError) as problem:
        message = str(problem)
    print(f"profidt: {' '.join(message.split())}", file=sys.stderr)
    return 2
