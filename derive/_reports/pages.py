"""The manual's page for each family, with a picture of its shapes.

The picture is plain SVG from mpmath's arithmetic, because a plotting library's output changes with
its version, and then could not be checked for staleness.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import sympy

from .._algebra.family import Family
from .._algebra.symbols import xi
from .._loading import MARK

_COMMENT = f"<!-- {MARK} -->\n"
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7")
_POSITIVE, _REAL = (0.25, 0.4, 0.6, 1, 2), (-2, -1, -0.5, 0.3, 0.8, 1.5)
_REAR, _TOP, _SAMPLES = 3, 5, 60  # b1/b0, the top of the axis, and points a curve
Curve = list[float]


class Page(NamedTuple):
    family: Family
    formulas: str
    B: sympy.Expr
    D: sympy.Expr
    W: sympy.Expr


def pages(derivations: Sequence[Page], folder: Path) -> dict[Path, str]:
    rows = "".join(
        f"| [{d.family.name}]({d.family.name}.md) | `{d.family.potential}` | "
        f"{', '.join(f'`{u}`' for u in d.family.steps)} |\n"
        for d in derivations
    )
    table = f"| Family | Starting potential | Darboux steps |\n| --- | --- | --- |\n{rows}"
    texts = {folder / "README.md": f"{_COMMENT}# Families\n\n{table}"}
    for d in derivations:
        name = d.family.name
        texts[folder / f"{name}.svg"] = _COMMENT + _picture(d)
        texts[folder / f"{name}.md"] = (
            f"{_COMMENT}# The {name} family\n\n![Effusivity profiles of the {name} family]"
            f"({name}.svg)\n\nThe symbols are explained in [Theory](../theory.md).\n\n"
            f"{d.formulas}\n"
        )
    return texts


def _shapes(d: Page) -> Iterator[tuple[str, Curve, Curve]]:
    """Sets of parameters that suit the axes, each with b/b0 in the T and the flux form."""
    parameters, draw = d.family.parameters, random.Random(0)
    evaluate = sympy.lambdify([xi, *parameters], [d.B, d.D, d.W], "mpmath")
    drawn: list[Curve] = []
    for _ in range(60 if parameters else 1):
        choices = (_POSITIVE if x.is_positive else _REAL for x in parameters)
        values = [options[int(draw.random() * len(options))] for options in choices]
        try:
            at = ([xi_k / _SAMPLES, *values] for xi_k in range(_SAMPLES + 1))
            B, D, W = zip(*(map(float, evaluate(*point)) for point in at), strict=True)
            T, flux = (_profile(B, D, power) for power in (2, -2))
        except (ZeroDivisionError, TypeError, OverflowError):  # No real profile.
            continue
        distinct = all(max(abs(a - b) for a, b in zip(T, c, strict=False)) > 0.25 for c in drawn)
        if min(W) * max(W) > 0 and all(0 < b < _TOP for b in T + flux) and distinct:
            drawn.append(T)
            yield ", ".join(f"{x} = {v}" for x, v in zip(parameters, values, strict=True)), T, flux


def _profile(B: Sequence[float], D: Sequence[float], power: int) -> Curve:
    rear, det = _REAR ** (1 / power), B[0] * D[-1] - B[-1] * D[0]
    first, second = (D[-1] - rear * D[0]) / det, (rear * B[0] - B[-1]) / det
    s = (first * b + second * d for b, d in zip(B, D, strict=True))
    return [value**power if value > 0 else -1.0 for value in s]


def _picture(d: Page) -> str:
    def text(x: float, y: float, words: object, extra: str = 'text-anchor="middle"') -> str:
        return f'<text x="{x:g}" y="{y:g}" {extra}>{words}</text>'

    def line(curve: Curve, style: str) -> str:
        points = (f"{60 + 6 * k},{270 - 50 * b:.1f}" for k, b in enumerate(curve))
        return f'<polyline fill="none" stroke-width="2" {style} points="{" ".join(points)}"/>'

    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" width="680" height="320" '
        'font-family="sans-serif" font-size="13">',
        '<rect width="680" height="320" fill="white"/>',
        '<rect x="60" y="20" width="360" height="250" fill="none" stroke="black"/>',
        *(text(48, 274 - 50 * b, b) for b in range(_TOP + 1)),
        *(text(60 + 90 * k, 288, f"{k / 4:g}") for k in range(5)),
        text(240, 310, "ξ, in a layer with xi = 1"),
        text(22, 150, "b/b0"),
        text(435, 34, "solid: T form; dashed: flux form", ""),
    ]
    for k, (colour, (label, T, flux)) in enumerate(zip(_COLOURS, _shapes(d), strict=False)):
        stroke = f'stroke="{colour}"'
        parts += [line(T, stroke), line(flux, f'{stroke} stroke-dasharray="5 4"')]
        parts.append(text(435, 60 + 22 * k, label, f'fill="{colour}"'))
    return "\n".join([*parts, "</svg>\n"])
