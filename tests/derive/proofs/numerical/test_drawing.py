"""Layers are found for families that have none at shapes near 1."""

import random
from types import SimpleNamespace

import pytest
from sympy import Symbol, cosh, sqrt

from profidt.derive import Family, xi
from profidt.derive._proofs._numerical import drawing
from profidt.derive._proofs._numerical.tally import Tally
from profidt.generated import linear

a, b, c, d = (Symbol(name, positive=True) for name in "abcd")


def drawn(step, monkeypatch, pole=None):
    """With stand-ins for the kernels, which refuse a layer that holds the pole."""

    def pieces(front, b0, rear, b1, flux, shape):
        table, _ = linear.pieces(front, b0, rear, b1, flux, ())
        return table, int(pole is not None and front <= pole(*shape) <= rear)

    monkeypatch.setattr(drawing, "_DRAWS", 600)
    monkeypatch.setattr(drawing, "_REFUSALS", 0)
    kernels, tally = SimpleNamespace(**vars(linear) | {"pieces": pieces}), Tally("remote")
    layers, _ = drawing.draw_layers(
        Family("remote").darboux(step), kernels, random.Random(1), tally
    )
    assert tally.certificate.faults == ()
    return [each.layer for each in layers]


@pytest.mark.parametrize(
    "rate", [sqrt(b - 1000 * a), sqrt(b - 3 * a) + sqrt(c - 3 * b) + sqrt(d - 3 * c)]
)
def test_a_declaration_that_is_real_only_far_from_1(rate, monkeypatch):
    layers = drawn(cosh(rate * xi), monkeypatch)
    assert {layer.flux for layer in layers if not layer.front} == {False, True}


def test_a_pole_just_behind_the_front(monkeypatch):
    layers = drawn(xi - a / 10**6, monkeypatch, pole=lambda a: a / 10**6)
    assert {layer.flux for layer in layers if not layer.front} == {False, True}


def test_a_pole_at_the_front(monkeypatch):
    layers = drawn(xi, monkeypatch, pole=lambda: 0)
    assert len(layers) >= 6
    assert all(layer.front for layer in layers)
