"""Arithmetic in a sample file. The text is parsed and walked, and never run as code."""

from __future__ import annotations

import ast
import math
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from ..._numerics.checks import listing

MAX_LENGTH = 1000
CONSTANTS = {"pi": math.pi}


def _special(name: str) -> Callable[[Any], Any]:
    def function(x: Any) -> Any:
        import scipy.special  # noqa: PLC0415 (slow to import)

        return getattr(scipy.special, name)(x)

    return function


_UNARY = ("sqrt", "exp", "log", "log10", "sin", "cos", "tan", "sinh", "cosh", "tanh", "abs", "atan")
FUNCTIONS: dict[str, Callable[..., Any]] = {name: getattr(np, name) for name in _UNARY}
FUNCTIONS |= {
    "erf": _special("erf"),
    "erfc": _special("erfc"),
    "step": lambda x: np.heaviside(x, 1),
    "min": np.minimum,
    "max": np.maximum,
}
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
}


@lru_cache(maxsize=256)
def _parsed(text: str) -> ast.expr:
    if len(text) > MAX_LENGTH:
        raise ValueError(f"a formula may have at most {MAX_LENGTH} characters, got {len(text)}")
    try:
        return ast.parse(" ".join(text.replace("^", "**").split()), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise ValueError(f"{text!r} is neither a number with a unit nor a formula") from None


def variables(text: str) -> set[str]:
    """The names that the formula needs values for."""
    names = {node.id for node in ast.walk(_parsed(text)) if isinstance(node, ast.Name)}
    return names - FUNCTIONS.keys() - CONSTANTS.keys()


def evaluate(text: str, values: Mapping[str, Any]) -> Any:
    """The formula's value, in floating point. The caller checks that it is finite."""
    try:
        with np.errstate(all="ignore"):
            return _value(_parsed(text), {**CONSTANTS, **values})
    except (RecursionError, OverflowError):
        raise ValueError(f"the formula {text[:40]!r}… is too large") from None


def _value(node: ast.expr, values: Mapping[str, Any]) -> Any:
    """Only the kinds of node that are listed here have a value, so nothing else can run."""
    match node:
        case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
            return float(number)
        case ast.Name(id=name):
            if name not in values:
                raise ValueError(f"a name in this formula must be one of {listing(name, values)}")
            return values[name]
        case ast.UnaryOp(op=op, operand=operand) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_value(operand, values))
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_value(left, values), _value(right, values))
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
            if name not in FUNCTIONS:
                raise ValueError(f"a function must be one of {listing(name, FUNCTIONS)}")
            wanted = 2 if name in ("min", "max") else 1
            if len(arguments) != wanted:
                raise ValueError(f"{name} takes {wanted} argument(s), got {len(arguments)}")
            return FUNCTIONS[name](*(_value(argument, values) for argument in arguments))
    raise ValueError(
        f"a formula allows only numbers, names, + - * / ^ and functions, got {ast.unparse(node)!r}"
    )
