"""The whole command that derives, proves and emits a family, by the length of its chain."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from timing import table

DECLARATION = """
from sympy import Symbol, cosh, sinh
from profidt.derive import Family, xi

xi_c, tau = Symbol("xi_c", positive=True), Symbol("tau", real=True)
h = xi / xi_c + tau
chain = Family("chain", potential=25 / xi_c**2){}
"""
STEPS = ("cosh(h)", "sinh(2 * h)", "cosh(3 * h)", "sinh(4 * h)")


def row(count: int) -> list[object]:
    command = [Path(sys.executable).with_name("profidt"), "regenerate", "own.py", "--out", "out"]
    with tempfile.TemporaryDirectory() as folder:
        steps = "".join(f".darboux({u})" for u in STEPS[:count])
        Path(folder, "own.py").write_text(DECLARATION.format(steps))
        start = time.perf_counter()
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        return [count, f"{time.perf_counter() - start:.1f} s"]


if __name__ == "__main__":
    table("Darboux steps | Time", map(row, range(1, len(STEPS) + 1)))
