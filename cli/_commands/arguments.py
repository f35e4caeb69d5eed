"""What the commands share in taking files and in giving results."""

from __future__ import annotations

from pathlib import Path

import click

from .._output import files
from .._output.tables import Columns, as_csv

FILE = click.Path(dir_okay=False, path_type=Path)


def deliver(table: Columns, out: Path | None, others: dict[Path, bytes]) -> None:
    """Write the table and any other files. With no file for it, the table is printed."""
    if out:
        files.write({out: as_csv(table), **others})
    else:
        files.write(others)
        click.echo(as_csv(table).decode(), nl=False)
