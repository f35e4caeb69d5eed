"""The half-space of a family: its bounded profile, and the field that decays in it."""

from __future__ import annotations

import sympy
from sympy import Expr, ImmutableMatrix

from .._algebra.intertwiner import Operator, z
from .._algebra.symbols import alpha, internal, mu_0, s_0
from .liouville import transformation

kappa = internal("kappa")
"""√V₀, the value of α at p = 0."""
gap = internal("gap")
"""α - κ. Kernels compute it as p/(α + κ), which does not cancel."""


def surface_state(L: Operator) -> ImmutableMatrix:
    """[θ, φ] at the surface in the temperature form, up to a factor. The impedance is θ/φ.

    The bounded field is L exp(-αξ), and at p = 0 it is the profile s itself.
    """
    field = L.matrix.subs(z, alpha**2) * ImmutableMatrix([1, -alpha])
    profile = field.subs(alpha, kappa)
    state = transformation("T").at(s_0, mu_0) * field * s_0
    # μ is that of the bounded profile, whose value clears the denominator.
    theta, phi = state.subs(mu_0, profile[1] / profile[0]) * profile[0]
    return ImmutableMatrix([sympy.factor(theta), gap * _without_gap(phi)])


def _without_gap(flux: Expr) -> Expr:
    """No heat flows at p = 0, so α - κ divides the flux."""
    quotient = sympy.exquo(sympy.cancel(flux), alpha - kappa, alpha)
    # Not ``factor``: it draws random points, and for a long chain an unlucky draw stalls it.
    return sympy.factor_terms(sympy.expand(quotient))
