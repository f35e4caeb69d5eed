"""Bring generated files up to date, or show how they differ."""

from __future__ import annotations

import difflib
import os
import uuid
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from .._loading import is_generated
from .sealing import differs_by_sympy_alone


@dataclass(frozen=True)
class Plan:
    """What some files should hold, and which should be gone."""

    texts: Mapping[Path, str]
    orphans: tuple[Path, ...] = ()
    owned: bool = False
    """Whether these paths are for generated files only, so that even a headless one is replaced."""

    @property
    def stale(self) -> list[Path]:
        """The files that are missing, or differ from their text by more than SymPy's version."""
        return [path for path, text in self.texts.items() if not _is_current(_read(path), text)]

    def diff(self) -> str:
        """A unified diff from the files to the plan; empty if they agree."""
        wanted = {path: self.texts[path] for path in self.stale} | dict.fromkeys(self.orphans, "")
        lines = []
        for path, text in wanted.items():
            name = os.path.relpath(path)
            old, new = _read(path).splitlines(keepends=True), text.splitlines(keepends=True)
            lines += [
                f"{name}: {_state(path, text)}\n",
                *difflib.unified_diff(old, new, name, "regenerated"),
            ]
        return "".join(lines)

    def apply(self) -> list[Path]:
        """Write what is stale and remove the orphans. Nothing changes until all is staged."""
        stale = self.stale
        for path in (*stale, *self.orphans):
            if not self.owned and path.exists() and not is_generated(path):
                raise ValueError(f"{os.path.relpath(path)} is not a generated file; move it away")
        # A draft beside each file takes its place in one step, so no reader sees half a file.
        staged = {path: path.with_name(f".{uuid.uuid4().hex[:16]}") for path in stale}
        try:
            for path, draft in staged.items():
                path.parent.mkdir(parents=True, exist_ok=True)
                draft.write_bytes(self.texts[path].encode())
            for path, draft in staged.items():
                draft.replace(path)
        finally:
            for draft in staged.values():
                if draft.exists():
                    draft.unlink()
        for path in self.orphans:
            path.unlink()
        return [*stale, *self.orphans]


def _is_current(stored: str, fresh: str) -> bool:
    return stored == fresh or differs_by_sympy_alone(stored, fresh)


def _state(path: Path, wanted: str) -> str:
    if not wanted:
        return "orphaned"
    return "stale or edited" if path.exists() else "missing"


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""
