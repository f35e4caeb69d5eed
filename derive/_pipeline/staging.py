"""Certify new modules in a staging folder, before they replace anything."""

from __future__ import annotations

import contextlib
import os
import shutil
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from .._proofs._numerical.certifying import Subject, certify
from .folder import Plan

_CACHE_FILES = ("*.nbc", "*.nbi")
"""numba's compiled code, and then the indexes that point to it."""


class CertificationError(ValueError):
    """New kernels do not give the derivation's numbers."""


@dataclass(frozen=True, kw_only=True)
class CertifiedPlan(Plan):
    """A plan that is applied only if each module that it changes is certified."""

    folder: Path
    """Of the modules. Its subfolders hold the code that they share."""
    subjects: Mapping[Path, Subject]
    """Each module, by its path among the texts."""
    progress: Callable[[str], None]

    def apply(self) -> list[Path]:
        stale = self.stale
        shared = any(self.folder in path.parent.parents for path in (*stale, *self.orphans))
        changed = [subject for path, subject in self.subjects.items() if shared or path in stale]
        if not changed:
            return super().apply()
        with tempfile.TemporaryDirectory() as temporary:
            stage = Path(temporary)
            drafts = self._drafts(stage, stale)
            require_certificates(
                [subject._replace(path=stage / subject.path.name) for subject in changed],
                self.progress,
            )
            written = super().apply()
            # The cache only saves time, so trouble with it is no failure.
            with contextlib.suppress(OSError):
                self._keep_cache(stage, {path: drafts[path] for path in written if path in drafts})
        return written

    def _drafts(self, stage: Path, stale: list[Path]) -> dict[Path, Path]:
        """Copy the folder's files to the stage, as they will be."""
        inside = [path for path in self.texts if self.folder in path.parents]
        drafts = {path: stage / path.relative_to(self.folder) for path in inside}
        for path, draft in drafts.items():
            draft.parent.mkdir(parents=True, exist_ok=True)
            if path in stale:
                draft.write_bytes(self.texts[path].encode())
            else:
                shutil.copy2(path, draft)
        return drafts

    def _keep_cache(self, stage: Path, drafts: Mapping[Path, Path]) -> None:
        """Hand over what was compiled. numba trusts it if each source has its draft's time."""
        for path, draft in drafts.items():
            os.utime(path, ns=(draft.stat().st_atime_ns, draft.stat().st_mtime_ns))
        for pattern in _CACHE_FILES:
            for compiled in stage.rglob(pattern):
                kept = self.folder / compiled.relative_to(stage)
                kept.parent.mkdir(exist_ok=True)
                shutil.copyfile(compiled, kept)


def require_certificates(subjects: Sequence[Subject], progress: Callable[[str], None]) -> None:
    """Raise at the first module that fails."""
    progress(f"compiling and certifying {', '.join(x.path.stem for x in subjects)}")
    for certificate in certify(subjects):
        if not certificate.passed:
            raise CertificationError(f"{certificate}\nNo file was changed.")
        progress(f"{certificate.name}: certified to {certificate.error:.0e}")
