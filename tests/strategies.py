"""Random layers of any declared family."""

import cmath

from hypothesis import assume
from hypothesis import strategies as st

import profidt as pf
from profidt.derive import derivation
from profidt.derive._pipeline import declared

FAMILIES = declared()


def decades(low, high):
    return st.floats(low, high).map(lambda exponent: 10.0**exponent)


@st.composite
def layers(draw, name, thinnest_scale=-1.0):
    """The arguments of a layer that exists."""
    xi, b0 = draw(decades(-4, 1)), draw(decades(1, 5))
    given = {"b0": b0, "b1": b0 * draw(decades(-2, 2)), "xi": xi}
    given["form"] = draw(st.sampled_from(["T", "flux"]))
    for x in FAMILIES[name].parameters:
        # Off the round numbers, at which a pole may sit exactly on a face.
        real = st.floats(-4, 4).map(lambda value: value + 0.0123)
        given[x.name] = xi * draw(decades(thinnest_scale, 3)) if x.is_positive else draw(real)
    try:
        pf.Layer(name, **given)
    except ValueError:
        assume(False)
    return given


def points(low=-12, high=4):
    """p ξ², off the negative axis, where entries have zeros and so no relative accuracy."""
    return st.builds(cmath.rect, decades(low, high), st.floats(-3.1, 3.1))


def singularities(name, given):
    """The p at which the printed formulas are 0/0."""
    family = FAMILIES[name]
    values = {x: given[x.name] for x in family.parameters}
    places = (0 * family.potential, -family.potential, *derivation(family).chain.eigenvalues)
    return sorted({float(place.subs(values)) for place in places})
