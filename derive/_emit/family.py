"""Emit the numba module of one family."""

from __future__ import annotations

import json
import re

from sympy import Symbol

from .._loading import FORMAT, MARK
from .._physics.derivation import Derivation
from .formulas import Formulas
from .helpers import helper_sources
from .templating import TEMPLATES, completed, filled, header

# What the formulas call their intermediates.
_INTERMEDIATE = re.compile(r"(t|h|d?N|(cosh|sinh|exp)_h)\d*|d?W[BD]?|peak|unit|size|B|D")
_CALLED = {"np", "abs", "max", "tanh", "cosh", "sinh", "exp", "trusted"}
_DOMAINS = {"positive": "0.0 < {} < np.inf", "real": "abs({}) < np.inf"}


def module_source(derived: Derivation, helpers: str, command: str) -> str:
    """The module's text. It imports its helpers from the sibling package of the given name."""
    family = derived.family
    names = _identifiers(family.parameters)
    formulas = Formulas(derived, names)
    domains = {x: "positive" if x.is_positive else "real" for x in names}
    conditions = [_DOMAINS["positive"].format(name) for name in ("b0", "b1", "xi")]
    conditions += [_DOMAINS[domains[x]].format(f"shape[{k}]") for k, x in enumerate(names)]
    draft = filled(
        "family.py.in",
        NAME=family.name,
        FORMAT=FORMAT,
        SHAPE=json.dumps({x.name: domain for x, domain in domains.items()}),
        STEPS=len(family.steps),
        OPERATOR_TEXT=_operator_text(len(family.steps)),
        CONSTANTS=formulas.constants(),
        OPERATOR=formulas.operator(),
        PROFILES=formulas.profiles(),
        CROSS_PRODUCTS=formulas.cross_products(),
        PIECE=formulas.piece(),
        CLOSED_FORM=formulas.closed_form(),
        PIECE_CHANGE=formulas.piece("change", "d_"),
        TANGENT=formulas.tangent(),
        SURFACE=formulas.surface(),
        ARGUMENTS="".join(f"{name}: float, " for name in names.values()),
        TUPLE=_tuple([f"float({name})" for name in names.values()]),
        ROW=_tuple([f"layer[{3 + k}]" for k in range(len(names))]),
        IN_DOMAIN="\n".join(["    valid = (", *_conjunction(conditions), "    )"]),
    )
    text = completed(draft, {f".{helpers}.{name}": text for name, text in helper_sources().items()})
    text = text.replace('"""\n\n\n\n', '"""\n\n\n')  # Where a function has no body.
    return header(MARK, declaration=repr(family), command=command) + text


def _tuple(items: list[str]) -> str:
    return f"({', '.join(items)}{',' * (len(items) == 1)})"


def _conjunction(conditions: list[str]) -> list[str]:
    return [f"        {'and ' * bool(k)}{condition}" for k, condition in enumerate(conditions)]


def _identifiers(parameters: tuple[Symbol, ...]) -> dict[Symbol, str]:
    """Each parameter's own name, with _ added where the module uses that name already."""
    template = (TEMPLATES / "family.py.in").read_text(encoding="utf-8")
    taken = _CALLED | set(re.findall(r"\w+", re.sub(r'(?s)""".*?"""|#[^\n]*', "", template)))
    names = {}
    for parameter in parameters:
        name = parameter.name
        while name in taken or _INTERMEDIATE.fullmatch(name):
            name += "_"
        taken.add(name)
        names[parameter] = name
    return names


def _operator_text(steps: int) -> str:
    return " + ".join([*(f"c{j} y" + "'" * j for j in range(steps)), "y" + "'" * steps])
