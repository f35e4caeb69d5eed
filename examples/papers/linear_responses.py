"""Krapez, Int. J. Therm. Sci. 136, 182, Fig. 8 to 11 and 14: linear coatings and their limits."""

import matplotlib.pyplot as plt
import numpy as np

import profidt as pf

figure, panels = plt.subplot_mosaic("AABBCC;DDDEEE", figsize=(12, 7), layout="constrained")
f, t = np.geomspace(1e-3, 1e3, 200), np.geomspace(1e-3, 1e3, 200)
for ratio in (1 / 3, 2 / 3, 3 / 2, 3):
    for label, colour, b1, form in (
        ("T form", "k", ratio, "T"),
        ("flux form", "r", ratio, "flux"),
        ("uniform", "b", 1, "T"),
    ):
        coating = pf.Layer("linear", b0=1, b1=b1, xi=1, form=form)
        stack = pf.Stack([coating], pf.HalfSpace(effusivity=ratio))
        panels["A"].loglog(f, abs(stack.periodic(f)), colour, label=label if ratio == 3 else None)
        panels["B"].semilogx(f, np.angle(stack.periodic(f), deg=True), colour)
        panels["C"].semilogx(f, stack.apparent_effusivity(f=f), colour)
        panels["D"].semilogx(t, stack.apparent_effusivity(t=t), colour)

slab = [pf.Layer("linear", b0=1, b1=1, xi=1)]
for label, style, stack in (
    ("b1 → 0", "k--", pf.Stack([], pf.LimitingLayer("linear", b0=1, b1=0, xi=1))),
    ("b1 → ∞", "r--", pf.Stack([], pf.LimitingLayer("linear", b0=1, b1=np.inf, xi=1))),
    ("adiabatic slab", "b", pf.Stack(slab, pf.Adiabatic())),
    ("isothermal slab", "c", pf.Stack(slab, pf.Isothermal())),
):
    panels["E"].loglog(f, stack.apparent_effusivity(f=f), style, label=label)

panels["A"].set(title="Fig. 8", xlabel="f ξ1²", ylabel="|θ| b0/ξ1")
panels["B"].set(title="Fig. 9", xlabel="f ξ1²", ylabel="phase (deg)")
panels["C"].set(title="Fig. 10", xlabel="f ξ1²", ylabel="apparent b/b0")
panels["D"].set(title="Fig. 11", xlabel="t/ξ1²", ylabel="apparent b/b0")
panels["E"].set(title="Fig. 14", xlabel="f ξ1²", ylabel="apparent b/b0")
panels["A"].legend()
panels["E"].legend()

if __name__ == "__main__":
    plt.show()
