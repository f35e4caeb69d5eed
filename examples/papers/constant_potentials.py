"""Krapez, Int. J. Therm. Sci. 136, 182, Fig. 16 to 18 and 21 to 26: constant potentials."""

import matplotlib.pyplot as plt
import numpy as np

import profidt as pf

figure, panels = plt.subplots(3, 3, figsize=(12, 9.5), layout="constrained")
x, f = np.linspace(0, 1, 200), np.geomspace(1e-3, 1e3, 200)


def draw(row, profile, stack, colour):
    row[0].plot(x, profile.effusivity(x), colour)
    row[1].semilogx(f, np.angle(stack.periodic(f), deg=True), colour)
    row[2].semilogx(f, stack.apparent_effusivity(f=f), colour)


for row, family, sense in ((panels[0], "hyperbolic", -1), (panels[1], "trigonometric", 1)):
    for form, colour, linear, sign in (
        ("T", "k", 2 * (3**0.5 - 1), 1),
        ("flux", "r", 2 * (1 - 3**-0.5), -1),
    ):
        for slope in linear + sense * sign * 0.2 * np.arange(11):
            layer = pf.Layer.from_slopes(family, b0=1, b1=3, xi=1, slope0=slope, form=form)
            draw(row, layer, pf.Stack([layer], pf.HalfSpace(effusivity=3)), colour)

for family, colour, last in (("hyperbolic", "C1", -6), ("trigonometric", "C2", 3)):
    for slope in np.linspace(-2, last, 2 * abs(last + 2) + 1):
        back = pf.LimitingLayer(family, b0=1, b1=0, xi=1, slope0=slope)
        draw(panels[2], back, pf.Stack([], back), "k--" if slope == -2 else colour)

titles = ["16: hyperbolic; T form black, flux form red", 21, 22, "17: trigonometric", 23, 24]
titles += ["18: hyperbolic orange, trigonometric green", 25, 26]
labels = [("ξ/ξ1", "b/b0"), ("f ξ1²", "phase (deg)"), ("f ξ1²", "apparent b/b0")] * 3
for axes, title, (xlabel, ylabel) in zip(panels.flat, titles, labels, strict=True):
    axes.set(title=f"Fig. {title}", xlabel=xlabel, ylabel=ylabel)

if __name__ == "__main__":
    plt.show()
