"""A stack of images, as a measurement at each pixel."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..._numerics import checks
from ..._numerics.arrays import Floats
from .channels import Amplitude, Channel, Phase, Signal
from .measurement import Measurement
from .scan import Scan
from .trace import Trace

# Values that are read at once. Frames are often stored one by one, and each read visits them all.
_STRIP = 4_000_000


class Recording(ABC):
    """What each pixel recorded. A curve is one pixel's values, in the order of the frames."""

    def __init__(self, axis: Floats) -> None:
        self.axis = axis

    @abstractmethod
    def measurement(self, curve: NDArray[Any]) -> Measurement:
        """Of one pixel. It refuses a curve that is not sound."""

    @abstractmethod
    def sound(self, curves: NDArray[Any]) -> NDArray[np.bool_]:
        """Which rows can be fitted."""

    @abstractmethod
    def channels(self, curves: NDArray[Any]) -> list[Channel]:
        """Those of ``measurement``, with a row of observed values for each pixel."""

    def _in_order(self, curves: NDArray[Any], dtype: type) -> NDArray[Any]:
        """As a measurement keeps its points."""
        if (np.diff(self.axis) < 0).any():
            curves = curves[:, np.argsort(self.axis, kind="stable")]
        return np.ascontiguousarray(curves, dtype)


class _Scans(Recording):
    def measurement(self, curve: NDArray[Any]) -> Scan:
        curve = curve.astype(complex)
        return Scan(self.axis, abs(curve), np.angle(curve))

    def sound(self, curves: NDArray[Any]) -> NDArray[np.bool_]:
        return np.asarray((np.isfinite(curves) & (curves != 0)).all(axis=1))

    def channels(self, curves: NDArray[Any]) -> list[Channel]:
        values = self._in_order(curves, complex)
        return [Amplitude("amplitude", abs(values)), Phase("phase", np.angle(values))]


class _Traces(Recording):
    def measurement(self, curve: NDArray[Any]) -> Trace:
        return Trace(self.axis, curve)

    def sound(self, curves: NDArray[Any]) -> NDArray[np.bool_]:
        return np.asarray(np.isfinite(curves).all(axis=1))

    def channels(self, curves: NDArray[Any]) -> list[Channel]:
        return [Signal("signal", self._in_order(curves, float))]


class Images:
    """Checked frames. An array that lives elsewhere, on a disk or in Dask, is read in strips."""

    def __init__(self, images: ArrayLike, f: ArrayLike | None, t: ArrayLike | None) -> None:
        stored = isinstance(getattr(images, "dtype", None), np.dtype)
        sliceable = stored and all(hasattr(images, name) for name in ("chunks", "shape"))
        frames = cast(Any, images if sliceable else np.asarray(images))
        self._frames = frames
        self.recording: Recording
        if f is not None and t is None:
            self.recording, kinds = _Scans(checks.positive_array("f", f)), "c"
        elif t is not None and f is None:
            self.recording, kinds = _Traces(checks.real_array("t", np.asarray(t))), "iuf"
        else:
            raise TypeError("give exactly one of f and t")
        dtype, shape, axis = frames.dtype, tuple(frames.shape), self.recording.axis
        if dtype.kind not in kinds:
            raise TypeError(f"images must be complex against f and real against t, got {dtype}")
        if len(shape) < 2 or shape[:1] != axis.shape:
            raise ValueError(
                f"images must hold an image for each of {axis.size} points, got {shape}"
            )
        self.shape: tuple[int, ...] = shape[1:]
        """Of one image."""
        self.size = math.prod(self.shape)

    def chunks(self, most_pixels: int) -> Iterator[tuple[int, NDArray[Any]]]:
        """The flat index of each chunk's first pixel, and its curves."""
        if not self.size:
            return
        frames, width = len(self.recording.axis), self.size // self.shape[0]
        height = max(1, _STRIP // max(1, frames * width))
        for top in range(0, self.shape[0], height):
            strip = np.asarray(self._frames[:, top : top + height])
            curves = strip.reshape(frames, strip[0].size).T
            length = math.ceil(len(curves) / math.ceil(len(curves) / most_pixels))
            for start in range(0, len(curves), length):
                yield top * width + start, curves[start : start + length]
