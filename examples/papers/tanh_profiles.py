"""Krapez, "…bicouches avec interface diffuse", Fig. 1 and 2: tanh and coth on both sides."""

import matplotlib.pyplot as plt
import numpy as np

import profidt as pf

figure, (in_xi, in_z) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
for ratio in (1 / 4, 1 / 3, 1 / 2, 2 / 3, 0.8, 1.25, 1.5, 2, 3, 4):
    family, tau = "tanh" if ratio > 1 else "coth", np.arctanh(min(ratio, 1 / ratio) ** 0.5)
    for side, xi_c, colour in ((1, 1.0, "k"), (-1, 0.5, "b")):
        end = pf.GradedHalfSpace(b0=1, b_inf=ratio, xi_c=xi_c).effusivity(8)
        layer = pf.Layer(family, b0=1, b1=end, xi=8, xi_c=xi_c, tau=tau, heat_capacity=1)
        xi = np.linspace(0, 8, 800)
        in_xi.plot(side * xi, layer.effusivity(xi), colour)
        in_z.plot(side * layer.depth(xi) / ratio**0.5, layer.effusivity(xi), colour)
in_xi.set(title="Fig. 1", xlabel="ξ/ξc+", ylabel="b/b0", xlim=(-2, 3))
in_z.set(title="Fig. 2: constant heat capacity", xlabel="z/zc+", ylabel="b/b0", xlim=(-2, 3))

if __name__ == "__main__":
    plt.show()
