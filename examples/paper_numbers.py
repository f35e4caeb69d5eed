"""Each number that the papers state, beside ours, as the table in docs/papers.md."""

import numpy as np

import profidt as pf
from profidt import inverse


def contrast(ratio, digits=1):
    amplitude, phase = abs(abs(ratio) - 1).max(), abs(np.angle(ratio, deg=True)).max()
    return f"{100 * amplitude:.{digits}f} %, {phase:.{digits}f}°"


def linear_slope(form):
    b = pf.Layer("linear", b0=1, b1=3, xi=1, form=form).effusivity([0, 1e-7])
    return f"{(b[1] - b[0]) / 1e-7:.4f}"


def sliced(layer, count):
    b = layer.effusivity((np.arange(count) + 0.5) * layer.xi / count)
    return [pf.Layer("linear", b0=x, b1=x, xi=layer.xi / count) for x in b]


def staircase(count, factor):
    f, back, ratios = np.geomspace(1e-3, 1e3, 300), pf.HalfSpace(effusivity=2), []
    for slope in factor * np.array([2, 0, -1.5]):
        for form in ("T", "flux"):
            layer = pf.Layer.from_slopes(
                "sech", b0=1, b1=2, xi=1, slope0=slope, slope1=0, form=form
            )
            ratios.append(
                pf.Stack(sliced(layer, count), back).periodic(f)
                / pf.Stack([layer], back).periodic(f)
            )
    return contrast(np.array(ratios), 2)


def bilayer(slices=None):
    f = np.geomspace(1e-3, 1e2, 300)
    diffuse = pf.diffuse_bilayer(b0=1, b_interface=2, b_inf=4, xi=1, xi_c=0.2)
    if slices is None:
        sharp = pf.Stack([pf.Layer("linear", b0=1, b1=1, xi=1)], pf.HalfSpace(effusivity=4))
        return contrast(diffuse.periodic(f) / sharp.periodic(f))
    x = (np.arange(slices) + 0.5) * 2 / slices
    b = np.append(diffuse.elements[0].effusivity(x[x < 1]), diffuse.back.effusivity(x[x > 1] - 1))
    steps = [pf.Layer("linear", b0=each, b1=each, xi=2 / slices) for each in b]
    return contrast(
        pf.Stack(steps, pf.HalfSpace(effusivity=4)).periodic(f) / diffuse.periodic(f), 4
    )


def rod(slices=None):
    f, steel = np.geomspace(0.01, 1e4, 60), pf.Material(conductivity=51.9, diffusivity=13.57e-6)
    k, c = pf.Hardening(surface=36.05, core=51.9, decay=4000, thickness=1e-3), steel.heat_capacity
    radius = 1e-2 if slices is None else 5e-3
    exact = pf.Cylinder(radius, [pf.Graded(1e-3, conductivity=k, heat_capacity=c)], steel)
    if slices is None:
        return contrast(exact.periodic(f, pf.Beam(width=5.0)) / exact.periodic(f), 4)
    values = k((np.arange(slices) + 0.5) * 1e-3 / slices)
    shells = [pf.Slab(1e-3 / slices, conductivity=x, heat_capacity=c) for x in values]
    return contrast(pf.Cylinder(radius, shells, steel).periodic(f) / exact.periodic(f), 2)


def oscillator():
    f, air = np.geomspace(0.1, 1e4, 300), pf.HalfSpace(conductivity=0.026, diffusivity=22e-6)
    k = pf.Hardening(surface=7 * 3.6, core=5 * 3.6, decay=3000, thickness=5e-4)
    exact = pf.Stack([pf.Graded(5e-4, conductivity=k, heat_capacity=3.6e6)], air).periodic(f)
    plate = {"heat_capacity": 3.6e6, "thickness": 5e-4, "back_effusivity": air.effusivity}
    return contrast(
        inverse.approximate_field(f, surface=7e-6, deep=5e-6, decay=3e3, **plate) / exact
    )


ROWS = [
    ("Fundamental, Fig. 16", "Linear slope, T form", "1.464", linear_slope("T")),
    ("Fundamental, Fig. 16", "Linear slope, flux form", "0.845", linear_slope("flux")),
    (
        "Sech, §5.1",
        "Error of 50 slices, to fξ² = 1000",
        "1.8 %, 0.7°",
        f"{staircase(50, 1)}; with doubled slopes {staircase(50, 2)}",
    ),
    (
        "Sech, §5.1",
        "Error of 100 slices, to fξ² = 1000",
        "0.4 %, 0.2°",
        f"{staircase(100, 1)}; with doubled slopes {staircase(100, 2)}",
    ),
    ("Bilayer, §5", "Contrast at ξc+/ξi = 0.2", "2 %, 1°", bilayer()),
    ("Bilayer, §5", "Error of 200 slices", "not discernible", bilayer(200)),
    ("Cylinders, §III B", "Error of 30 slices, to 10 kHz", "sufficient", rod(30)),
    ("Cylinders, Fig. 7", "A 5 m beam against a uniform one", "they overlap", rod()),
    ("Oscillator, (58)", "Error on its own plate, 0.1 Hz to 10 kHz", "not given", oscillator()),
]
TABLE = "| Where | What | The paper | profidt |\n| --- | --- | --- | --- |\n"
TABLE += "".join(f"| {' | '.join(row)} |\n" for row in ROWS)

if __name__ == "__main__":
    print(TABLE)
