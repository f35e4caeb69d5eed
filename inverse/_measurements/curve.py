"""What measurements along one axis have in common: checked, sorted columns."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ..._numerics import checks
from ..._numerics.arrays import Floats
from ..._numerics.values import Value
from .measurement import Measurement


class Curve(Measurement, Value):
    """A base for frozen dataclasses whose fields are columns of one length, the axis first."""

    _columns: dict[str, Floats]

    def _store(self, **given: Floats | None) -> None:
        """Keep the columns read-only, in the order of the axis. An error may be one number."""
        arrays = {name: values for name, values in given.items() if values is not None}
        axis_name, axis = next(iter(arrays.items()))
        if axis.ndim != 1 or not len(axis):
            raise ValueError(
                f"{axis_name} must be a list of at least one value, got shape {axis.shape}"
            )
        for name, values in arrays.items():
            if name.endswith("error") and not values.ndim:
                arrays[name] = np.full(axis.shape, values)
            elif values.shape != axis.shape:
                raise ValueError(
                    f"{name} has shape {values.shape}, but {axis_name} has {axis.shape}"
                )
        # The other columns break ties, so that the order of a file's rows changes no result.
        order = np.lexsort(list(arrays.values())[::-1])
        columns = {name: values[order] for name, values in arrays.items()}
        for values in columns.values():
            values.flags.writeable = False
        self._assign(**columns, _columns=columns)

    def between(self, low: float = -math.inf, high: float = math.inf) -> Self:
        """Keep a part of the curve.

        Parameters
        ----------
        low, high : float
            The ends, which are included: in Hz for a scan, and in s for a trace.

        Returns
        -------
        Scan or Trace
            A curve of the same kind.

        Examples
        --------
        >>> from profidt import inverse
        >>> inverse.Trace([0, 1, 2, 3], [0.0, 0.4, 0.9, 1.0]).between(1, 2.5)
        <Trace of 2 points, t from 1 to 2>
        """
        axis = self._axis_().values
        kept = (axis >= checks.number("low", low)) & (axis <= checks.number("high", high))
        if not kept.any():
            raise ValueError(f"{self!r} has no point between {low:g} and {high:g}")
        dataclass: Any = self
        part: Self = replace(dataclass, **{n: values[kept] for n, values in self._columns.items()})
        return part

    def __repr__(self) -> str:
        name, axis = next(iter(self._columns.items()))
        span = f"{name} from {axis[0]:g} to {axis[-1]:g}"
        return f"<{type(self).__name__} of {len(axis)} points, {span}>"


def positive_or_none(name: str, given: ArrayLike | None) -> Floats | None:
    return None if given is None else checks.positive_array(name, given)
