"""numba's cache on disk, made to survive damage and to fit Windows' limit on a path."""

import contextlib
import hashlib
import os
import pickle
import sys
from typing import Any

from llvmlite.binding import address_of_symbol
from numba.core.caching import CompileResultCacheImpl, FunctionCache, NullCache
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

_NOTICE = "profidt is compiling kernels for this machine, which takes some seconds."
_NOTICE_GIVEN = "PROFIDT_COMPILING_NOTICE_GIVEN"
"""A variable of the environment, so that other kernel folders and child processes see it too."""


def digest(*texts: bytes) -> str:
    """A short name that changes with any of the texts."""
    return hashlib.sha256(b"\0".join(texts)).hexdigest()[:16]


def _announce() -> None:
    """Explain the wait, once, to someone at a terminal."""
    with contextlib.suppress(AttributeError, OSError, ValueError):  # No stderr, or a closed one.
        if _NOTICE_GIVEN not in os.environ and sys.stderr.isatty():
            os.environ[_NOTICE_GIVEN] = "1"
            print(_NOTICE, file=sys.stderr, flush=True)


def _outside_symbols(compiled: Any) -> list[str]:
    """The names of what the machine code uses and does not hold."""
    module = compiled.library._get_module_for_linking()  # noqa: SLF001
    names = [x.name for x in (*module.functions, *module.global_variables) if x.is_declaration]
    return [name for name in names if not name.startswith("llvm.")]


class _Entries(CompileResultCacheImpl):  # type: ignore[misc]
    """How compiled code is named and stored."""

    def get_filename_base(self, fullname: str, abiflags: str) -> str:
        """A digest of numba's name, which grows with the family's. Windows ends a path at 260."""
        return digest(super().get_filename_base(fullname, abiflags).encode())

    def reduce(self, compiled: object) -> tuple[str, bytes]:
        """With a checksum, as damaged machine code would still load, and then crash or mislead."""
        content = dumps((_outside_symbols(compiled), super().reduce(compiled)))
        return digest(content), content

    def rebuild(self, context: Any, stored: tuple[str, bytes]) -> Any:
        checksum, content = stored
        if digest(content) != checksum:
            raise ValueError("the cached code is damaged")
        symbols, code = pickle.loads(content)
        rtsys.initialize(context)
        if not all(map(address_of_symbol, symbols)):
            context.refresh()
        return super().rebuild(context, code)


class Cache(FunctionCache):  # type: ignore[misc]
    """The cache of one kernel. It only saves time, so no trouble with its files is an error."""

    _impl_class = _Entries

    def load_overload(self, signature: object, context: object) -> Any:
        """The compiled code, or None if it must be compiled again.

        numba would first import its whole compiler and SciPy's linear algebra. That takes a third
        of a second, and ``rebuild`` does it only for code that needs something of theirs.
        """
        load: Any = getattr(super(), "_load_overload", super().load_overload)
        try:
            compiled = load(signature, context)
        except Exception:  # Unpickling a damaged file can raise anything.
            compiled = None
            try:
                self.flush()
            except OSError:
                self.disable()
        if compiled is None:
            _announce()
        return compiled

    def save_overload(self, signature: object, compiled: object) -> None:
        with contextlib.suppress(OSError):  # Such as a full disk.
            super().save_overload(signature, compiled)


class NoCache(NullCache):  # type: ignore[misc]
    """Stands in where no folder for the cache is writable."""

    def load_overload(self, signature: object, context: object) -> None:
        _announce()
