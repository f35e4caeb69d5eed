"""Krapez, Int. J. Thermophys. 39(7) (2018), Fig. 1 to 4: six sech coatings.

The slopes that the text states give no marked overshoot, which it describes. Twice those do.
"""

import matplotlib.pyplot as plt
import numpy as np

import profidt as pf


def draw(sheet, slopes):
    panels = sheet.subplots(2, 3)
    in_xi, *in_depth, amplitude, phase, apparent = panels.flat
    x, f = np.linspace(0, 1, 200), np.geomspace(1e-3, 1e3, 200)
    for slope, colour in zip(slopes, "rbk", strict=True):
        for form, dash in (("T", "-"), ("flux", "--")):
            ends = {"b0": 1, "b1": 2, "xi": 1, "slope0": slope, "slope1": 0, "form": form}
            for axes, constant in zip(in_depth, ("heat_capacity", "conductivity"), strict=True):
                layer = pf.Layer.from_slopes("sech", **ends, **{constant: 1})
                axes.plot(layer.depth(x) / layer.thickness, layer.effusivity(x), colour + dash)
                axes.set(
                    title=f"Fig. 2: constant {constant.replace('_', ' ')}",
                    xlabel="z/z1",
                    ylabel="b/b0",
                )
            stack = pf.Stack([layer], pf.HalfSpace(effusivity=2))
            in_xi.plot(x, layer.effusivity(x), colour + dash, label=f"slope {slope}, {form} form")
            amplitude.loglog(f, abs(stack.periodic(f)), colour + dash)
            phase.semilogx(f, np.angle(stack.periodic(f), deg=True), colour + dash)
            apparent.semilogx(f, stack.apparent_effusivity(f=f) / 2, colour + dash)
    uniform = pf.Stack([], pf.HalfSpace(effusivity=1)).periodic(f)
    amplitude.loglog(f, abs(uniform), "g")
    phase.semilogx(f, np.angle(uniform, deg=True), "g")

    in_xi.set(title="Fig. 1", xlabel="ξ/ξ1", ylabel="b/b0")
    amplitude.set(title="Fig. 3; uniform b0 in green", xlabel="f ξ1²", ylabel="|θ| b0/ξ1")
    phase.set(title="Fig. 3", xlabel="f ξ1²", ylabel="phase (deg)")
    apparent.set(title="Fig. 4", xlabel="f ξ1²", ylabel="apparent b/b1")
    in_xi.legend(fontsize="x-small")


figure = plt.figure(figsize=(12, 12), layout="constrained")
stated, doubled = figure.subfigures(2, 1)
stated.suptitle("With the slopes as stated")
draw(stated, (2, 0, -1.5))
doubled.suptitle("With twice those slopes")
draw(doubled, (4, 0, -3))

if __name__ == "__main__":
    plt.show()
