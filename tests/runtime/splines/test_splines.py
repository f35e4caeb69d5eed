import mpmath
import numpy as np
import oracles
import pytest

import profidt as pf
from profidt.derive import families

XI, B = [0.0, 0.2, 0.5, 0.6, 1.0, 1.7], [1.0, 3.0, 0.8, 0.9, 4.0, 4.0]


def ends(layer):
    """b and its first two derivatives, at the front and the rear."""
    given = {"b0": layer.b0, "b1": layer.b1, "xi": layer.xi, "form": layer.form, **layer.shape}
    exact = oracles.Symbolic(getattr(families, layer.family), **given)
    with mpmath.workdps(60):
        return [
            [
                float(mpmath.diff(lambda x: exact.s(x)[0] ** exact.power, at, n, h=1e-15))
                for n in range(3)
            ]
            for at in (mpmath.mpf(0), mpmath.mpf(layer.xi))
        ]


@pytest.mark.parametrize("form", ["T", "flux"])
@pytest.mark.parametrize("smoothness", [0, 1, 2])
def test_a_spline_meets_its_nodes_and_is_just_as_smooth_as_asked(smoothness, form):
    found = np.array([ends(layer) for layer in pf.spline(XI, B, smoothness=smoothness, form=form)])
    assert found[:, 0, 0] == pytest.approx(B[:-1])
    gaps = abs(found[1:, 0] - found[:-1, 1]).max(axis=0) / abs(found).max(axis=(0, 1))
    assert (gaps < 1e-8).tolist() == [order <= smoothness for order in range(3)]


def test_given_slopes_are_kept():
    first, *_, last = pf.spline(XI, B, smoothness=2, slopes=[2, -1], heat_capacity=1.0)
    assert [ends(first)[0][1], ends(last)[1][1]] == pytest.approx([2, -1])
    assert ends(pf.spline(XI, B, slopes=np.arange(6.0))[3])[0][1] == pytest.approx(3)


def test_bad_nodes_are_refused():
    with pytest.raises(ValueError, match="each step of xi must be positive"):
        pf.spline([0, 1, 1], [1, 2, 3])
    with pytest.raises(ValueError, match="takes 2 slopes"):
        pf.spline(XI, B, smoothness=2, slopes=B)
