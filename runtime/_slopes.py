"""Shape parameters from the slopes at a layer's ends."""

from __future__ import annotations

import math

import numpy as np

from ._kernels import FORMS, kernels_of
from ._numerics import checks
from ._numerics.arrays import Floats

_CONSTANT_POTENTIALS = ("hyperbolic", "trigonometric")
_STRAIGHT = 1e-9  # ξ/ξc at which the shape is linear to rounding.
_TOLERANCE = 1e-10


def shape_from_slopes(
    family: str,
    b0: float,
    b1: float,
    xi: float,
    slope0: float | None,
    slope1: float | None,
    form: str,
) -> dict[str, float]:
    checks.one_of("family", family, ("sech", *_CONSTANT_POTENTIALS))
    flux = checks.one_of("form", form, FORMS) == "flux"
    units = [checks.positive(f"b{end}/xi", b / xi) for end, b in enumerate((b0, b1))]
    wanted = {
        end: checks.finite(f"slope{end}", slope) / units[end]
        for end, slope in enumerate((slope0, slope1))
        if slope is not None
    }
    if family == "sech":
        if len(wanted) != 2:
            raise TypeError("sech needs both slope0 and slope1")
        xi_c, tau = sech_shapes(np.array([b1 / b0]), flux, np.array([[wanted[0]], [wanted[1]]]))
        return {"xi_c": xi * float(xi_c[0]), "tau": float(tau[0])}
    if len(wanted) != 1:
        raise TypeError(f"{family} takes exactly one of slope0 and slope1; sech takes both")
    ((end, slope),) = wanted.items()
    return {"xi_c": xi / _rate(family, b1 / b0, flux, end, slope, units[end])}


def _rate(family: str, b1: float, flux: bool, end: int, slope: float, unit: float) -> float:
    """ξ/ξc. An end's slope is monotonic in the potential, and linear layers divide the types."""
    from scipy.optimize import brentq  # noqa: PLC0415 (slow to import)

    def reached(rate: float, flux: bool = flux) -> float:
        return float(kernels_of(family).summaries(flux, b1, 1 / rate)[end, 0])

    def reaching(flux: bool) -> str:
        sags = (slope < reached(_STRAIGHT, flux)) ^ bool(end) ^ flux
        return _CONSTANT_POTENTIALS[not sags]

    straight = reached(_STRAIGHT)
    if abs(slope - straight) <= 1e-14 * (1 + abs(slope)):
        return _STRAIGHT
    if reaching(flux) != family:
        raise ValueError(
            f"slope{end} = {slope * unit:g} is out of reach of {family} in the {FORMS[flux]} form, "
            f"which starts from the linear layer's {straight * unit:g}. Use {reaching(False)} in "
            f"the T form, or {reaching(True)} in the flux form"
        )

    def excess(rate: float) -> float:
        """Negative while the slope is too mild. Past the last layer that exists, it is positive."""
        miss = (reached(rate) - slope) / (slope - straight)
        return 1.0 if math.isnan(miss) else min(miss, 1.0)

    high = 1.0
    while excess(high) < 0:
        high *= 2
    rate = float(brentq(excess, _STRAIGHT, high, xtol=1e-300, rtol=1e-15, maxiter=300, disp=False))
    if not abs(reached(rate) - slope) <= _TOLERANCE * (1 + abs(slope)):
        raise ValueError(f"slope{end} = {slope * unit:g} is too steep for a {family} layer")
    return rate


def sech_shapes(b1: Floats, flux: bool, slopes: Floats) -> Floats:
    """ξc and τ of unit layers that have the given (ln b)' at the front (row 0) and the rear."""
    from . import _sech as sech  # noqa: PLC0415 (numba is slow to import)

    targets, found = np.arcsinh(slopes), np.zeros((5, len(b1)))
    straight = np.arcsinh(kernels_of("sech").summaries(flux, b1, 1 / _STRAIGHT, 0.0)[:2])
    # Go straight for the targets. Where that fails, approach them from the linear layer in stages.
    done, stride, active = np.zeros(len(b1)), np.ones(len(b1)), np.arange(len(b1))
    for _ in range(200):
        share = np.minimum(done + stride, 1.0)[active]
        stage = targets[:, active] + (1 - share) * (straight - targets)[:, active]
        problems = np.vstack([b1[active], stage, found[3:, active]]).T.copy()
        solved = sech.solve(problems, flux, sech.SLOPES, 1e-14, 40).T
        met = solved[2] <= _TOLERANCE
        found[:, active[met]], done[active[met]] = solved[:, met], share[met]
        stride[active] *= np.where(met, 1.5, 0.25)
        active = np.flatnonzero(done < 1)
        if not len(active):
            return found[:2]
        if stride[active].min() < 1e-6:
            break
    front, rear = slopes[:, active[0]]
    raise ValueError(
        f"slope0 and slope1 are too steep for a sech layer: xi b'/b is {front:g} at the front and "
        f"{rear:g} at the rear, with b1/b0 = {b1[active[0]]:g}"
    )
