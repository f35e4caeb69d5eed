"""The command line: sample files, commands and plots."""

from ._commands.main import main

__all__ = ["main"]
