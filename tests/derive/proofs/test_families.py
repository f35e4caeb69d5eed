from dataclasses import replace

import pytest
from strategies import FAMILIES
from sympy import cosh, sinh, symbols

from profidt.derive import Family, derivation, verify, xi
from profidt.derive._algebra.intertwiner import operator
from profidt.derive._algebra.symbols import alpha
from profidt.derive._proofs import intertwining
from profidt.derive.families import sech, two_soliton, xi_c


@pytest.mark.parametrize("name", FAMILIES)
def test_every_claim_is_proved(name):
    verdicts = verify(FAMILIES[name])
    assert len(verdicts) == 11
    assert all(verdict.proved for verdict in verdicts)


def with_flipped_entry(d, form):
    M = d.matrices[form].as_mutable()
    M[1, 0] *= -1
    return replace(d, matrices={**d.matrices, form: M.as_immutable()})


@pytest.mark.parametrize(
    ("spoil", "claim"),
    [
        (lambda d: replace(d, potential=-d.potential), "the steps lead to the potential"),
        (lambda d: replace(d, potential=d.potential + 1 / xi_c**2), "B and D solve"),
        (lambda d: replace(d, K=d.K.subs(d.steps[0].sigma, -d.steps[0].sigma)), "K and P solve"),
        (lambda d: replace(d, D=d.D + xi), "B and D solve"),
        (lambda d: replace(d, D=3 * d.B), "B and D are independent"),
        (lambda d: replace(d, wronskian=-d.wronskian), "the Wronskian is constant"),
        (lambda d: replace(d, P=alpha * d.K), "the Wronskian is constant"),
        (lambda d: replace(d, J=-d.J), "G, H, I and J follow"),
        (lambda d: with_flipped_entry(d, "T"), "det M = 1"),
        (lambda d: with_flipped_entry(d, "flux"), "system in the flux form"),
        (
            lambda d: replace(d, matrices=dict.fromkeys(d.matrices, d.matrices["flux"])),
            "the T form",
        ),
    ],
)
def test_a_fault_is_caught(spoil, claim):
    failed = [verdict.claim for verdict in verify(spoil(derivation(sech))) if not verdict.proved]
    assert any(claim in each for each in failed)


def test_an_error_too_small_for_floats_is_caught():
    d = derivation(sech)
    assert not all(v.proved for v in verify(replace(d, D=d.D + xi / 10**400)))


def test_a_chain_with_free_rates_and_phases_is_proved():
    pairs = zip(symbols("k1:4", positive=True), symbols("t1:4", real=True), strict=True)
    steps = (f(k * xi + t) for f, (k, t) in zip((cosh, sinh, cosh), pairs, strict=True))
    assert all(verdict.proved for verdict in verify(Family("three", steps=tuple(steps))))


@pytest.mark.parametrize("family", [sech, two_soliton], ids=["sech", "two_soliton"])
@pytest.mark.parametrize("part", ["eigenvalues", "values", "slopes"])
def test_a_fault_in_the_kernels_operator_is_caught(family, part, monkeypatch):
    d = derivation(family)
    L = operator(family, d.chain)
    first, *rest = getattr(L, part)
    spoiled = replace(L, **{part: (first + 1, *rest)})
    monkeypatch.setattr(intertwining, "operator", lambda *_: spoiled)
    assert not intertwining.operator_holds(d)
