"""The outcome of a proof."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any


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
        What stands in the way of a claim that is not proved.

    Examples
    --------
    >>> from profidt.derive import Family, verify
    >>> verify(Family("linear"))[1]
    Verdict(claim='the steps lead to the potential V', proved=True, reason='')
    """

    claim: str
    proved: bool
    reason: str = ""

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.claim, self.proved, self.reason)


def identity(claim: str, holds: bool) -> Verdict:
    """The verdict on a claim that stands or falls with an identity."""
    return Verdict(claim, holds, "" if holds else "the identity does not hold")
