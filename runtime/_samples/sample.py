"""What every kind of sample answers, so that no caller asks which kind it holds."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .response import Given, Response


class Sample:
    """A body that can be measured.

    For each public method that gives a response, it has a seam method with the same arguments,
    which checks them and solves nothing yet.
    """

    def _periodic_(self, f: ArrayLike, *arguments: Any, **options: Any) -> Response:
        raise NotImplementedError

    def _transient_(self, t: ArrayLike, *arguments: Any, **options: Any) -> Response:
        raise TypeError(f"a {type(self).__name__} has a periodic response only")


def periodic_response(sample: Sample, f: ArrayLike, **options: Any) -> Response:
    """That of ``sample.periodic(f, **options)``."""
    return _response(sample, "periodic", f, options)


def transient_response(sample: Sample, t: ArrayLike, **options: Any) -> Response:
    """That of ``sample.transient(t, **options)``."""
    return _response(sample, "transient", t, options)


def _response(sample: Sample, method: str, axis: ArrayLike, options: dict[str, Any]) -> Response:
    kind: type = type(sample)
    if _is_overridden(kind, method):
        return Response([Given(np.asarray(getattr(sample, method)(axis, **options)))])
    try:
        response: Response = getattr(sample, f"_{method}_")(axis, **options)
    except TypeError as problem:  # Python's message about a wrong keyword names the seam method.
        raise TypeError(str(problem).replace(f"._{method}_(", f".{method}(")) from None
    return response


@cache
def _is_overridden(kind: type, method: str) -> bool:
    """Whether a user's subclass has its own public method, of which the seam then knows nothing."""
    nearest = next(k for k in kind.__mro__ if {method, f"_{method}_"} & k.__dict__.keys())
    return f"_{method}_" not in nearest.__dict__
