"""The command line: sample files, commands and plots."""

from ._main import main

__all__ = ["main"]
