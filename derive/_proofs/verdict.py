"""The outcome of a proof."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from sympy import Expr


@dataclass(frozen=True)
class Verdict:
    """A claim, and whether it is proved.

    Parameters
    ----------
    claim : str
        What is claimed, in words.
    proved : bool
        Whether the claim holds exactly.
    reason : str
        What stands in the way of a claim that is not proved. For a typed formula it starts with
        "wrong" or with "undecided".
    residual : sympy.Expr, optional
        What is left of a typed formula that is not proved, where a right one leaves zero.
    refuted : bool
        Whether a typed formula is shown to be wrong. One that is neither proved nor refuted could
        not be decided.

    Examples
    --------
    >>> from profidt.derive import Family, verify
    >>> verify(Family("linear"))[1]
    Verdict(claim='the steps lead to the potential V', proved=True, reason='')
    """

    claim: str
    proved: bool
    reason: str = ""
    residual: Expr | None = field(default=None, repr=False)
    refuted: bool = field(default=False, repr=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.claim, self.proved, self.reason, self.residual, self.refuted)


def identity(claim: str, holds: bool) -> Verdict:
    """The verdict on a claim that stands or falls with an identity."""
    return Verdict(claim, holds, "" if holds else "the identity does not hold")
