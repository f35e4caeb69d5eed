"""A coating and a substrate that meet in a diffuse interface."""

from __future__ import annotations

from .._families import coating_shape, smooth_span
from .._model import GradedHalfSpace, Layer
from .._numerics import checks
from .stack import Stack


def diffuse_bilayer(
    *,
    b0: float,
    b_interface: float,
    b_inf: float,
    xi: float,
    xi_c: float,
    xi_c_coating: float | None = None,
    b_substrate: float | None = None,
    h_front: float = 0.0,
    **depth: float,
) -> Stack:
    """Krapez's bilayer: √b is a tanh or a coth on either side of an interface.

    Parameters
    ----------
    b0, b_interface, b_inf : float
        The effusivity at the surface, at the interface and far below it, in W s^½/m²K.
    xi : float
        The position of the interface, in s^½.
    xi_c : float
        The scale over which the substrate levels off, in s^½.
    xi_c_coating : float, optional
        The same for the coating. By default it is the one that makes the slope continuous.
    b_substrate : float, optional
        Starts the substrate at another effusivity than b_interface. It needs xi_c_coating.
    h_front : float
        The heat transfer coefficient of the front, in W/m²K.
    **depth : float
        The keywords that give the coating a depth, as for ``Layer``.

    Returns
    -------
    Stack
        Of one ``Layer`` on a ``GradedHalfSpace``.

    Examples
    --------
    >>> bilayer = pf.diffuse_bilayer(b0=1000, b_interface=2000, b_inf=4000, xi=0.1, xi_c=0.02)
    >>> bilayer.apparent_effusivity(f=[1e9, 1e-9]).round()
    array([1000., 4000.])
    """
    if "form" in depth:
        raise TypeError("form cannot be given: the bilayer is in the T form")
    b0, b_interface = checks.positive("b0", b0), checks.positive("b_interface", b_interface)
    b_inf, xi = checks.positive("b_inf", b_inf), checks.positive("xi", xi)
    start = b_interface if b_substrate is None else checks.positive("b_substrate", b_substrate)
    back = GradedHalfSpace(b0=start, b_inf=b_inf, xi_c=xi_c)
    if xi_c_coating is not None:
        span = xi / checks.positive("xi_c_coating", xi_c_coating)
    elif b_substrate is not None:
        raise TypeError("b_substrate makes a jump, which has no slope to match: give xi_c_coating")
    elif (b_interface - b0) * (b_inf - b_interface) <= 0:
        raise ValueError(
            f"for a smooth profile, b_interface must lie strictly between b0 = {b0} and b_inf = "
            f"{b_inf}, got {b_interface}; give xi_c_coating for one that is only continuous"
        )
    else:
        span = smooth_span(b0, b_interface, b_inf, xi, back.xi_c)
    family, shape = coating_shape(b0, b_interface, xi, span)
    coating = Layer(family, b0=b0, b1=b_interface, xi=xi, form="T", **shape, **depth)
    return Stack([coating], back, h_front)
