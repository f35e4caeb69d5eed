"""The command line: sample files, commands and plots."""

from ._commands import main

__all__ = ["main"]
