"""Typed formulas: the right ones are proved, the wrong ones refuted, and no other is either."""

import pickle
import runpy
from pathlib import Path

import pytest
import sympy
from sympy import I, Rational, Symbol, cos, cosh, exp, sech, sin, sinh, sqrt, symbols, tan, tanh

from profidt.derive import Family, derivation, families, mu_0, mu_1, p, s_0, s_1, verify, xi, xi_1
from profidt.derive.families import h, tau, xi_c

a, b = symbols("a b")
rate, sigma = sqrt(p + 1 / xi_c**2), tanh(h) / xi_c
plain_p, plain_xi, plain_c, plain_tau = symbols("p xi xi_c tau")


def outcome(family, **formula):
    (verdict,) = verify(getattr(families, family) if isinstance(family, str) else family, **formula)
    word = "proved" if verdict.proved else "wrong" if verdict.refuted else "undecided"
    assert verdict.reason.startswith("" if verdict.proved else word)
    return word


def decaying(root, sigma=sigma):
    return exp(-root * xi) * (root + sigma)


RIGHT = [
    ("sech", "potential", (1 - 2 * sech(h) ** 2) / xi_c**2),
    ("sech", "potential", (1 - 4 / (1 + cosh(2 * h))) / xi_c**2),
    ("sech", "potential", (1 - 2 * sech(plain_xi / plain_c + plain_tau) ** 2) / plain_c**2),
    ("sech", "potential", (1 - 2 * sech(Symbol("ξ") / Symbol("ξ_c") + Symbol("τ")) ** 2) / xi_c**2),
    ("sech", "potential", (1.0 - 8.0 / (exp(h) + exp(-h)) ** 2) / xi_c**2),
    ("linear", "potential", 0),
    ("linear", "profile", 1),
    ("sech", "profile", a * sech(h) + b * (sinh(h) + h * sech(h))),
    ("sech", "profile", (1 - tanh(h / 2) ** 2) / (1 + tanh(h / 2) ** 2)),
    ("sech", "profile", sqrt(1 - tanh(h) ** 2)),
    ("sech", "profile", 1 / cos(I * h)),
    ("sech", "profile", sinh(h) / 3 + (1 / 3) * h * sech(h)),
    ("sech", "profile", sech(h) * sympy.Integral(cosh(2 * h) + 1, xi)),
    ("sech2", "profile", sech(h) ** 2),
    ("sec", "profile", sin(h) + h / cos(h)),
    ("sech", "field", decaying(rate)),
    ("sech", "field", a * decaying(rate) + b * decaying(-rate) / rate),
    ("sech", "field", exp(-sqrt(1 + p * xi_c**2) * xi / xi_c) * (rate + sigma)),
    ("sech", "field", decaying(sqrt(plain_p + plain_c**-2))),
    ("sech", "field", decaying((Symbol("p", positive=True) + xi_c**-2) ** 0.5)),
    ("sech", "field", decaying(I * sqrt(-p - xi_c**-2))),
    ("sech", "field", decaying(Symbol("alpha"), Symbol("sigma"))),
    ("sech", "field", derivation(families.sech).K),
    ("linear", "field", sin(sqrt(-p) * xi)),
    ("linear", "field", cosh(sqrt(p * xi**2))),
    ("sec", "field", decaying(sqrt(p - xi_c**-2), -tan(h) / xi_c)),
    (Family("two", sympy.log(2) ** 2), "profile", 2**xi),
    (Family("float", 1 / 0.3**2), "potential", 1 / 0.3**2),
]
WRONG = [
    ("sech", "potential", (1 - 2 * sech(h)) / xi_c**2),
    ("sech", "potential", (1 - 2.000001 * sech(h) ** 2) / xi_c**2),
    ("sech", "potential", (1 - a * sech(h) ** 2) / xi_c**2),
    ("sech", "profile", sech(xi)),
    ("sech", "profile", sech(h) + Rational(1, 10**40)),
    ("sech", "profile", sech(h) + a),
    ("sech", "profile", exp(-(xi**2))),
    ("sech", "profile", sympy.besselj(0, xi)),
    ("sech", "profile", 0),
    ("sech", "field", cosh(h) ** 2 - sinh(h) ** 2 - 1),
    ("sech", "field", sech(h)),
    ("sech", "field", decaying(rate, -sigma)),
    ("sech", "field", decaying(sqrt(p))),
    ("linear", "field", sin(sqrt(p) * xi)),
    # It holds for Im p > 0 only.
    ("tanh", "field", exp(-sqrt(p) * xi) * (I * sqrt(-p) + sigma)),
]
UNDECIDED = [
    ("linear", "profile", sympy.Function("f")(xi)),
    ("linear", "profile", sympy.Piecewise((xi, xi < 1), (2, True))),
    (Family("root", 2), "profile", exp(2**0.5 * xi)),
]


@pytest.mark.parametrize(
    ("expected", "family", "kind", "formula"),
    [
        *(("proved", *case) for case in RIGHT),
        *(("wrong", *case) for case in WRONG),
        *(("undecided", *case) for case in UNDECIDED),
    ],
)
def test_a_formula_gets_its_verdict(expected, family, kind, formula):
    assert outcome(family, **{kind: formula}) == expected


def test_each_formula_has_a_verdict_and_a_wrong_one_shows_its_residual():
    right, wrong = verify(families.sech, potential=RIGHT[0][2], profile=sech(h) + a)
    assert right.proved
    assert sympy.simplify(wrong.residual + a * RIGHT[0][2]) == 0
    assert sympy.count_ops(wrong.residual) < 15
    assert f"{wrong.residual}. Taken as free constants: a" in wrong.reason
    assert pickle.loads(pickle.dumps(wrong)) == wrong


def test_powers_of_a_root_gather_in_a_residual():
    (verdict,) = verify(families.sech, field=rate * sinh(rate * xi) + sigma * cosh(rate * xi))
    assert verdict.residual == 4 * rate * sinh(rate * xi) * sech(h) ** 2 / xi_c**2


def test_a_whole_quadrupole_in_either_form():
    """Eq. (40) of the fundamental profiles."""
    C, S = cosh(rate * xi_1), sinh(rate * xi_1) / rate
    A, B = s_1 / s_0 * (C - mu_1 * S), S / (s_0 * s_1)
    C, D = s_0 * s_1 * ((mu_0 - mu_1) * C + (rate**2 - mu_0 * mu_1) * S), s_0 / s_1 * (C + mu_0 * S)
    family, flux = families.hyperbolic, sympy.Matrix([[D, C / p], [p * B, A]])
    assert [v.proved for v in verify(family, quadrupole=[[A, B], [C, D]])] == [True] * 4
    assert [v.proved for v in verify(family, quadrupole=flux, form="flux")] == [True] * 4
    assert [v.refuted for v in verify(family, quadrupole=flux)] == [True] * 4


def test_an_entry_may_use_the_effusivities_and_the_profiles_own_slopes():
    (b0, b1), root = symbols("b0 b1"), sqrt(p) * xi_1
    x = sqrt(b1 / b0)
    assert (
        outcome("linear", quadrupole={"A": x * cosh(root) + (1 - x) * sinh(root) / root})
        == "proved"
    )
    assert (
        outcome("linear", quadrupole={"A": x * cosh(root) + (x - 1) * sinh(root) / root}) == "wrong"
    )


def test_an_entry_of_a_darboux_family_spelled_out():
    front, rear = tanh(tau) / xi_c, sigma.subs(xi, xi_1)
    crossed = (front - rear) * rate * cosh(rate * xi_1) + (rate**2 - front * rear) * sinh(
        rate * xi_1
    )
    B = crossed / (rate * p * s_0 * s_1)
    assert outcome("sech", quadrupole={"B": B}) == "proved"
    assert outcome("csch", quadrupole={"B": B}) == "wrong"


@pytest.mark.parametrize(
    ("given", "error", "message"),
    [
        ({"profile": "sech(xi)"}, TypeError, "profile must be a number or a SymPy expression"),
        ({"field": sympy.nan}, ValueError, "field must be finite"),
        ({"profile": 1 / p}, ValueError, "at p = 0 must be finite"),
        ({"quadrupole": {}}, ValueError, "quadrupole must be"),
        ({"quadrupole": {"E": 1}}, ValueError, "quadrupole must be"),
        ({"quadrupole": [1, 2]}, ValueError, "quadrupole must be"),
        ({"quadrupole": {"A": 1}, "form": "t"}, ValueError, "form must be"),
    ],
)
def test_bad_input_says_why(given, error, message):
    with pytest.raises(error, match=message):
        verify(families.linear, **given)


def test_the_example_finds_each_misprint_and_proves_its_correction():
    found = runpy.run_path(str(Path(__file__).parents[3] / "examples/misprints.py"))["VERDICTS"]
    assert len(found) == 6
    assert all(printed.refuted and corrected.proved for printed, corrected in found.values())


def test_a_formula_in_another_variable_is_said_to_be_a_constant():
    (verdict,) = verify(families.linear, profile=Symbol("x") ** 3)
    assert verdict.claim.endswith("as a constant: it holds no xi, only x")
