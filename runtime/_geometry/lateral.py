"""The seam of lateral shapes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from numpy.typing import NDArray

from .._numerics.arrays import Complexes, Floats
from .._profiles import Diffusivities


class Rule(NamedTuple):
    """Wavenumbers and weights: a value that is made once, and can be reused.

    Those of a batch of shapes have an axis for its members first.
    """

    squares: Floats | None
    """The squared wavenumbers, in 1/m², or a rod's squared orders. None is a plane wave."""
    weights: NDArray[Any] | None = None
    """A row for each wavenumber, and a column for each result, such as a rod's angles."""
    doubts: Floats | None = None
    """Columns of weights whose sums estimate the rule's error over its tolerance. The rule stands
    if none of those sums exceeds the result. None needs no such check."""
    choice: Any = None
    """What the shape needs to make the same rule again."""


class Lateral:
    """How the source and the reading are spread along the surface.

    A new shape needs ``_rule_``. If its rule must suit the sample, it needs ``_rules_`` too. Two
    equal shapes have the same rules.
    """

    _shape_: tuple[int, ...] = ()
    """That of its arrays, if it is a batch."""
    _faint_ = 1e-6
    """A response below this share of the largest is held to the tolerance of that share."""

    def _rule_(self, choice: Any) -> Rule:
        """The rule for a choice that this shape, or one like it, has made."""
        raise NotImplementedError

    def _rules_(self, p: Complexes, diffusivities: Diffusivities) -> Iterator[Rule]:
        """Ever finer rules for a sample, whose diffusivities are those of ``Part``.

        The first that stands is used. A shape that runs out of them raises the reason.
        """
        yield self._rule_(None)

    def _parameters_(self) -> dict[str, float]:
        """Under the names that ``Stack.jacobian`` gives them. Any of them needs ``_nudged_``."""
        return {}

    def _nudged_(self, name: str, share: float) -> tuple[float, Lateral]:
        """A parameter that has moved by about a small share, and the shape that has that value."""
        raise NotImplementedError

    def _wavenumber_(self) -> float:
        """About the largest that matters, in 1/m. Slices start out fine enough for it."""
        return 0.0


class _Uniform(Lateral):
    """The whole surface alike, so that heat flows straight in."""

    def _rule_(self, choice: Any) -> Rule:
        return _PLANE_WAVE


_PLANE_WAVE = Rule(None)
UNIFORM = _Uniform()
