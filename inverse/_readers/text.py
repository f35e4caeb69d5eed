"""The text of a file, in whichever encoding it was saved."""

from __future__ import annotations

import codecs
from pathlib import Path

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PROBED_BYTES = 2000


def contents(path: Path, limit: int) -> bytes:
    """The file's bytes. No more than the limit is ever read."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as problem:
        raise ValueError(f"cannot read {path}: {problem.strerror}") from None
    if len(data) > limit:
        raise ValueError(f"{path} is larger than the limit of {limit / 1e6:g} MB")
    return data


def decoded(path: Path, limit: int, encoding: str | None = None) -> str:
    """The text of a file of at most ``limit`` bytes, without a byte order mark or padding."""
    data = contents(path, limit)
    for candidate in [encoding] if encoding else _encodings(data):
        try:
            text = data.decode(candidate)
        except UnicodeError:
            continue
        except LookupError:
            raise ValueError(
                f"encoding must be a name such as 'cp1251', got {encoding!r}"
            ) from None
        if "\0" not in (text := text.lstrip("\ufeff").rstrip("\0\x1a")):
            return text
    raise ValueError(f"{path} is not a text file{f' in {encoding}' if encoding else ''}")


def _encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    # In UTF-16 every other byte of Latin text is zero. Half as many are evidence enough.
    start = data[:_PROBED_BYTES]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4:
        return ["utf-16-le" if odd > even else "utf-16-be"]
    # Digits are the same in every code page, so a wrong guess can only garble a name.
    return ["utf-8", "cp1252", "latin-1"]
