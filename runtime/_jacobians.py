"""Exact derivatives of the temperature at a face, in one sweep each way.

Transfer matrices keep the cross product of two states. So a change of one element's matrix acts on
the result through the states on either side of it alone.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ._backs import Back, Convective, HalfSpace
from ._elements import Contact, Element, Slab
from ._fields import backwards, over_wronskian
from ._layer import Layer
from ._numerics.arrays import Complexes, Floats
from ._steps import Run, State, advance


def _own(element: Element | Back) -> dict[str, float]:
    if isinstance(element, Layer):
        return {"b0": element.b0, "b1": element.b1, "xi": element.xi, **element.shape}
    if isinstance(element, Slab):
        material = element.material
        properties = {
            "conductivity": material.conductivity,
            "heat_capacity": material.heat_capacity,
        }
        return {"thickness": element.thickness, **properties}
    names = {Contact: "resistance", Convective: "h", HalfSpace: "effusivity"}
    return {name: getattr(element, name) for kind, name in names.items() if type(element) is kind}


def parameters(elements: Sequence[Element], back: Back, h_front: float) -> dict[str, float]:
    found = {f"elements[{k}].{n}": x for k, e in enumerate(elements) for n, x in _own(e).items()}
    return found | {f"back.{name}": x for name, x in _own(back).items()} | {"h_front": h_front}


def _changes(element: Layer | Slab, run: Run) -> Floats:
    """The derivative of the element's table along each of its parameters."""
    changes = run.kernels.module.changes
    if isinstance(element, Layer):
        flux = element.form == "flux"
        return np.asarray(changes(element.b0, element.b1, element.xi, flux, element._shape))
    b, xi = element.material.effusivity, element.thickness / element.material.diffusivity**0.5
    values = np.array(list(_own(element).values()))
    chain = (
        np.array([[0, 0, xi], [b / 2, b / 2, -xi / 2], [b / 2, b / 2, xi / 2]]) / values[:, None]
    )
    return np.tensordot(chain, changes(b, b, xi, False, ()), 1)


def _varied(element: Element, p: Complexes, rear: State) -> State:
    """The state before the element in row 0, and its derivatives in the other rows."""
    theta, phi = np.zeros((2, 1 + len(_own(element)), len(p)), complex)
    theta[0], phi[0] = rear.theta, rear.phi
    if isinstance(element, Layer | Slab) and isinstance(run := element._steps[0], Run):
        scale = np.zeros(len(p))
        run.kernels.module.vary(run.rows, _changes(element, run), p, theta, phi, scale)
        return State(theta, phi, scale)
    theta[1:] = rear.phi  # Only a Contact has such a row.
    return State(theta, phi, advance(element._steps, p, theta[0], phi[0]).scale)


def derivatives(
    elements: Sequence[Element], back: Back, h_front: float, at_rear: bool, p: Complexes
) -> Complexes:
    """A row for each of the ``parameters``."""
    root = np.sqrt(p)
    theta, phi = np.zeros((2, 1 + len(_own(back)), len(p)), complex)
    theta[0], phi[0] = back._state(p, root)
    phi[1:] = root if isinstance(back, HalfSpace) else 1.0
    states = [State(theta, phi, np.zeros(len(p)))]
    for element in reversed(elements):
        states.append(_varied(element, p, State(states[-1].theta[0], states[-1].phi[0], root.real)))
    states.reverse()
    first, rows, growth = states[0], [], np.zeros(len(p))
    inverse = over_wronskian(np.ones(1, complex), first.phi[0] + h_front * first.theta[0])
    front = first.theta[0] * inverse
    if not at_rear:
        weight = inverse * inverse
        for theta, phi, scale in states:
            rows.append(theta[1:] * (phi[0] * weight) - phi[1:] * (theta[0] * weight))
            weight = weight * np.exp(-2 * scale)
        return np.concatenate([*rows, -(front * front)[None]])
    left = State(np.ones_like(p), np.full_like(p, -h_front), growth)
    for (theta, phi, scale), crossed in zip(states, (*elements, None), strict=True):
        rows.append((left.phi * theta[1:] - left.theta * phi[1:]) * inverse * np.exp(growth))
        if crossed is not None:
            left = backwards(crossed._steps, p, None, left)
            growth = growth + left.scale - scale
    rear = states[-1].theta[0] * inverse * np.exp(-sum(state.scale for state in states))
    return np.asarray(np.vstack([*rows, -front]) * rear)
