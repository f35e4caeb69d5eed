"""The derived results against the equations that Krapez prints."""

import pytest
import sympy
from sympy import Matrix, cosh, sinh, sqrt, symbols, tanh

from profidt.derive import derivation, families, xi
from profidt.derive._algebra.intertwiner import operator
from profidt.derive._algebra.ratios import ratio
from profidt.derive._algebra.symbols import Delta, G, H, I, J, alpha, mu_0, mu_1, p, s_0, s_1, xi_1
from profidt.derive._physics.half_space import gap, kappa, surface_state
from profidt.derive.families import h, tau, xi_c

C, S = cosh(alpha * xi_1), sinh(alpha * xi_1)


def same(first, second, potential=0):
    difference = (Matrix([first]) - Matrix([second])).subs(p, alpha**2 - potential)
    return not any(ratio(entry) for entry in difference)


def test_sech_potential_and_profiles_are_eq_7():
    d = derivation(families.sech)
    assert same(d.potential, (1 - 2 / cosh(h) ** 2) / xi_c**2)
    assert same(d.B, 1 / cosh(h))
    assert same(d.D / (2 * xi_c) + tau * d.B, sinh(h) + h / cosh(h))


def test_sech_fields_are_eq_10_and_11():
    d = derivation(families.sech)
    rate, sigma = sqrt(p + xi_c**-2), tanh(h) / xi_c
    assert d.explicit(d.K) == rate * sinh(rate * xi) - sigma * cosh(rate * xi)
    assert d.explicit(d.P) == rate * cosh(rate * xi) - sigma * sinh(rate * xi)
    assert d.wronskian == -alpha * p


def test_sech_cross_products_are_eq_24():
    d = derivation(families.sech)
    a, b = d.steps[0].at(0), d.steps[0].at(1)
    printed = -Matrix(
        [
            [b * (b - a) + p, a * p - b * (alpha**2 - a * b)],
            [a * (b - a) - p, b * p - a * (alpha**2 - a * b)],
            [a - b, alpha**2 - a * b],
            [(b - a) * (p - a * b), alpha**2 * a * b - (a**2 + p) * (b**2 + p)],
        ]
    ) * Matrix([alpha * C, S])
    assert same(Matrix([d.G, d.H, d.I, d.J]), printed, xi_c**-2)


def test_quadrupoles_are_eq_22_and_25():
    A, B = s_1 / s_0 * (G - mu_1 * I), I / (s_0 * s_1)
    C, D = -s_0 * s_1 * (-mu_0 * G - mu_1 * H + mu_0 * mu_1 * I + J), s_0 / s_1 * (mu_0 * I - H)
    matrices = derivation(families.sech).matrices
    assert same(matrices["T"], Matrix([[A, B], [C, D]]) / Delta)
    assert same(matrices["flux"], Matrix([[D, C / p], [p * B, A]]) / Delta)


@pytest.mark.parametrize("family", [families.linear, families.hyperbolic, families.trigonometric])
def test_constant_potentials_give_eq_27_and_40_of_the_fundamental_profiles(family):
    d, x = derivation(family), s_1 / s_0
    chi_0, chi_1, sinhc = xi_1 * mu_0, xi_1 * mu_1, S / (alpha * xi_1)
    printed = [
        x * (C - chi_1 * sinhc),
        xi_1 / (s_0 * s_1) * sinhc,
        s_0 * s_1 / xi_1 * ((chi_0 - chi_1) * C + (alpha**2 * xi_1**2 - chi_0 * chi_1) * sinhc),
        (C + chi_0 * sinhc) / x,
    ]
    assert same(d.matrices["T"].xreplace(d.definitions), Matrix(2, 2, printed), family.potential)


@pytest.mark.parametrize(("family", "power"), [(families.tanh, 1), (families.coth, -1)])
def test_bounded_profile_and_impedance_are_eq_2_and_4_of_the_bilayer(family, power):
    d = derivation(family)
    assert same(d.B, tanh(h) ** power)
    L = operator(family, d.chain)
    theta, phi = L.explicit(surface_state(L)).subs({gap: alpha, kappa: 0, xi: 0})
    x0 = tanh(tau) ** power
    assert same(theta * s_0**2 * alpha * (alpha * xi_c + 1 / x0), phi * (alpha * xi_c + x0))


def test_comparison_can_fail():
    x = symbols("x", real=True)
    assert same(sympy.cos(x * xi) ** 2, 1 - sympy.sin(x * xi) ** 2)
    assert not same(cosh(h) ** 2, 1 - sinh(h) ** 2)
