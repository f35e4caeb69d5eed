"""Write to a console that lacks some characters, as Windows' code pages lack Greek."""

from __future__ import annotations

import codecs
import io
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

_HANDLER = "profidt.spell"
_SIGNS = {"√": "sqrt", "∫": "integral ", "∞": "inf", "−": "-", "′": "'", "≤": "<=", "≥": ">="}


@contextmanager
def spelling_out() -> Iterator[None]:
    """Within this, standard output and error write xi for a ξ that they cannot encode."""
    codecs.register_error(_HANDLER, _replacement)
    with ExitStack() as restore:
        for stream in (sys.stdout, sys.stderr):
            if (
                isinstance(stream, io.TextIOWrapper)
                and codecs.lookup(stream.encoding).name != "utf-8"
            ):
                restore.callback(stream.reconfigure, errors=stream.errors)
                stream.reconfigure(errors=_HANDLER)
        yield


def _replacement(problem: UnicodeError) -> tuple[str, int]:
    if not isinstance(problem, UnicodeEncodeError):
        raise problem
    return "".join(map(_spelled, problem.object[problem.start : problem.end])), problem.end


def _spelled(character: str) -> str:
    """A Greek letter by its name, a sign in ASCII, and anything else by its escape."""
    match unicodedata.name(character, "").replace("LAMDA", "LAMBDA").split():
        case ["GREEK", "SMALL", "LETTER", name]:
            return name.lower()
        case ["GREEK", "CAPITAL", "LETTER", name]:
            return name.capitalize()
    return _SIGNS.get(character) or character.encode("ascii", "backslashreplace").decode()
