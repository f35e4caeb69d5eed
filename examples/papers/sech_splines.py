"""After Krapez, Int. J. Thermophys. 39(7) (2018), Fig. 5 and 6. The paper lists no nodes."""

import matplotlib.pyplot as plt
import numpy as np

import profidt as pf

ROOTS = [  # √(b/b∞) at evenly spaced nodes
    [0.5, 1.6, 1.0],
    [1.5, 0.6, 1.3, 1.0],
    [0.7, 0.9, 1.7, 1.5, 1.7, 0.9, 1.0],
    [1.2, 1.25, 0.5, 0.45, 0.5, 1.3, 1.1, 1.0],
    [0.9, 1.3, 0.7, 1.3, 0.7, 1.3, 0.7, 1.3, 0.7, 1.1, 1.0],
]
figure, (profile, amplitude, phase) = plt.subplots(1, 3, figsize=(12, 3.8), layout="constrained")
f = np.geomspace(1e-3, 1e3, 200)
for roots in ROOTS:
    nodes = np.linspace(0, 1, len(roots))
    layers = pf.spline(nodes, np.square(roots), smoothness=2, slopes=[0, 0], diffusivity=1)
    stack, x = pf.Stack(layers, pf.HalfSpace(effusivity=1)), np.linspace(0, 1, 400)
    (line,) = profile.plot(x, np.sqrt(stack.properties(x).effusivity))
    profile.plot(nodes, roots, ".", color=line.get_color())
    amplitude.loglog(f, abs(stack.periodic(f)))
    phase.semilogx(f, np.angle(stack.periodic(f), deg=True))
profile.set(title="Fig. 5, with nodes of our own", xlabel="ξ/ξtotal", ylabel="√(b/b∞)")
amplitude.set(title="Fig. 6", xlabel="f ξtotal²", ylabel="|θ| b∞/ξtotal")
phase.set(title="Fig. 6", xlabel="f ξtotal²", ylabel="phase (deg)")

if __name__ == "__main__":
    plt.show()
