"""numba's cache on disk, made to survive damage and to fit Windows' limit on a path."""

import contextlib
import hashlib
import pickle
from typing import Any

from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.serialize import dumps


def digest(*texts: bytes) -> str:
    """A short name that changes with any of the texts."""
    return hashlib.sha256(b"\0".join(texts)).hexdigest()[:16]


class _Entries(CompileResultCacheImpl):  # type: ignore[misc]
    """How compiled code is named and stored."""

    def get_filename_base(self, fullname: str, abiflags: str) -> str:
        """A digest of numba's name, which grows with the family's. Windows ends a path at 260."""
        return digest(super().get_filename_base(fullname, abiflags).encode())

    def reduce(self, compiled: object) -> tuple[str, bytes]:
        """With a checksum, as damaged machine code would still load, and then crash or mislead."""
        content = dumps(super().reduce(compiled))
        return digest(content), content

    def rebuild(self, context: object, stored: tuple[str, bytes]) -> Any:
        checksum, content = stored
        if digest(content) != checksum:
            raise ValueError("the cached code is damaged")
        return super().rebuild(context, pickle.loads(content))


class Cache(FunctionCache):  # type: ignore[misc]
    """The cache of one kernel. It only saves time, so no trouble with its files is an error."""

    _impl_class = _Entries

    def load_overload(self, signature: object, context: object) -> Any:
        """The compiled code, or None if it must be compiled again."""
        try:
            return super().load_overload(signature, context)
        except Exception:  # Unpickling a damaged file can raise anything.
            try:
                self.flush()
            except OSError:
                self.disable()
            return None

    def save_overload(self, signature: object, compiled: object) -> None:
        with contextlib.suppress(OSError):  # Such as a full disk.
            super().save_overload(signature, compiled)
