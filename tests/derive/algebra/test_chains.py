"""Chains that the project does not declare, against an integration of the heat equation."""

import random

import numpy as np
import oracles
import pytest
import sympy
from sympy import Rational, Symbol, cos, cosh, exp, sin, sinh

import profidt as pf
from profidt.derive import Family, build, derivation, xi

w, u, v = Symbol("w", positive=True), Symbol("u", real=True), Symbol("v", real=True)
x = xi / w


def random_chain(seed, steps):
    draw = random.Random(seed)
    family = Family("chain", potential=draw.choice([0, 1, -1, Rational(1, 4)]) / w**2)
    for rate in draw.sample([Rational(1, 2), 1, Rational(3, 2), 2], steps):
        h = rate * x + draw.choice([u, v, Rational(1, 3)])
        kinds = [cosh(h), sinh(h), cos(h), sin(h), exp(h) + 2 * exp(-h), cos(h) + sin(h) / 3]
        family = family.darboux(draw.choice(kinds))
    return family


CHAINS = {
    **{f"random {seed}": random_chain(seed, 1 + seed % 3) for seed in range(5)},
    "confluent": Family("chain").darboux(cosh(x)).darboux((sinh(2 * x) + 2 * x + u) / cosh(x)),
    "polynomial": Family("chain").darboux(x + u).darboux(((x + u) ** 3 + v) / (x + u)),
    "current": Family("chain", 1 / w**2).darboux(cosh(x)).darboux(exp(2 * x) * (2 - sympy.tanh(x))),
}


def some_layer(kernels):
    draw = np.random.default_rng(0)
    for form in ("flux", "T") * 100:
        shape = {"w": draw.uniform(0.7, 2), "u": draw.uniform(-2, 2), "v": draw.uniform(-2, 2)}
        given = {"b0": 2.0, "b1": 5.0, "xi": 1.0, "form": form}
        given |= {name: shape[name] for name in kernels.SHAPE}
        try:
            return pf.Layer(kernels, **given), given
        except ValueError:
            continue
    raise AssertionError("the family has no layer")


@pytest.mark.parametrize("name", CHAINS)
def test_built_kernels_solve_the_heat_equation(name, tmp_path):
    family = CHAINS[name]
    layer, given = some_layer(build(family, out=tmp_path))
    d = derivation(family)
    values = {symbol: given[symbol.name] for symbol in family.parameters}
    basis = sympy.lambdify(xi, [d.B.subs(values), d.D.subs(values)], "math")
    power = 2 if given["form"] == "T" else -2
    weights = np.linalg.solve([basis(0.0), basis(1.0)], np.array([2.0, 5.0]) ** (1 / power))
    singular = [float(e.subs(values)) for e in (*d.chain.eigenvalues, -family.potential)]
    p = [1e-9j, 3j, 19 + 2j, 21j, -40 + 9j, 300j, *(s for s in singular if s)]
    want = oracles.along_xi(lambda at: (weights @ basis(at)) ** power, 1.0, p)
    assert oracles.relative(layer.matrix(p), want) < 1e-9
