"""Emit the kernels of the cylindrical shell. Its derived entries are part of the shared code."""

from __future__ import annotations

from .completing import support_text
from .shared import with_fingerprint


def shell_source() -> str:
    return with_fingerprint(support_text("shell.py"))
