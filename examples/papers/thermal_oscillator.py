"""Mandelis et al., J. Appl. Phys. 80, 5570 (1996), Fig. 4 to 6, beside the exact model."""

import matplotlib.pyplot as plt
import numpy as np

import profidt as pf
from profidt import inverse

C, L, AIR = 3.6e6, 5e-4, pf.HalfSpace(conductivity=0.026, diffusivity=22e-6)
plate = {"heat_capacity": C, "thickness": L, "back_effusivity": AIR.effusivity}
conductivity = pf.Hardening(surface=7e-6 * C, core=5e-6 * C, decay=3000, thickness=L)
f, z = np.geomspace(1, 1e4, 60), np.linspace(0, L, 100)
noise = np.random.default_rng(0).standard_normal((2, len(f)))
noise = (1 + 0.02 * noise[0]) * np.exp(1j * np.radians(0.3) * noise[1])
theirs = inverse.approximate_field(f, surface=7e-6, deep=5e-6, decay=3000, **plate)
exact = pf.Stack([pf.Graded(L, conductivity=conductivity, heat_capacity=C)], AIR).periodic(f)
reference = pf.Stack([], pf.HalfSpace(diffusivity=7e-6, heat_capacity=C)).periodic(f)


def scan(values):
    return inverse.Scan(f, abs(values), np.angle(values))


figure, (amplitude, phase, profile) = plt.subplots(1, 3, figsize=(13, 4), layout="constrained")
for label, style, values in (
    ("1996", "C0", theirs),
    ("1996, noisy", "C1.", theirs * noise),
    ("exact", "C2", exact),
):
    amplitude.semilogx(f, abs(values / reference), style, label=label)
    phase.semilogx(f, np.angle(values / reference, deg=True), style)
    depth, diffusivity = inverse.approximate_profile(scan(values), surface=7e-6, **plate)
    profile.plot(1e3 * depth, 1e6 * diffusivity, style, label=f"1996 method on: {label}")
found = inverse.reconstruct(scan(exact * noise), L, back=AIR, heat_capacity=C)
profile.plot(
    1e3 * found.depth,
    1e6 * found.properties.diffusivity,
    "C3",
    label="reconstruct on: exact, noisy",
)
profile.plot(1e3 * z, 1e6 * conductivity(z) / C, "k--", label="truth")

amplitude.set(title="Fig. 4", xlabel="f (Hz)", ylabel="amplitude over a half-space's")
phase.set(title="Fig. 5", xlabel="f (Hz)", ylabel="phase difference (deg)")
profile.set(title="Fig. 6", xlabel="depth (mm)", ylabel="diffusivity (mm²/s)")
amplitude.legend()
profile.legend(fontsize="small")

if __name__ == "__main__":
    plt.show()
