"""Whole jobs, beside the NumPy that a user would write instead.

Each call builds its sample anew. The rival is given, free of charge, the fewest slices or nodes
that reach the job's accuracy, and whatever it can compute ahead.
"""

import numpy as np
from scipy.optimize import least_squares
from timing import duration, error, fewest, race, table

import profidt as pf
from profidt import inverse, waves

RANDOM = np.random.default_rng(0)
CURVE_RTOL, FIT_RTOL = 1e-6, 1e-4
RADIUS = 5e-6  # Of the pump and of the probe.
BEAT, SWEEP = np.geomspace(2e4, 2e7, 80), np.geomspace(0.2, 5e4, 80)
CASE, STEEL, CORE = 8e-4, 3.7e6, 45.0


def before(impedance, admittance, phase):
    """The impedance in front of a uniform layer."""
    tanh = np.tanh(phase)
    return (impedance + tanh / admittance) / (1 + impedance * admittance * tanh)


def with_noise(values):
    return values * np.exp(RANDOM.normal(0, 0.002, (len(values), 2)) @ [1, 1j])


def fit_by_hand(misfit, start):
    return np.exp(
        least_squares(lambda u: misfit(*np.exp(u)), np.log(start), method="lm", ftol=1e-6).x
    )


def transducer(k, conductance):
    metal = pf.Slab(8e-8, conductivity=170, heat_capacity=2.4e6)
    back = pf.HalfSpace(conductivity=k, heat_capacity=3e6)
    return pf.Stack([metal, pf.Contact(1 / conductance)], back)


def transducer_by_hand(count):
    """Gauss-Legendre in the wavenumber, up to where the beams' Gaussian is 1e-7."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    q, p = (nodes + 1) * 4 / RADIUS, 2j * np.pi * BEAT[:, None]
    weights = weights * 4 / RADIUS * q * np.exp(-((q * RADIUS) ** 2) / 4) / (2 * np.pi)

    def curve(k, conductance):
        behind = 1 / conductance + 1 / (k * np.sqrt(q**2 + p * (3e6 / k)))
        root = np.sqrt(q**2 + p * (2.4e6 / 170))
        return before(behind, 170 * root, 8e-8 * root) @ weights

    return curve


def spot_curve():
    def ours():
        return transducer(30, 1e8).periodic(BEAT, spot=pf.Spot(RADIUS, RADIUS))

    rival = transducer_by_hand(
        fewest(lambda n: error(transducer_by_hand(n)(30, 1e8), ours()) < CURVE_RTOL)
    )
    return ours, lambda: rival(30, 1e8)


def spot_fit():
    true = transducer(30, 1e8).periodic(BEAT, spot=pf.Spot(RADIUS, RADIUS))
    rival = transducer_by_hand(
        fewest(lambda n: error(transducer_by_hand(n)(30, 1e8), true) < FIT_RTOL)
    )
    data = with_noise(true)

    def ours():
        def model(k, conductance):
            return inverse.Setup(transducer(k, conductance), spot=pf.Spot(RADIUS, RADIUS))

        start = {"k": inverse.Free(15, 0.1), "conductance": inverse.Free(5e7, 1)}
        return [
            *inverse.fit(model, inverse.Scan(BEAT, None, np.angle(data)), start).values.values()
        ]

    return ours, lambda: fit_by_hand(lambda *x: np.angle(rival(*x) / data), [15, 5e7])


def carburised(z, surface, depth):
    return CORE + (surface - CORE) / (1 + (z / depth) ** 2)


def case_hardened(surface, depth, rtol):
    case = pf.Graded(
        CASE, conductivity=lambda z: carburised(z, surface, depth), heat_capacity=STEEL, rtol=rtol
    )
    return pf.Stack([case], pf.HalfSpace(conductivity=CORE, heat_capacity=STEEL))


def staircase(surface, depth, count):
    """Slices that thicken with depth, which suits a sweep of frequencies."""
    faces, root = CASE * np.linspace(0, 1, count + 1) ** 2, np.sqrt(2j * np.pi * SWEEP)
    k = carburised((faces[:-1] + faces[1:]) / 2, surface, depth)[:, None]
    admittances = np.sqrt(k * STEEL) * root
    tanhs = np.tanh(np.diff(faces)[:, None] * np.sqrt(STEEL / k) * root)
    impedance = 1 / (np.sqrt(CORE * STEEL) * root)
    for series, shunt in zip((tanhs / admittances)[::-1], (tanhs * admittances)[::-1], strict=True):
        impedance = (impedance + series) / (1 + impedance * shunt)
    return impedance


def slices_for(rtol):
    true = case_hardened(28, 2e-4, 1e-9).periodic(SWEEP)
    return fewest(lambda count: error(staircase(28, 2e-4, count), true) < rtol)


def graded_curve():
    count = slices_for(CURVE_RTOL)
    return (
        lambda: case_hardened(28, 2e-4, CURVE_RTOL).periodic(SWEEP),
        lambda: staircase(28, 2e-4, count),
    )


def graded_fit():
    data, count = with_noise(case_hardened(28, 2e-4, 1e-9).periodic(SWEEP)), slices_for(FIT_RTOL)

    def ours():
        scan = inverse.Scan(SWEEP, abs(data), np.angle(data), 0.002, 0.002)
        start = {"surface": inverse.Free(35, 1), "depth": inverse.Free(1e-4, 1e-6)}
        found = inverse.fit(
            lambda surface, depth: case_hardened(surface, depth, FIT_RTOL), scan, start
        )
        return [*found.values.values()]

    def misfit(surface, depth):
        return np.log(staircase(surface, depth, count) / data).view(float)

    return ours, lambda: fit_by_hand(misfit, [35, 1e-4])


def painted(d, k):
    paint = pf.Slab(d, conductivity=k, heat_capacity=2e6)
    return pf.Stack([paint], pf.HalfSpace(effusivity=9e3))


def painted_by_hand(root, d, k):
    return before(1 / (9e3 * root), np.sqrt(k * 2e6) * root, d * np.sqrt(2e6 / k) * root)


def monte_carlo():
    d, k = RANDOM.uniform([5e-5, 0.2], [2e-4, 0.6], (2000, 2)).T[..., None]
    root = np.sqrt(2j * np.pi * SWEEP)
    return lambda: painted(d, k).periodic(SWEEP), lambda: painted_by_hand(root, d, k)


def image_fit():
    t = np.geomspace(0.005, 0.5, 120)
    d, k = RANDOM.uniform([1e-4, 0.3], [1.6e-4, 0.5], (1600, 2)).T[..., None]
    data = painted(d, k).transient(t) + RANDOM.normal(0, 1e-5, (1600, len(t)))
    # A hyperbola for these two decades: Weideman and Trefethen, Math. Comp. 76, 1341 (2007).
    count, angle, span = 30, 0.91, 6.5
    u = 1j * span * (np.arange(count) + 0.5) / count - angle
    size = (4 * np.pi * angle - np.pi**2) * count / (span * t[-1])
    p = size * (1 + np.sin(u))
    to_times = np.exp(np.outer(p, t)) * (size * np.cos(u) * span / (count * np.pi))[:, None]

    def curves(logarithms):
        return (painted_by_hand(np.sqrt(p), *np.exp(logarithms).T[..., None]) @ to_times).real

    def rival():
        """Gauss-Newton on all pixels at once, with neither bounds nor errors."""
        logarithms, steps = np.tile(np.log([1.3e-4, 0.4]), (len(data), 1)), np.ones(1)
        while abs(steps).max() > FIT_RTOL:
            now = curves(logarithms)
            slopes = np.stack([curves(logarithms + h) - now for h in np.eye(2) * 1e-6], 1) * 1e6
            normal = slopes @ slopes.transpose(0, 2, 1)
            steps = np.linalg.solve(normal, slopes @ (data - now)[..., None])[..., 0]
            logarithms += steps
        return np.exp(logarithms).T

    def ours():
        start = {"d": inverse.Free(1.3e-4, 1e-6), "k": inverse.Free(0.4, 0.01)}
        return [*inverse.fit_pixels(painted, data.T, start, t=t, progress=False).values.values()]

    return ours, rival


def film_curve():
    wavelengths, thickness = np.linspace(4e-7, 8e-7, 120), 4e-7

    def index(z):
        return 1.4 + 0.8 * (z / thickness) ** 2

    def ours():
        film = waves.Film(thickness, index=index, rtol=CURVE_RTOL)
        return waves.spectrum([film], wavelengths, substrate=1.5).T

    def sliced(count):
        n = index((np.arange(count) + 0.5) * thickness / count)[:, None]
        tangents = 1j * np.tan(n * (2 * np.pi * thickness / count / wavelengths))
        admittance = np.full(len(wavelengths), 1.5 + 0j)
        for series, shunt in zip((tangents / n)[::-1], (tangents * n)[::-1], strict=True):
            admittance = (admittance + shunt) / (1 + admittance * series)
        return 4 * admittance.real / abs(1 + admittance) ** 2

    count = fewest(lambda count: error(sliced(count), ours()) < CURVE_RTOL)
    return ours, lambda: sliced(count)


JOBS = {
    "A thermoreflectance curve": spot_curve,
    "Its fit, of two parameters": spot_fit,
    "A case-hardened steel's curve": graded_curve,
    "Its fit, of two parameters in the profile": graded_fit,
    "The curves of 2,000 coatings": monte_carlo,
    "A fit of 1,600 pixels after a flash": image_fit,
    "A graded optical film's spectrum": film_curve,
}


def row(name):
    ours, rival = JOBS[name]()
    mine, theirs = race(ours, rival)
    difference = error(ours(), rival())
    return name, duration(mine), duration(theirs), f"{theirs / mine:.1f}", f"{difference:.0e}"


if __name__ == "__main__":
    table("Job | profidt | NumPy | Ratio | Difference", map(row, JOBS))
