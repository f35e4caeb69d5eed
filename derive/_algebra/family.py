"""The declaration of a family: a constant potential and a list of Darboux steps."""

from __future__ import annotations

import keyword
from dataclasses import dataclass, replace
from typing import Any

import sympy
from sympy import Expr, Symbol

from .names import as_python_reads, spelled_out
from .symbols import xi

MAX_STEPS = 4
"""The formulas grow manyfold with each step, and four with free rates take about a minute."""

# Arguments of a layer, keys of a sample file, the Laplace variable and the profile.
_RESERVED_PARAMETERS = frozenset(
    {"b0", "b1", "family", "form", "slope0", "slope1", "thickness", "type", "self", "cls"}
    | {"conductivity", "heat_capacity", "diffusivity", "in_plane_conductivity", "q"}
    | {"p", "s"}
)


class DeclarationError(ValueError):
    """A family cannot be derived, or proved, as it is declared."""


@dataclass(frozen=True)
class Family:
    """A family of solvable profiles: a constant potential, and Darboux steps from it.

    Every symbol other than ``xi`` is a real shape parameter. Declare it ``positive=True`` and
    layers refuse other values. Its name is a Python identifier of Latin or Greek letters.

    Parameters
    ----------
    name : str
        An ASCII Python identifier, which names the module of its kernels.
    potential : sympy.Expr or float
        The constant V₀ of ψ'' = (V₀ + p)ψ, in 1/s.
    steps : tuple of sympy.Expr
        The solution u of each step, up to four. ``darboux`` adds one.

    Examples
    --------
    >>> from sympy import Symbol, cosh
    >>> from profidt.derive import Family, xi
    >>> width, centre = Symbol("width", positive=True), Symbol("centre", real=True)
    >>> bump = Family("bump", potential=4 / width**2).darboux(cosh((xi - centre) / width))
    >>> bump.parameters
    (width, centre)
    """

    name: str
    potential: Expr = sympy.S.Zero
    steps: tuple[Expr, ...] = ()

    def __post_init__(self) -> None:
        _check_name("family", self.name)
        object.__setattr__(self, "potential", _exact("potential", self.potential))
        object.__setattr__(self, "steps", tuple(_exact("u", u) for u in self.steps))
        if self.potential.has(xi):
            raise DeclarationError(
                f"{self.name}: the starting potential must be constant, got {self.potential}"
            )
        if len(self.steps) > MAX_STEPS:
            raise DeclarationError(
                f"{self.name}: the chain is too deep: {len(self.steps)} steps, "
                f"and at most {MAX_STEPS} are supported"
            )
        named: dict[str, str] = {}
        for name in (parameter.name for parameter in self.parameters):
            _check_parameter(name)
            if (other := named.get(as_python_reads(name))) == name:
                raise DeclarationError(
                    f"{self.name}: two symbols with different assumptions are both named {name!r}"
                )
            if other := other or named.get(spelled_out(name)):
                raise DeclarationError(
                    f"{self.name}: the parameters {other!r} and {name!r} are two spellings of one "
                    "name, which Python or LaTeX would not tell apart"
                )
            named[as_python_reads(name)] = named[spelled_out(name)] = name

    def darboux(self, u: Expr) -> Family:
        """Take one more Darboux step, which turns the potential V into V - 2 (u'/u)'.

        Parameters
        ----------
        u : sympy.Expr
            A solution of the starting equation or of the current one, at any p. It is made of
            polynomials in ``xi``, and of hyperbolic, trigonometric and exponential functions of a
            linear argument.

        Returns
        -------
        Family
            The family with that step added, under the same name.

        Examples
        --------
        >>> from sympy import cosh
        >>> from profidt.derive import Family, xi
        >>> Family("step").darboux(cosh(xi))
        Family("step", potential=0).darboux(cosh(xi))
        """
        return replace(self, steps=(*self.steps, u))

    @property
    def parameters(self) -> tuple[Symbol, ...]:
        """The shape parameters: the positive ones first, each group by name."""
        found = sympy.Tuple(self.potential, *self.steps).free_symbols - {xi}
        return tuple(sorted(found, key=lambda symbol: (not symbol.is_positive, symbol.name)))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.name, self.potential, self.steps)

    def __repr__(self) -> str:
        steps = "".join(f".darboux({u})" for u in self.steps)
        return f'Family("{self.name}", potential={self.potential}){steps}'


def _check_parameter(name: str) -> None:
    if not (name.isidentifier() and spelled_out(name).isascii()):
        raise DeclarationError(
            f"the parameter name {name!r} is not a Python identifier of Latin or Greek letters, "
            "so no layer could take it as a keyword"
        )
    if name == "lambda":
        raise DeclarationError(
            "the parameter name 'lambda' is reserved by Python, so no layer could take it as a "
            "keyword. Write 'λ' or 'lamda', which print the same"
        )
    if (folded := as_python_reads(name)).isascii():  # No name with a Greek letter is reserved.
        _check_name("parameter", folded, _RESERVED_PARAMETERS)


def _check_name(kind: str, name: object, reserved: frozenset[str] = frozenset()) -> None:
    if not (isinstance(name, str) and name.isidentifier() and name.isascii()):
        raise DeclarationError(f"the {kind} name {name!r} is not an ASCII Python identifier")
    if keyword.iskeyword(name) or name.startswith("_") or name in reserved:
        others = ["Python's keywords", "names that start with _", *sorted(reserved)]
        raise DeclarationError(f"the {kind} name {name!r} is reserved, as are {', '.join(others)}")


def _exact(name: str, value: object) -> Expr:
    """The value with its floats as the decimals that were typed, and one symbol for xi."""
    if isinstance(value, bool) or not isinstance(value, Expr | int | float):
        raise TypeError(f"{name} must be a number or a SymPy expression, got {value!r}")
    expr = sympy.sympify(value, strict=True)
    if expr.has(sympy.I, sympy.nan, sympy.oo, -sympy.oo, sympy.zoo):
        raise DeclarationError(f"{name} must be real and finite, got {expr}")
    decimals = {number: sympy.Rational(str(number)) for number in expr.atoms(sympy.Float)}
    variables = {x: xi for x in expr.free_symbols if spelled_out(x.name) == "xi"}
    return expr.xreplace(decimals | variables)
