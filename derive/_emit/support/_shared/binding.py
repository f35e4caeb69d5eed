"""Join the driver, which is written once, to the formulas of one family.

A numba function that takes another as an argument, or closes over it, misses the cache in every
process. One that imports it does not. So each family imports the package ``driver`` anew, under a
name of its own, and in that copy ``from . import family`` finds the family's formulas.
"""

import importlib.util
import pkgutil
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

from .caching import digest

_DRIVER = Path(__file__).with_name("driver") / "__init__.py"


class _Driver(ModuleType):
    """A copy of the driver. No import finds it by name, so it pickles as part of its family."""

    def __reduce__(self) -> tuple[Callable[[str], object], tuple[str]]:
        return pkgutil.resolve_name, (f"{self.family.__name__}:driver",)


def bind(formulas: Mapping[str, Any]) -> ModuleType:
    """The driver of a family, from the globals of its module: see ``driver/family.pyi``."""
    family = ModuleType(formulas["__name__"])
    family.__dict__.update(formulas)
    # The driver's cache follows the file as it stands, so not even an edit by hand leaves it stale.
    family.__dict__["FINGERPRINT"] = digest(Path(formulas["__file__"]).read_bytes())

    name = f"{__package__}.driver_of_{family.__name__.rpartition('.')[-1]}"
    for known in list(sys.modules):
        if known.startswith(f"{name}."):  # The family is being reloaded.
            del sys.modules[known]

    spec = importlib.util.spec_from_file_location(name, _DRIVER)
    assert spec and spec.loader
    driver = importlib.util.module_from_spec(spec)
    driver.__class__ = _Driver
    driver.__dict__["family"] = family
    sys.modules[name] = driver
    spec.loader.exec_module(driver)
    return driver
