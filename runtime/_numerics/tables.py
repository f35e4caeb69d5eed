"""Tables of a value against a position or a time."""

from __future__ import annotations

import numpy as np

from .arrays import Floats


def in_order(x: Floats, values: Floats) -> tuple[Floats, Floats]:
    """By rising x. The sides of a jump keep their order, which a falling table has reversed."""
    if (np.diff(x) <= 0).all():
        x, values = x[::-1], values[::-1]
    order = np.argsort(x, kind="stable")
    return x[order], values[order]
