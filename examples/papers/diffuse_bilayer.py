"""Krapez, "…bicouches avec interface diffuse", Fig. 3 to 7: a diffuse and a sharp interface."""

import matplotlib.pyplot as plt
import numpy as np

import profidt as pf

figure, panels = plt.subplot_mosaic("AABBCC;DDDEEE", figsize=(12, 7), layout="constrained")
f, x = np.geomspace(1e-3, 1e2, 200), np.linspace(0, 1, 100)
sharp = pf.Stack([pf.Layer("linear", b0=1, b1=1, xi=1)], pf.HalfSpace(effusivity=4)).periodic(f)
for width in (0.2, 0.5, 1, 1.5):
    stack = pf.diffuse_bilayer(b0=1, b_interface=2, b_inf=4, xi=1, xi_c=width)
    b = np.append(stack.elements[0].effusivity(x), stack.back.effusivity(2 * x))
    response = stack.periodic(f)
    panels["A"].plot(np.append(x, 1 + 2 * x), b, label=f"ξc+/ξi = {width}")
    panels["B"].loglog(f, abs(response))
    panels["C"].semilogx(f, np.angle(response, deg=True))
    panels["D"].semilogx(f, 100 * (abs(response / sharp) - 1))
    panels["E"].semilogx(f, np.angle(response / sharp, deg=True))
panels["A"].plot([0, 1, 1, 3], [1, 1, 4, 4], "k--", label="sharp")
panels["B"].loglog(f, abs(sharp), "k--")
panels["C"].semilogx(f, np.angle(sharp, deg=True), "k--")

panels["A"].set(title="Fig. 3", xlabel="ξ/ξi", ylabel="b/b0")
panels["B"].set(title="Fig. 4", xlabel="f ξi²", ylabel="|θ| b0/ξi")
panels["C"].set(title="Fig. 5", xlabel="f ξi²", ylabel="phase (deg)")
panels["D"].set(title="Fig. 6", xlabel="f ξi²", ylabel="amplitude contrast (%)")
panels["E"].set(title="Fig. 7", xlabel="f ξi²", ylabel="phase contrast (deg)")
panels["A"].legend()

if __name__ == "__main__":
    plt.show()
