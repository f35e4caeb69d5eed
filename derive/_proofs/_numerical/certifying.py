"""Certify modules, each in a process of its own.

There a module can be imported under the name that it will have in use, whatever this process has
imported, so the code that numba compiles for it serves later too. And a kernel that crashes takes
only that process with it.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

import mpmath

from ..._loading import execute
from .tally import DIGITS, Certificate, Tally

Examination = Callable[[ModuleType, Tally], None]

_PROGRAM = f"import sys; _, file, *sys.path = sys.argv; import {__name__} as own; own.serve(file)"
_PATIENCE = 1800
"""Seconds after which a kernel is taken never to return. The longest chains need a few percent."""
_MOST_PROCESSES = 4
"""At one time. Each holds a compiler, and some 500 MB."""
_LONGEST_MESSAGE = 300
"""Characters that are kept of an error. Those of numba fill pages."""


class Subject(NamedTuple):
    """A module on disk, and how it is judged."""

    path: Path
    package: str
    """The name of the package in which it is imported."""
    examine: Examination


def certify(subjects: Iterable[Subject]) -> Iterator[Certificate]:
    """The certificate of each module in turn."""
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_PROCESSES)) as waiting:
        yield from waiting.map(_apart, subjects)


def examined(subject: Subject) -> Certificate:
    """Import the module and judge it, in this process."""
    tally = Tally(subject.path.stem)
    try:
        module = execute(subject.package, subject.path, subject.path.read_bytes())
        with mpmath.workdps(DIGITS):
            subject.examine(module, tally)
    except Exception as problem:  # The module is on trial, so anything may go wrong.
        message = " ".join(str(problem).split())[:_LONGEST_MESSAGE]
        tally.fault(f"it raises {type(problem).__name__}: {message}")
    return tally.certificate


def serve(file: str) -> None:
    """Be the other process: the subject comes on standard input, and the file takes the result."""
    Path(file).write_bytes(pickle.dumps(examined(pickle.load(sys.stdin.buffer))))


def _apart(subject: Subject) -> Certificate:
    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder, "certificate")
        command = [sys.executable, "-c", _PROGRAM, str(result), *sys.path]
        try:
            subprocess.run(
                command,
                input=pickle.dumps(subject),
                capture_output=True,
                timeout=_PATIENCE,
                check=True,
            )
            certificate: Certificate = pickle.loads(result.read_bytes())
            return certificate
        except subprocess.TimeoutExpired:
            fault = f"it has not finished after {_PATIENCE} s"
        except subprocess.CalledProcessError as ended:
            last_words = ended.stderr.decode(errors="replace").strip().rpartition("\n")[-1]
            fault = f"its process ended with the status {ended.returncode}. {last_words}".strip()
    return Certificate(subject.path.stem, faults=(fault,))
