"""A rugate filter: forty periods of a sinusoidal index, plain and with a tapered envelope."""

import matplotlib.pyplot as plt
import numpy as np

from profidt import waves

PERIOD, COUNT = 170e-9, 40


def ripple(z):
    return 0.1 * np.sin(2 * np.pi * z / PERIOD)


def tapered(z):
    return 1.52 + 1.6 * ripple(z) * np.sin(np.pi * z / (COUNT * PERIOD)) ** 2


designs = {
    "plain": waves.Repeat([waves.Film(PERIOD, lambda z: 1.52 + ripple(z))], COUNT),
    "tapered": waves.Film(COUNT * PERIOD, tapered, rtol=1e-5),
}
wavelength = np.linspace(420e-9, 640e-9, 800)
figure, axes = plt.subplots(figsize=(7, 3.6), layout="constrained")
for label, design in designs.items():
    R = waves.spectrum([design], wavelength, ambient=1.52, substrate=1.52).R
    axes.plot(1e9 * wavelength, R, label=label)
axes.set(title="Rugate filters in glass", xlabel="wavelength (nm)", ylabel="R")
axes.legend()

if __name__ == "__main__":
    plt.show()
