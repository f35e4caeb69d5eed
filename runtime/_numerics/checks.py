"""Checks of arguments at the public boundary. Kernels and private functions trust their input.

Each check takes the argument's name, for its message, and returns the value in its plain type.
"""

from __future__ import annotations

import difflib
import math
import numbers
import reprlib
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .arrays import Complexes, Floats

_T = TypeVar("_T")
_PLAIN_NUMBERS = frozenset({float, int, np.float64})  # They need none of the slow, general tests.

_EXACT_INTEGERS = 2**53

END_ROUNDING = 1e-12
"""The share by which a position may pass an end, as a sum of many thicknesses does by rounding."""


def number(name: str, value: object) -> float:
    """A real number, which may be infinite."""
    if type(value) in _PLAIN_NUMBERS:
        value = float(value)  # type: ignore[arg-type]
    else:
        if isinstance(value, np.ndarray) and value.ndim == 0:
            value = value.item()
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            raise TypeError(f"{name} must be a real number, got {reprlib.repr(value)}")
        value = float(value)
    if math.isnan(value):
        raise ValueError(f"{name} must be a number, got nan")
    return value


def finite(name: str, value: object) -> float:
    """A real number that is not infinite."""
    if type(value) is float and -math.inf < value < math.inf:
        return value
    if math.isinf(checked := number(name, value)):
        raise ValueError(f"{name} must be finite, got {checked}")
    return checked


def positive(name: str, value: object) -> float:
    """A finite number above zero."""
    if type(value) is float and 0.0 < value < math.inf:
        return value
    if not 0.0 < (checked := number(name, value)) < math.inf:
        raise ValueError(f"{name} must be positive and finite, got {checked}")
    return checked


def non_negative(name: str, value: object) -> float:
    """A finite number that is zero or more."""
    if type(value) is float and 0.0 <= value < math.inf:
        return value
    if not 0.0 <= (checked := number(name, value)) < math.inf:
        raise ValueError(f"{name} must be zero or positive, and finite, got {checked}")
    return checked


def within(name: str, value: object, low: float, high: float) -> float:
    """A number from low to high, both included."""
    if not low <= (checked := number(name, value)) <= high:
        raise ValueError(f"{name} must lie between {low:g} and {high:g}, got {checked}")
    return checked


def is_array(value: object) -> bool:
    """Whether it stands for several numbers."""
    kind = type(value)
    return kind is list or (kind is not float and bool(getattr(value, "ndim", 0)))


def each(check: Callable[[str, object], float], name: str, value: Any) -> Any:
    """A number that passes a check of its range, or a new, read-only array of such numbers."""
    if type(value) is int and abs(value) < _EXACT_INTEGERS:
        value = float(value)
    if type(value) is float or not is_array(value):
        return check(name, value)
    array = _array(name, value, "iuf", np.float64, "real", finite=False)
    if not array.size:
        raise ValueError(f"{name} is an empty array")
    for flat in (int(array.argmin()), int(array.argmax())):  # Either finds a NaN first.
        try:
            check(name, array.item(flat))
        except ValueError as problem:
            indexed = name + index_text(array.shape, flat)
            raise ValueError(str(problem).replace(name, indexed, 1)) from None
    array.flags.writeable = False
    return array


def index_text(shape: tuple[int, ...], flat: int) -> str:
    return f"[{', '.join(map(str, np.unravel_index(flat, shape)))}]"


def count(name: str, value: object, least: int = 1) -> int:
    """A whole number."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, got {value!r}")
    if int(value) < least:
        raise ValueError(f"{name} must be at least {least}, got {value}")
    return int(value)


def real_array(name: str, values: ArrayLike) -> Floats:
    """A new array of finite floats."""
    return _array(name, values, "iuf", np.float64, "real")


def complex_array(name: str, values: ArrayLike) -> Complexes:
    """A new array of finite complex numbers."""
    return _array(name, values, "iufc", np.complex128, "real or complex")


def positive_array(name: str, values: ArrayLike, or_zero: bool = False) -> Floats:
    """A new array of finite floats above zero, or from zero on."""
    if type(values) is np.ndarray and values.dtype == float and values.size:
        least, most = values.item(values.argmin()), values.item(values.argmax())
        if least > 0 and most < math.inf:  # The usual case, in the fewest passes. A NaN fails it.
            return values.copy()
    array = real_array(name, values)
    if np.count_nonzero(array < 0 if or_zero else array <= 0):
        raise ValueError(f"{name} must be {'zero or ' * or_zero}positive, got {array.min()}")
    return array


def inside(name: str, values: ArrayLike, end: float, what: str) -> Floats:
    """Positions from 0 to the end, which they may pass by a rounding error."""
    array = real_array(name, values)
    outside = (array < 0) | (array > end * (1 + END_ROUNDING))
    if outside.any():
        raise ValueError(
            f"{name} = {array[outside][0]:g} lies outside {what}, which spans 0 to {end:g}"
        )
    return np.asarray(np.minimum(array, end))


def _array(
    name: str, values: ArrayLike, kinds: str, dtype: type, allowed: str, finite: bool = True
) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except ValueError:
        array = np.asarray(None)
    if array.dtype.kind not in kinds:
        raise TypeError(f"{name} must hold {allowed} numbers, got {reprlib.repr(values)}")
    if array is not values and np.ma.is_masked(values):
        raise ValueError(f"{name} has masked values; remove them first")
    if finite and not all_finite(array):
        raise ValueError(f"{name} must be finite, got {array[~np.isfinite(array)][0]}")
    return array.astype(dtype, order="C")


def all_finite(array: NDArray[Any]) -> bool:
    return bool(np.count_nonzero(np.isfinite(array)) == array.size)  # Quicker than all().


def in_range(values: NDArray[Any]) -> None:
    """Refuse a result that has overflowed, which only absurd arguments can cause."""
    if not all_finite(values):
        raise OverflowError("the response is out of floating-point range; check the units")


def broadcast(**arrays: NDArray[Any]) -> tuple[int, ...]:
    """The shape to which the named arrays broadcast."""
    return broadcast_shapes({name: array.shape for name, array in arrays.items()})


def broadcast_shapes(named: Mapping[str, tuple[int, ...]]) -> tuple[int, ...]:
    if len(distinct := set(named.values())) == 1:
        return distinct.pop()
    try:
        return np.broadcast_shapes(*distinct)
    except ValueError:
        shapes = " and ".join(f"{name} of shape {shape}" for name, shape in named.items() if shape)
        raise ValueError(f"{shapes} do not broadcast; for a grid, use [:, None] on one") from None


def instance(name: str, value: object, kind: type[_T], allowed: str) -> _T:
    """An object of the kind, which ``allowed`` describes for the message."""
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be {allowed}, got {reprlib.repr(value)}")
    return value


def instances(name: str, values: object, kind: type[_T], allowed: str) -> tuple[_T, ...]:
    """A list of objects of the kind, as a tuple."""
    if not isinstance(values, (list, tuple, Iterable)) or isinstance(values, str):
        raise TypeError(f"{name} must be a list, got {reprlib.repr(values)}")
    items = tuple(values)
    for k, item in enumerate(items):
        if not isinstance(item, kind):
            instance(f"{name}[{k}]", item, kind, allowed)
    return items


def one_of(name: str, value: object, allowed: Collection[str]) -> str:
    """One of the allowed names."""
    if not isinstance(value, str) or value not in allowed:
        raise ValueError(f"{name} must be one of {listing(value, allowed)}")
    return value


def listing(value: object, allowed: Collection[str]) -> str:
    """The allowed names, the value, and the nearest name to it."""
    return f"{', '.join(map(repr, allowed))}, got {value!r}{suggestion(value, allowed)}"


def suggestion(value: object, allowed: Iterable[str]) -> str:
    """ "; did you mean …?" if an allowed name is close to the value, or else nothing."""
    by_lower = {name.lower(): name for name in allowed}
    typed = str(value).lower()
    near = difflib.get_close_matches(typed, by_lower)
    near.sort(key=lambda name: sorted(name) != sorted(typed))  # Swapped letters come first.
    return f"; did you mean {by_lower[near[0]]!r}?" if near else ""
