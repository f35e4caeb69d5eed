"""From the heat equation to ψ'' = (V + p)ψ, in the temperature form and the flux form.

θ and φ are the Laplace transforms of the temperature and the heat flux. Along ξ = ∫dz/√a they
depend on the effusivity b alone. Liouville's transformation scales one of them by a power of b, so
that its equation has no first derivative. ``docs/theory.md`` has the outline and the sources.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import sympy
from sympy import Expr, ImmutableMatrix

from .._algebra.symbols import Delta, G, H, I, J, ds, mu_0, mu_1, p, s, s_0, s_1, xi

FORMS = ("T", "flux")


def depth_system(conductivity: Expr, heat_capacity: Expr) -> ImmutableMatrix:
    """The matrix of d/dz [θ, φ], from Fourier's law and the balance of energy."""
    return ImmutableMatrix([[0, -1 / conductivity], [-p * heat_capacity, 0]])


def heat_system(effusivity: Expr) -> ImmutableMatrix:
    """The matrix of d/dξ [θ, φ]."""
    conductivity, heat_capacity, b, diffusivity = sympy.symbols("lambda c b a", positive=True)
    along_z = depth_system(conductivity, heat_capacity)
    properties = sympy.solve(
        [b**2 - conductivity * heat_capacity, diffusivity - conductivity / heat_capacity],
        [conductivity, heat_capacity],
        dict=True,
    )[0]
    dz_dxi = sympy.sqrt(diffusivity)
    return (along_z * dz_dxi).subs(properties).subs(b, effusivity)


@dataclass(frozen=True)
class Transformation:
    """A Liouville transformation, in terms of the symbols s and s'."""

    effusivity: Expr
    """b, as a power of s."""
    gauge: ImmutableMatrix
    """[θ, φ] = gauge [ψ, ψ']."""
    normal_form: Expr
    """ψ''/ψ, in terms of the function s(ξ)."""

    def at(self, value: Expr, log_slope: Expr) -> ImmutableMatrix:
        """The gauge where s and s'/s have the given values."""
        return self.gauge.subs({ds: log_slope * value, s: value}, simultaneous=True)


@cache
def transformation(form: str) -> Transformation:
    """ψ = sθ with s = √b (form "T"), or ψ = sφ with s = 1/√b (form "flux")."""
    if form not in FORMS:
        raise ValueError(f"form must be one of {FORMS}, got {form!r}")
    carried = FORMS.index(form)  # The row of [θ, φ] that becomes ψ.
    other = 1 - carried
    profile, psi = sympy.Function("s")(xi), sympy.Function("psi")(xi)
    effusivity = profile ** (-2 if carried else 2)
    system = heat_system(effusivity)

    # One row of the system gives the other quantity, and the second row then gives ψ''.
    state = {carried: psi / profile}
    state[other] = state[carried].diff(xi) / system[carried, other]
    balance = state[other].diff(xi) - system[other, carried] * state[carried]
    (curvature,) = sympy.solve(balance, psi.diff(xi, 2))

    rows = [sympy.expand(state[row]) for row in (0, 1)]
    gauge = ImmutableMatrix([[row.coeff(psi), row.coeff(psi.diff(xi))] for row in rows])
    return Transformation(
        effusivity.subs(profile, s),
        gauge.subs(profile.diff(xi), ds).subs(profile, s),
        sympy.expand(curvature / psi),
    )


def cross_products(front: ImmutableMatrix, rear: ImmutableMatrix) -> dict[Expr, Expr]:
    """G, H, I and J, from [[K, P], [K', P']] at both ends: the entries of Δ front rear⁻¹."""
    entries = _SIGNS.multiply_elementwise(front * rear.adjugate())
    return dict(zip((G, I, J, H), entries, strict=True))


_SIGNS = ImmutableMatrix([[1, -1], [1, -1]])
"""Those with which Krapez defines the cross products."""
FIELD_TRANSFER = _SIGNS.multiply_elementwise(ImmutableMatrix([[G, I], [J, H]])) / Delta
"""[ψ, ψ'] at the front, from [ψ, ψ'] at the rear."""


@cache
def quadrupole(form: str) -> ImmutableMatrix:
    """[[A, B], [C, D]] of any family, in terms of G, H, I, J, Δ, and s and μ = s'/s at the ends."""
    change = transformation(form)
    matrix = change.at(s_0, mu_0) * FIELD_TRANSFER * change.at(s_1, mu_1).inv()
    return matrix.applyfunc(sympy.factor)
