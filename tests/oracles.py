"""Slow references that share no code with the kernels or the runtime."""

from functools import cache

import mpmath
import numpy as np
import sympy
from scipy.integrate import solve_ivp

from profidt.derive import derivation, xi
from profidt.derive._algebra.symbols import mu_0, mu_1, p, s_0, s_1, xi_1

DIGITS = 150


@cache
def _lambdified(family):
    d, shape = derivation(family), family.parameters
    profiles = sympy.lambdify([xi, *shape], [d.B, d.D, d.B.diff(xi), d.D.diff(xi)], "mpmath")
    arguments = [p, xi_1, s_0, s_1, mu_0, mu_1, *shape]
    matrices = {
        form: sympy.lambdify(arguments, list(d.explicit(M)), "mpmath", cse=True)
        for form, M in d.matrices.items()
    }
    return profiles, matrices


class Symbolic:
    """A layer from the derived expressions, in high precision."""

    def __init__(self, family, *, b0, b1, xi, form="T", **shape):
        self.profiles, matrices = _lambdified(family)
        self.entries, self.power = matrices[form], 2 if form == "T" else -2
        self.shape = [mpmath.mpf(shape[x.name]) for x in family.parameters]
        with mpmath.workdps(DIGITS):
            self.xi = mpmath.mpf(xi)
            front, rear = (mpmath.mpf(b) ** (mpmath.mpf(1) / self.power) for b in (b0, b1))
            (B0, D0, _, _), (B1, D1, _, _) = (self._basis(x) for x in (0, self.xi))
            det = B0 * D1 - B1 * D0
            self.weights = (front * D1 - rear * D0) / det, (rear * B0 - front * B1) / det

    def _basis(self, x):
        return self.profiles(mpmath.mpf(x), *self.shape)

    def s(self, x):
        """s and s'/s."""
        with mpmath.workdps(DIGITS):
            B, D, dB, dD = self._basis(x)
            value = mpmath.fdot(self.weights, (B, D))
            return value, mpmath.fdot(self.weights, (dB, dD)) / value

    def effusivity(self, x):
        return float(self.s(x)[0] ** self.power)

    def slope(self, x):
        return float(self.power * self.s(x)[1]) * self.effusivity(x)

    def precise(self, point):
        with mpmath.workdps(DIGITS):
            # Off any removable singularity, by far less than a float can tell.
            shifted = mpmath.mpc(point) + mpmath.mpc(1, 1) * 1e-40 / self.xi**2
            (s0, mu0), (s1, mu1) = self.s(0), self.s(self.xi)
            return self.entries(shifted, self.xi, s0, s1, mu0, mu1, *self.shape)

    def matrix(self, point):
        return np.array([complex(entry) for entry in self.precise(point)]).reshape(2, 2)


def integrated(resistivity, capacity, length, points, breaks=(), rtol=1e-13):
    """The matrices of θ' = -resistivity(x) φ, φ' = -capacity(x, p) θ, by Runge-Kutta."""
    points = np.atleast_1d(points).astype(complex)
    middle = length / 2
    unit = np.sqrt(abs(capacity(middle, points)) / resistivity(middle) + 0 * abs(points))
    unit = np.maximum(unit, 1 / (length * resistivity(middle)))

    def rate(x, y):
        theta, phi = y.reshape(2, 2, -1)
        return -np.ravel([resistivity(x) * unit * phi, capacity(x, points) / unit * theta])

    state = np.repeat(np.eye(2, dtype=complex).ravel(), len(points))
    stops = [length, *sorted(breaks, reverse=True), 0.0]
    for rear, front in zip(stops, stops[1:], strict=False):  # noqa: RUF007
        inside = np.nextafter(front, rear), np.nextafter(rear, front)
        state = solve_ivp(
            lambda x, y, inside=inside: rate(np.clip(x, *inside), y),
            (rear, front),
            state,
            method="DOP853",
            rtol=rtol,
            atol=1e-30,
            first_step=(rear - front) / 1000,
        ).y[:, -1]
    (A, B), (C, D) = state.reshape(2, 2, -1)
    return np.moveaxis([[A, B / unit], [C * unit, D]], -1, 0)


def along_xi(effusivity, length, points):
    return integrated(lambda x: 1 / effusivity(x), lambda x, p: p * effusivity(x), length, points)


def along_z(conductivity, capacity, length, points, **options):
    return integrated(
        lambda z: 1 / conductivity(z), lambda z, p: p * capacity(z), length, points, **options
    )


def faces(matrices, admittance, h=0.0):
    """Front and rear temperatures for a unit flux, before a back of the given admittance."""
    (A, B), (C, D) = np.moveaxis(matrices, 0, -1)
    theta = A + B * admittance
    flux = C + D * admittance + h * theta
    return theta / flux, 1 / flux


def relative(got, want):
    return np.max(abs(np.asarray(got) - want) / abs(np.asarray(want)))


def plate_scan(diffusivity, f, thickness=5e-4, capacity=3.6e6):
    """The front of the free plate of Mandelis et al. (1996), with air behind it."""
    p = 2j * np.pi * f
    matrices = along_z(
        lambda z: capacity * diffusivity(z), lambda z: capacity, thickness, p, rtol=1e-9
    )
    return faces(matrices, 0.026 * np.sqrt(p / 22e-6))[0]


def noisy(values, amplitude, degrees, seed):
    first, second = np.random.default_rng(seed).standard_normal((2, *np.shape(values)))
    return values * (1 + amplitude * first) * np.exp(1j * np.radians(degrees) * second)


def exponential(surface, deep, decay=3000.0, thickness=5e-4):
    """Their (11a) and (31)."""
    root = np.sqrt(deep / surface)
    delta = (1 - root) / (root - np.exp(-decay * thickness))
    return lambda z: surface * ((1 + delta * np.exp(-decay * z)) / (1 + delta)) ** 2


PLATES = {
    "paper": exponential(7e-6, 5e-6),
    "rising": exponential(4e-6, 9e-6, 6000.0),
    "falling": lambda z: 6e-6 - 3e-6 * np.tanh((z - 1.5e-4) / 6e-5),
    "buried": lambda z: 7e-6 - 3e-6 * np.exp(-(((z - 1.5e-4) / 6e-5) ** 2)),
    "deep": lambda z: 5e-6 + 2e-6 * np.exp(-(((z - 2.5e-4) / 8e-5) ** 2)),
}
