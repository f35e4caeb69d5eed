import ast
import inspect

import numpy as np
import pytest
from sympy import Symbol, cosh

from profidt.derive import Family, build, xi
from profidt.derive._emit.completing import SUPPORT, completed
from profidt.derive._pipeline import ROOT

STUB = '''LIMIT: int

def twice(x):
    """Double it."""
'''


def test_a_stub_gets_its_values_and_bodies_by_name():
    namespace = {}
    exec(completed(STUB, {"LIMIT": "3", "twice": "    return 2 * x"}), namespace)
    assert namespace["twice"](namespace["LIMIT"]) == 6
    with pytest.raises(KeyError, match="thrice"):
        completed(STUB, {"thrice": "    return 3 * x"})


@pytest.mark.parametrize("stub", sorted(SUPPORT.rglob("*.pyi")), ids=lambda path: path.stem)
def test_all_that_a_stub_declares_is_generated(stub):
    name = "sech.py" if stub.stem == "family" else stub.relative_to(SUPPORT).with_suffix(".py")
    for statement in ast.parse((ROOT / "generated" / name).read_text("utf-8")).body:
        if isinstance(statement, ast.FunctionDef):
            assert len(statement.body) > 1, statement.name
        elif isinstance(statement, ast.AnnAssign):
            assert statement.value, statement.target.id


def test_a_parameter_may_bear_a_name_that_the_module_uses(tmp_path):
    length, c0, driver = (Symbol(name, positive=True) for name in ("length", "c0", "driver"))
    family = Family("uniform", 1 / length**2).darboux(cosh(xi / length + c0 - driver))
    kernels = build(family, out=tmp_path)
    assert list(kernels.SHAPE) == ["c0", "driver", "length"]
    assert list(inspect.signature(kernels.matrix).parameters)[4:7] == ["c0", "driver", "length_"]

    # The bounded profile is sech(ξ/2 + 1), and the field in it is (σ + α) exp(-αξ).
    theta, phi = np.empty(1, complex), np.empty(1, complex)
    kernels.half_space(np.array([2j]), 1.0, False, (4.0, 3.0, 2.0), theta, phi)
    alpha, sigma = np.sqrt(2j + 0.25), np.tanh(1) / 2
    assert theta / phi == pytest.approx((alpha + sigma) / 2j, rel=1e-14)
