"""Every family's derivative kernels, against differences of its symbolic matrix in 150 digits."""

import importlib

import mpmath
import numpy as np
import oracles
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import FAMILIES, layers, points, singularities


def differenced(family, arguments, name, p):
    with mpmath.workdps(oracles.DIGITS):
        step = mpmath.mpf(10) ** -25 * (abs(arguments[name]) or 1)
        above, below = (
            oracles.Symbolic(family, **arguments | {name: arguments[name] + shift}).precise(p)
            for shift in (step, -step)
        )
        return [complex((a - b) / (2 * step)) for a, b in zip(above, below, strict=True)]


@pytest.mark.parametrize("name", FAMILIES)
@settings(max_examples=8)
@given(st.data())
def test_derivatives_everywhere(name, data):
    family, arguments = FAMILIES[name], data.draw(layers(name))
    kernels = importlib.import_module(f"profidt.generated.{name}")
    area, names = arguments["xi"] ** 2, ["b0", "b1", "xi", *kernels.SHAPE]
    p = [data.draw(points()) / area, data.draw(points(1.1, 1.5)) / area, 1e-9j / area]
    p = np.array([*p, *(place for place in singularities(name, arguments) if place)])
    got = kernels.derivatives(p, *(arguments[x] for x in names), arguments["form"] == "flux")
    sizes = abs(np.array([oracles.Symbolic(family, **arguments).matrix(each) for each in p]))
    for slopes, x in zip(got, names, strict=True):
        want = np.reshape([differenced(family, arguments, x, each) for each in p], (-1, 2, 2))
        unit = max(abs(arguments[x]), float(kernels.SHAPE.get(x) == "real"))
        assert np.max(abs(slopes - want) / (abs(want) + sizes / unit)) < 1e-10
