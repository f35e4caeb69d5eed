"""Krapez, Int. J. Therm. Sci. 136, 182, Fig. 3 and 4: linear profiles in ξ, and in depth."""

import matplotlib.pyplot as plt
import numpy as np

import profidt as pf

figure, (in_xi, in_z) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
x = np.linspace(0, 1, 200)
for form, colour, limit in (("T", "k", 0), ("flux", "r", np.inf)):
    for ratio in (1 / 4, 1 / 3, 1 / 2, 0.8, 1.25, 2, 3, 4):
        layer = pf.Layer("linear", b0=1, b1=ratio, xi=1, form=form)
        (line,) = in_xi.plot(x, layer.effusivity(x), colour)
    line.set_label(f"{form} form")
    in_xi.plot(x, pf.LimitingLayer("linear", b0=1, b1=limit, xi=1).effusivity(x), colour + "--")
    for q in np.arange(-1, 2.1, 0.25):
        layer = pf.Layer("linear", b0=1, b1=3, xi=1, form=form, heat_capacity=1, q=q)
        in_z.plot(
            layer.depth(x) / layer.thickness,
            layer.effusivity(x),
            colour + ("-" if form == "T" else "--"),
        )
in_xi.set(title="Fig. 3", xlabel="ξ/ξ1", ylabel="b/b0", ylim=(0, 4.2))
in_z.set(title="Fig. 4: q from -1 to 2", xlabel="z/z1", ylabel="b/b0")
in_xi.legend()

if __name__ == "__main__":
    plt.show()
