"""Modules of compiled code, which are imported at their first use, as numba is slow to import."""

from __future__ import annotations

import importlib
from typing import Any


class Deferred:
    """Stands for the named module. Each of its names is fetched once, and is then an attribute."""

    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # Tools that inspect an object should not set off the import.
            raise AttributeError(name)
        value = getattr(importlib.import_module(self._module), name)
        setattr(self, name, value)
        return value
