"""Hold adaptive choices still while derivatives are taken by differences.

A mesh that changes between two nearby models would put its own error into their difference.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any


class Choices:
    """What one evaluation chose, in order, for later ones to repeat."""

    def __init__(self) -> None:
        self.made: list[tuple[str, Any]] = []
        self.replay: Iterator[tuple[str, Any]] | None = None

    @contextmanager
    def applied(self, replay: bool) -> Iterator[None]:
        self.replay = iter(self.made) if replay else None
        token = _active.set(self)
        try:
            yield
        finally:
            _active.reset(token)


_active: ContextVar[Choices | None] = ContextVar("choices", default=None)


def recalled(kind: str) -> Any:
    """The next recorded choice, or None if it is to be made afresh."""
    choices = _active.get()
    if choices is None or choices.replay is None:
        return None
    recorded, choice = next(choices.replay, (kind, None))
    return choice if recorded == kind else None


def record(kind: str, choice: Any) -> bool:
    """Keep the choice if choices are being recorded, and say whether they are."""
    if (choices := _active.get()) is None or choices.replay is not None:
        return False
    choices.made.append((kind, choice))
    return True


@contextmanager
def unrecorded() -> Iterator[None]:
    """For trials that a replay will not repeat."""
    token = _active.set(None)
    try:
        yield
    finally:
        _active.reset(token)
