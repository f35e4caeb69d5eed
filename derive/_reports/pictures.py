"""A picture of a few of a family's effusivity profiles.

It is plain SVG from mpmath's arithmetic, because a plotting library's output changes with its
version, and then could not be checked for staleness.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy
from sympy import Expr, Symbol

from .._algebra.symbols import xi

Curve = list[float]
"""b/b0 at even steps of ξ from 0 to 1."""

_CONTRAST = 3
"""b1/b0 of every curve."""
_HIGHEST = 5
"""The top of the axis of b/b0."""
_INTERVALS = 60
_POSITIVE, _REAL = (0.25, 0.4, 0.6, 1, 2), (-2, -1, -0.5, 0.3, 0.8, 1.5)
"""The values that a parameter of each kind is drawn from."""
_DRAWS = 60
_APART = 0.25
"""How far a curve must stray from each earlier one, somewhere, to be worth drawing."""

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7")
# In pixels: the whole picture, and the frame of the axes.
_WIDTH, _HEIGHT = 680, 320
_LEFT, _RIGHT, _TOP, _BOTTOM = 60, 420, 20, 270


class Profiles(NamedTuple):
    """The two solutions of which s is a combination, and the denominator that they share."""

    B: Expr
    D: Expr
    W: Expr


def picture(profiles: Profiles, parameters: Sequence[Symbol]) -> str:
    """The SVG text, with a colour for each set of parameters, in both forms."""
    size, legend = f'width="{_WIDTH}" height="{_HEIGHT}"', _RIGHT + 15
    frame = f'x="{_LEFT}" y="{_TOP}" width="{_RIGHT - _LEFT}" height="{_BOTTOM - _TOP}"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">',
        f'<rect {size} fill="white"/>',
        f'<rect {frame} fill="none" stroke="black"/>',
        *(_text(_LEFT - 12, _y(b) + 4, b) for b in range(_HIGHEST + 1)),
        *(_text(_x(at), _BOTTOM + 18, f"{at:g}") for at in (0, 0.25, 0.5, 0.75, 1)),
        _text(_x(0.5), _BOTTOM + 40, "ξ, in a layer with xi = 1"),
        _text(_LEFT - 38, _y(_HIGHEST / 2) + 5, "b/b0"),
        _text(legend, _TOP + 14, "solid: T form; dashed: flux form", ""),
    ]
    shapes = _shapes(profiles, parameters)
    for k, (colour, (label, T, flux)) in enumerate(zip(_COLOURS, shapes, strict=False)):
        stroke = f'stroke="{colour}"'
        parts += [_line(T, stroke), _line(flux, f'{stroke} stroke-dasharray="5 4"')]
        parts.append(_text(legend, _TOP + 40 + 22 * k, label, f'fill="{colour}"'))
    return "\n".join([*parts, "</svg>\n"])


def _shapes(profiles: Profiles, parameters: Sequence[Symbol]) -> Iterator[tuple[str, Curve, Curve]]:
    """Sets of parameters that suit the axes, each with its curve in the T and the flux form."""
    evaluate = sympy.lambdify([xi, *parameters], list(profiles), "mpmath")
    draw = random.Random(0)
    drawn: list[Curve] = []
    for _ in range(_DRAWS if parameters else 1):
        choices = [_POSITIVE if x.is_positive else _REAL for x in parameters]
        # Only ``random`` itself is promised to be the same in every version of Python.
        values = [options[int(draw.random() * len(options))] for options in choices]
        try:
            rows = [map(float, evaluate(k / _INTERVALS, *values)) for k in range(_INTERVALS + 1)]
            B, D, W = zip(*rows, strict=True)
            T, flux = _curve(B, D, power=2), _curve(B, D, power=-2)
        except (ZeroDivisionError, TypeError, OverflowError):  # No real profile.
            continue
        has_no_pole = min(W) * max(W) > 0
        fits = all(0 < b < _HIGHEST for b in T + flux)
        if has_no_pole and fits and all(_distance(T, other) > _APART for other in drawn):
            drawn.append(T)
            yield ", ".join(f"{x} = {v}" for x, v in zip(parameters, values, strict=True)), T, flux


def _curve(B: Sequence[float], D: Sequence[float], power: int) -> Curve:
    """s**power, for the combination s of B and D that meets both ends. It is -1 where s <= 0."""
    rear, determinant = _CONTRAST ** (1 / power), B[0] * D[-1] - B[-1] * D[0]
    of_B, of_D = (D[-1] - rear * D[0]) / determinant, (rear * B[0] - B[-1]) / determinant
    s = (of_B * b + of_D * d for b, d in zip(B, D, strict=True))
    return [value**power if value > 0 else -1.0 for value in s]


def _distance(first: Curve, second: Curve) -> float:
    return max(abs(a - b) for a, b in zip(first, second, strict=True))


def _x(at: float) -> float:
    return _LEFT + (_RIGHT - _LEFT) * at


def _y(b: float) -> float:
    return _BOTTOM - (_BOTTOM - _TOP) / _HIGHEST * b


def _text(x: float, y: float, words: object, style: str = 'text-anchor="middle"') -> str:
    return f'<text x="{x:g}" y="{y:g}" {style}>{words}</text>'


def _line(curve: Curve, style: str) -> str:
    points = " ".join(f"{_x(k / _INTERVALS):g},{_y(b):.1f}" for k, b in enumerate(curve))
    return f'<polyline fill="none" stroke-width="2" {style} points="{points}"/>'
