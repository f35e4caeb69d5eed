"""Emit the numba module of one family."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from pathlib import Path
from string import Template

from sympy import Symbol

from .._algebra.names import as_python_reads
from .._loading import FORMAT
from .._physics.derivation import Derivation
from .completing import completed
from .formulas import LOCAL_NAMES, Formulas
from .importing import free_names, imports
from .keywords import WITH_UNDERSCORE
from .shared import FAMILY_STUB, fingerprint_with_shared, shared_sources

_TEMPLATE = Path(__file__).with_name("family.py.in")
_IMPORTED = ("binding", "compiling", "cutting", "elementary", "scaled", "series", "types")
"""The shared modules whose names a family's module may use."""

_PARAMETERS = """\
    b0, b1 : float
        The effusivity at the front and at the rear, in W s^(1/2)/(m² K).
    xi : float
        The root of the layer's diffusion time, in s^(1/2).{shape}
    flux : bool
        Whether the family describes s = 1/√b (the flux form), and not s = √b."""
_SHAPE_PARAMETERS = """
    {names} : float
        The shape, in the units that the declaration implies for ξ in s^(1/2)."""


def family_source(derived: Derivation, shared: str) -> str:
    """The module's text. It imports from the sibling package of shared code that is named."""
    family = derived.family
    in_formulas = _identifiers(family.parameters, LOCAL_NAMES)
    in_kernels = _keywords(family.parameters)
    domains = {
        as_python_reads(x.name): "positive" if x.is_positive else "real" for x in family.parameters
    }
    fields = {
        "NAME": family.name,
        "FORMAT": FORMAT,
        "SHAPE": json.dumps(domains, ensure_ascii=False),
        "STEPS": len(family.steps),
        "FORMULAS": _functions(Formulas(derived, in_formulas).bodies()),
        **_public_fields(in_kernels),
    }
    template = Template(_TEMPLATE.read_text(encoding="utf-8"))
    # The imports and the fingerprint both follow from the rest of the text.
    draft = template.substitute(fields, IMPORTS="", FINGERPRINT="")
    return template.substitute(
        fields, IMPORTS=_imports(draft, shared), FINGERPRINT=fingerprint_with_shared(draft)
    )


def _functions(bodies: Mapping[str, str]) -> str:
    """The functions that the driver's stub declares, each with its body."""
    text = completed(shared_sources()[FAMILY_STUB], bodies)
    return text[text.index("\n@") :].strip()


def _public_fields(names: list[str]) -> dict[str, object]:
    """What the three public kernels say of the shape parameters."""
    arguments = [f"{name}: float" for name in ("b0", "b1", "xi", *names)]
    floats = ", ".join(f"float({name})" for name in names)
    shape = _SHAPE_PARAMETERS.format(names=", ".join(names)) if names else ""
    # A thin layer with unequal parameters near 1 is unlikely to hold a pole.
    example = ["900.0", "1500.0", "0.1", *(str((7 + k) / 10) for k in range(len(names))), "False"]
    hides_driver = "driver" in names  # No parameter starts with _, so the alias is safe.
    return {
        "ALIAS": "\n_driver = driver" if hides_driver else "",
        "DRIVER": "_driver" if hides_driver else "driver",
        "ARGUMENTS": ", ".join([*arguments, "flux: bool = False"]),
        "TUPLE": f"({floats},)" if len(names) == 1 else f"({floats})",
        "PARAMETERS": _PARAMETERS.format(shape=shape),
        "EXAMPLE": ", ".join(example),
        "COUNT": len(arguments),
    }


def _imports(draft: str, shared: str) -> str:
    modules = {f".{shared}.{name}": shared_sources()[f"{name}.py"] for name in _IMPORTED}
    numpy = ["import numpy as np"] if "np" in free_names(draft) else []
    return "\n".join([*numpy, "from numpy.typing import ArrayLike", "", *imports(draft, modules)])


def _keywords(parameters: tuple[Symbol, ...]) -> list[str]:
    """The parameters' names in the public kernels. An earlier parameter has the first choice."""
    names: list[str] = []
    for parameter in parameters:
        name = as_python_reads(parameter.name)
        while name in names or re.fullmatch(WITH_UNDERSCORE, name):
            name += "_"
        names.append(name)
    return names


def _identifiers(parameters: tuple[Symbol, ...], in_use: str) -> dict[Symbol, str]:
    """Each parameter's own name, with _ added where that matches the pattern of names in use."""
    taken = {as_python_reads(parameter.name) for parameter in parameters}
    names = {}
    for parameter in parameters:
        name = as_python_reads(parameter.name)
        if re.fullmatch(in_use, name):
            while name in taken:
                name += "_"
            taken.add(name)
        names[parameter] = name
    return names
