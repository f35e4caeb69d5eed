"""Xie et al., J. Appl. Phys. 109, 113534 (2011), Fig. 2 to 7: bare, coated and hardened rods.

The copper and aluminium, and the radii of Fig. 6, are our own choice.
"""

import matplotlib.pyplot as plt
import numpy as np

import profidt as pf

STEEL = pf.Material(conductivity=51.9, diffusivity=13.57e-6)
METALS = {
    "copper": pf.Material(conductivity=401, diffusivity=116e-6),
    "aluminium": pf.Material(conductivity=237, diffusivity=97e-6),
}
figure, panels = plt.subplots(4, 4, figsize=(14, 11), layout="constrained")
f, pairs = np.geomspace(0.01, 1e4, 80), iter(panels.reshape(8, 2))


def draw(title, curves, unit="ratio"):
    amplitude, phase = next(pairs)
    for label, values in curves.items():
        amplitude.semilogx(f, abs(values), label=label)
        phase.semilogx(f, np.angle(values, deg=True))
    amplitude.set(title=title, xlabel="f (Hz)", ylabel=f"amplitude ({unit})")
    amplitude.set_yscale("linear" if unit == "ratio" else "log")
    phase.set(xlabel="f (Hz)", ylabel="phase (deg)")
    amplitude.legend(fontsize="small")


def hardened(radius, decay=4000):
    k = pf.Hardening(surface=36.05, core=51.9, decay=decay, thickness=1e-3)
    case = pf.Graded(1e-3, conductivity=k, heat_capacity=STEEL.heat_capacity)
    return pf.Cylinder(radius, [case], STEEL)


bare = {name: pf.Cylinder(5e-3, [], metal) for name, metal in METALS.items()}
coated = {name: pf.Cylinder(5e-3, [pf.Slab(1e-3, metal)], STEEL) for name, metal in METALS.items()}
draw("Fig. 2: bare, over flat", {n: rod.periodic(f, normalise="flat") for n, rod in bare.items()})
draw(
    "Fig. 3: coated, over flat", {n: rod.periodic(f, normalise="flat") for n, rod in coated.items()}
)

(profile, spare), z = next(pairs), np.linspace(0, 1e-3, 100)
rods = {f"Q = {decay}/m": hardened(5e-3, decay) for decay in (4000, 6000)}
for rod in rods.values():
    profile.plot(1e3 * z, rod.elements[0].properties(z).conductivity)
profile.set(title="Fig. 4", xlabel="depth (mm)", ylabel="conductivity (W/mK)")
spare.remove()
draw("Fig. 5: over a bare rod", {n: rod.periodic(f, normalise="rod") for n, rod in rods.items()})

rods = {f"radius {mm} mm": hardened(mm * 1e-3) for mm in (2, 5, 10, 50)}
draw("Fig. 6a", {n: rod.periodic(f) for n, rod in rods.items()}, "K m²/W")
draw("Fig. 6b: over flat", {n: rod.periodic(f, normalise="flat") for n, rod in rods.items()})

beams = {f"w = {mm} mm": pf.Beam(width=mm * 1e-3) for mm in (2.5, 5, 10, 5000)}
draw(
    "Fig. 7: over a bare rod",
    {n: hardened(1e-2).periodic(f, x, normalise="rod") for n, x in beams.items()},
)
for axes in next(pairs):
    axes.remove()

if __name__ == "__main__":
    plt.show()
