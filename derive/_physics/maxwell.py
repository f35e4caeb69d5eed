"""Waves obey the heat equation's system, so the same kernels serve them.

With the time factor exp(-iωt), θ is the tangential E in the s polarisation, or H in the p one, and
p is -k₀². The other tangential field is φ/(-ik₀), with no factor of p: so the s and p cases are two
media in the same form, and are not each other's flux form.
"""

from __future__ import annotations

import sympy
from sympy import Expr, ImmutableMatrix, symbols

permittivity, beta = symbols("epsilon beta", positive=True)
"""n², and n sin(angle), which is the same in every layer."""
k_0 = sympy.Symbol("k_0", positive=True)
"""The wavenumber in vacuum."""
_x, _z = symbols("x z", positive=True)


def _curl(field: ImmutableMatrix) -> ImmutableMatrix:
    """Of a field that does not vary along y."""
    x, y, z = field
    return ImmutableMatrix([-y.diff(_z), x.diff(_z) - z.diff(_x), y.diff(_x)])


def wave_system(polarization: str) -> ImmutableMatrix:
    """The matrix of d/dz [θ, φ], from Maxwell's curl equations with H in units of E."""
    # One field lies across the plane of incidence, and the other within it.
    along = sympy.exp(sympy.I * k_0 * beta * _x)
    u, v, w = (sympy.Function(name)(_z) for name in "uvw")
    across, within = ImmutableMatrix([0, u, 0]) * along, ImmutableMatrix([v, 0, w]) * along
    E, H = (across, within) if polarization == "s" else (within, across)
    laws = [*(_curl(E) - sympy.I * k_0 * H), *(_curl(H) + sympy.I * k_0 * permittivity * E)]
    laws = [sympy.expand(law / along) for law in laws if law != 0]

    # The law with no derivative gives the normal component w. The others then hold u' and v'.
    (normal,) = (law for law in laws if not law.has(sympy.Derivative))
    tangential = [law.subs(w, sympy.solve(normal, w)[0]) for law in laws if law is not normal]
    rates = sympy.solve(tangential, [u.diff(_z), v.diff(_z)])
    system = ImmutableMatrix([rates[f.diff(_z)] for f in (u, v)]).jacobian([u, v])

    # The field that makes a right-handed pair with θ is -Hx for s, and Ex for p.
    scale = sympy.diag(1, -sympy.I * k_0 * (-1 if polarization == "s" else 1))
    return ImmutableMatrix(scale * system * scale.inv()).applyfunc(sympy.expand)


def analogue(polarization: str) -> tuple[Expr, Expr]:
    """The conductivity and the heat capacity of the medium with the same system at p = -k₀²."""
    system = wave_system(polarization)
    return -1 / system[0, 1], sympy.expand(system[1, 0] / k_0**2)
