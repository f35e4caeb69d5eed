"""The family that a table names: one of the project's, or one from the user's kernel folder."""

from __future__ import annotations

import unicodedata
from types import ModuleType
from typing import Any, NamedTuple

import profidt as pf

from ..._numerics import checks
from ..._transfer import kernels_of
from .section import Section


class Family(NamedTuple):
    shape_keys: str
    """The names of its shape parameters."""
    ready: dict[str, Any]
    """The arguments of a layer that are already read: the family, and a user's shape parameters."""


def family(section: Section, root: Section) -> Family:
    """The user's own families come first."""
    name = section.text("family")
    own_names: list[str] = []
    if "kernels" in root:
        from ...derive._loading import load, names  # noqa: PLC0415 (SymPy is slow to import)

        with root.blame("kernels"):
            folder = root.path("kernels")
            own_names = list(names(folder))
            if name in own_names:
                return _own_family(section, load(name, folder))
    with section.blame():
        checks.one_of("family", name, [*own_names, *pf.families()])
    return Family(" ".join(kernels_of(name).domains), {"family": name})


def _own_family(section: Section, module: ModuleType) -> Family:
    """A user's shape parameters take any unit, whatever their names mean elsewhere."""
    # A key may be any variant of a letter that Python folds into it, as the micro sign into mu.
    typed = {unicodedata.normalize("NFKC", key): key for key in section.table}
    keys = [typed.get(name, name) for name in module.SHAPE]
    shape = {key: section.in_si(key) for key in keys if key in section}
    return Family(" ".join(keys), {"family": module, **shape})
