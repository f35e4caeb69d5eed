"""Search random layers of random chains for the worst error, and for needless refusals.

The shapes are drawn to hurt: deep wells inside the layer, rates that are equal or nearly so, terms
that vanish, and contrasts of many decades. Each result is compared with the declaration in high
precision. ``extremes.py FOLDER`` keeps the kernels there for the next run.
"""

import argparse
import cmath
import random
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from types import ModuleType

import numpy as np
from sympy import Symbol, cos, cosh, exp, sinh
from timing import table

from profidt._transfer import ExactLayer, State, kernels_of
from profidt.derive import Family, build, xi
from profidt.derive._proofs._numerical.reference import ROUNDING, Exact, Reference

STEPS = (1, 1, 1, 1, 2, 2, 2, 3, 3, 4)
"""Of each chain."""
LAYERS = 1000
"""Accepted layers of each chain."""
EVERY = 10
"""One layer in so many has its derivatives checked, one its profile, and one refusal its cause."""
ORDINARY = 100
"""The condition number up to which an error counts in full. Above it, it counts in proportion."""
SMALL, LARGE = 1e-12, 1e-10
"""An error above the first is worth finding the condition number for, and the second a report."""
KINDS = ("Matrix", "Derivatives", "Profile")


def random_chain(number: int) -> Family:
    """Step k has the rate a_k, and a phase t_k, a tail c_k or an amplitude m_k."""
    draw, steps = random.Random(number), []
    for k in range(STEPS[number]):
        a = Symbol(f"a_{k}", positive=True)
        t, c, m = (Symbol(f"{name}_{k}", real=True) for name in "tcm")
        # Even and odd solutions in turn, at rising rates, leave no pole.
        even, odd, sign = (sinh, cosh, -1) if k % 2 else (cosh, sinh, 1)
        kinds = [
            even(a * xi + t),
            exp(a * xi) + sign * c * exp(-a * xi),
            even(a * xi) + m * odd(a * xi),
            cos(a * xi + t),
        ]
        # The single steps take the kinds in turn. The longest chain has the plainest.
        chosen = {1: kinds[number % 4], 4: kinds[0]}.get(STEPS[number])
        steps.append(chosen or draw.choices(kinds, weights=(5, 1, 1, 1))[0])
    potentials = [Symbol("V", real=True), a**2, 0]
    return Family(f"chain_{number}", potentials[number % 3], tuple(steps))


def slight(draw: random.Random) -> float:
    """Zero, or a small number of either sign."""
    return draw.choice((0, 1, 1, -1)) * 10 ** draw.uniform(-14, -1)


def random_shape(family: Family, length: float, draw: random.Random) -> tuple[float, ...]:
    count, highest = len(family.steps), draw.choice((0.5, 1.3, 1.7, 1.7, 2.5))
    rates = sorted(10 ** draw.uniform(highest - 1.5, highest) for _ in range(count))
    values: dict[str, float] = {}
    for k in range(count):
        if k and draw.random() < 0.25:
            rates[k] = rates[k - 1] * (1 + slight(draw))
        well = -rates[k] * draw.uniform(-0.5, 1.5)
        phase = draw.choice((well, well, draw.uniform(-3, 3), draw.uniform(-20, 20)))
        values[f"a_{k}"], values[f"t_{k}"] = rates[k] / length, phase
        values[f"c_{k}"] = draw.choice((slight(draw), np.exp(-2 * np.clip(phase, -40, 40))))
        values[f"m_{k}"] = draw.choice((slight(draw) - 1, 1 - slight(draw), draw.uniform(-3, 3)))
    resonant = draw.choice(rates) ** 2 * (1 + slight(draw))
    potentials = (slight(draw), draw.uniform(-9, 30), resonant, rates[-1] ** 2 * draw.uniform(1, 3))
    values["V"] = draw.choice(potentials) / length**2
    return tuple(float(values[x.name]) for x in family.parameters)


def random_layer(family: Family, draw: random.Random) -> Reference:
    """One in five starts at ξ > 0, as the rear part of a layer that has been cut does."""
    length, b0 = 10 ** draw.uniform(-4, 1), 10 ** draw.uniform(1, 5)
    b1 = b0 * 10 ** (draw.choice((1, 3, 8)) * draw.uniform(-1, 1))
    front = length * draw.random() if draw.random() < 0.2 else 0.0
    shape = random_shape(family, length, draw)
    return Reference(family, b0, b1, length - front, shape, draw.random() < 0.5, front)


def worst_error(
    got: np.ndarray, layer: Reference, result: Callable[..., list[Exact]], argument: complex
) -> float:
    """The largest error of a result, less what the layer's own conditioning explains."""
    if not np.all(np.isfinite(got)):
        return np.inf
    exact = result(layer, argument)
    errors = [float(abs(x - e.value) / e.size) for x, e in zip(got.tolist(), exact, strict=True)]
    if max(errors) > SMALL:
        for k, moved in enumerate(layer.movement(result, argument)):
            errors[k] /= max(1.0, float(moved / exact[k].size) / ROUNDING / ORDINARY)
    return max(errors)


def errors_of(
    kernels: ModuleType, layer: Reference, made: ExactLayer, turn: int, draw: random.Random
) -> Iterator[tuple[str, complex, float]]:
    """The kind, the argument and the error of each check of one layer."""
    # Off the negative axis, where entries have zeros. Half are near the edge of the series' zone.
    decades = draw.choice((draw.uniform(-8, 4), draw.uniform(1, 3.5)))
    p = cmath.rect(10**decades / layer.xi**2, draw.uniform(-3, 3))
    state = State(np.array([1, 0j]), np.array([0j, 1]), np.zeros(2))
    made.kernels.advance(made.table, np.array([p, p]), state)
    matrix = np.ravel(np.array([state.theta, state.phi]) * np.exp(state.scale))
    yield "Matrix", p, worst_error(matrix, layer, Reference.matrix, p)
    if turn % EVERY == 0:
        at = layer.front + layer.xi * draw.random()
        profile = np.ravel(made.sample(np.array([at])))
        yield "Profile", at, worst_error(profile, layer, Reference.profile, at)
    if turn % EVERY == 1 and not layer.front:
        try:
            slopes = kernels.derivatives(p, *layer.parameters, layer.flux).ravel()
        except ValueError:
            yield "Too steep", p, 0.0
        else:
            yield "Derivatives", p, worst_error(slopes, layer, Reference.derivatives, p)


def search(family: Family, folder: str, layers: int, counts: Counter[str]) -> dict[str, float]:
    """The worst error of each kind. What was tried is added to the counts."""
    kernels, draw = build(family, out=folder), random.Random(family.name)
    worst, accepted = dict.fromkeys(KINDS, 0.0), 0
    while accepted < layers:
        layer = random_layer(family, draw)
        ends = layer.b0, layer.b1, layer.front + layer.xi
        try:
            made = ExactLayer(kernels_of(kernels), *ends, layer.flux, layer.shape, layer.front)
        except ValueError as problem:
            counts["Refused"] += 1
            if counts["Refused"] % EVERY == 0:
                counts["Examined"] += 1
                if layer.is_plainly_regular():
                    counts["Regular"] += 1
                    print(f"{layer}: {str(problem).partition(': ')[2]}", file=sys.stderr)
            continue
        accepted += 1
        for kind, argument, error in errors_of(kernels, layer, made, accepted, draw):
            counts[kind] += 1
            worst[kind] = max(worst.get(kind, 0.0), error)
            if error > LARGE:
                print(f"{kind} at {argument} of {layer}: {error:.0e}", file=sys.stderr)
    return worst


def main(folder: str, chains: list[int], layers: int) -> None:
    counts: Counter[str] = Counter()

    def row(number: int) -> list[object]:
        family = random_chain(number)
        worst = search(family, folder, layers, counts)
        steps = ", ".join(map(str, family.steps))
        return [family.potential, steps, *(f"{worst[kind]:.0e}" for kind in KINDS)]

    table(f"V₀ | Steps | {' | '.join(KINDS)}", map(row, chains))
    print("\nChecked:", ", ".join(f"{counts[kind]} {kind.lower()}" for kind in KINDS))
    print(f"Derivatives refused as too steep: {counts['Too steep']}")
    print(
        f"Layers refused: {counts['Refused']}. "
        f"Of {counts['Examined']} examined, {counts['Regular']} are regular"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?")
    parser.add_argument("--chains", type=int, nargs="+", default=range(len(STEPS)))
    parser.add_argument("--layers", type=int, default=LAYERS)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        main(given.folder or scratch, given.chains, given.layers)
