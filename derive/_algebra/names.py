"""What a parameter may be called, and how Python and LaTeX spell its name."""

from __future__ import annotations

import unicodedata

_LETTERS = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "varsigma sigma tau upsilon phi chi psi omega"
)
_SMALL = {chr(ord("α") + k): name for k, name in enumerate(_LETTERS.split())}
GREEK = _SMALL | {
    letter.upper(): name.capitalize() for letter, name in _SMALL.items() if name != "varsigma"
}
"""The name of each Greek letter."""


def as_python_reads(name: str) -> str:
    """Python folds variants of a letter in identifiers, such as the micro sign into mu."""
    return unicodedata.normalize("NFKC", name)


def spelled_out(name: str) -> str:
    """The name in ASCII if its other letters are Greek: τ_1 is tau_1."""
    return "".join(GREEK.get(letter, letter) for letter in as_python_reads(name))
