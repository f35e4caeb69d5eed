"""Write results: whole or not at all, and never over an input."""

from __future__ import annotations

import uuid
from collections.abc import Iterable, Mapping
from itertools import combinations
from pathlib import Path


def check(outputs: Iterable[Path | None], inputs: Iterable[Path]) -> None:
    """Refuse outputs that cannot be written, or that would replace an input or each other."""
    paths = [path for path in outputs if path is not None]
    for path in paths:
        if not path.parent.is_dir():
            raise ValueError(f"cannot write {path}: its folder does not exist")
        if any(_same(path, other) for other in inputs):
            raise ValueError(f"{path} is an input, and is never overwritten; name another file")
    for first, second in combinations(paths, 2):
        if _same(first, second):
            raise ValueError(f"two outputs are both named {first}")


def _same(first: Path, second: Path) -> bool:
    if first.exists() and second.exists():
        return first.samefile(second)
    return first.resolve() == second.resolve()


def write(files: Mapping[Path, bytes]) -> None:
    """Nothing is replaced until every file is staged."""
    staged = {}
    try:
        for path, data in files.items():
            if path.exists() and not path.is_file():  # A pipe or a device cannot be replaced.
                path.write_bytes(data)
                continue
            target = path.resolve()
            staged[target] = target.with_name(f".{uuid.uuid4().hex}.tmp")
            staged[target].write_bytes(data)
        for path, draft in staged.items():
            draft.replace(path)
    except OSError as problem:
        raise ValueError(f"cannot write {path}: {problem.strerror}") from None
    finally:
        for draft in staged.values():
            draft.unlink(missing_ok=True)
