"""The whole command that derives, proves, emits and certifies a family, by its chain's length."""

import os
import subprocess
import sys
import tempfile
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


def cpu_time() -> float:
    """Of the processes that this one has started and seen end."""
    return os.times().children_user + os.times().children_system


def row(count: int) -> list[object]:
    command = [Path(sys.executable).with_name("profidt"), "regenerate", "own.py", "--out", "out"]
    with tempfile.TemporaryDirectory() as folder:
        steps = "".join(f".darboux({u})" for u in STEPS[:count])
        Path(folder, "own.py").write_text(DECLARATION.format(steps))
        start = cpu_time()
        done = subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True)
        return [count, f"{cpu_time() - start:.0f} s", done.stderr.split()[-1]]


if __name__ == "__main__":
    table("Darboux steps | CPU time | Worst error", map(row, range(1, len(STEPS) + 1)))
