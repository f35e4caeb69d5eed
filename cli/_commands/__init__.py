"""The commands of ``profidt``. Each reads its files, calls the library, and writes the result.

``program`` gathers them, and turns bad input into one line and an exit status.
"""

from .program import command, main

__all__ = ["command", "main"]
