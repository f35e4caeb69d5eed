"""A stack of images, as a measurement at each pixel."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..._numerics import checks
from ..._numerics.arrays import Floats
from .measurement import Measurement
from .scan import Scan
from .trace import Trace


def pixel_measurements(
    images: NDArray[Any], f: ArrayLike | None, t: ArrayLike | None
) -> Callable[[NDArray[Any]], Measurement]:
    """Check the images, and give what turns one pixel's values into a measurement. It pickles."""
    kind: Callable[[Floats, NDArray[Any]], Measurement]
    if f is not None and t is None:
        kind, axis, dtypes = _scan, checks.positive_array("f", f), "c"
    elif t is not None and f is None:
        kind, axis, dtypes = Trace, checks.real_array("t", np.asarray(t)), "iuf"
    else:
        raise TypeError("give exactly one of f and t")
    if images.dtype.kind not in dtypes:
        raise TypeError(f"images must be complex against f and real against t, got {images.dtype}")
    if images.ndim < 2 or images.shape[:1] != axis.shape:
        raise ValueError(
            f"images must hold an image for each of {axis.size} points, got {images.shape}"
        )
    return partial(kind, axis)


def _scan(f: Floats, values: NDArray[Any]) -> Scan:
    return Scan(f, abs(values), np.angle(values))
