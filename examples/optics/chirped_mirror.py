"""A chirped mirror of exact sech elements: longer waves turn round deeper, and so later."""

import matplotlib.pyplot as plt
import numpy as np

import profidt as pf
from profidt import waves

LIGHT = 299_792_458.0
xi = np.append(0, np.cumsum(np.linspace(640e-9, 1020e-9, 80) / 4))  # Optical depth of each node.
swing = 0.35 * np.minimum(np.arange(len(xi)) / 24, 1)
layers = pf.spline(xi, 1.85 + swing * (-1) ** np.arange(len(xi)), slopes=0 * xi)
wavelength = np.linspace(600e-9, 1100e-9, 1500)
mirror = waves.spectrum(
    map(waves.Film.from_layer, layers), wavelength, ambient=1.85, substrate=1.52
)
delay = np.gradient(np.unwrap(np.angle(mirror.r)), 2 * np.pi * LIGHT / wavelength)

figure, (left, right) = plt.subplots(1, 2, figsize=(10, 3.6), layout="constrained")
left.plot(1e9 * wavelength, mirror.R)
right.plot(1e9 * wavelength, np.where(mirror.R > 0.98, 1e15 * delay, np.nan))
left.set(title="A chirped mirror", xlabel="wavelength (nm)", ylabel="R")
right.set(title="Where R > 0.98", xlabel="wavelength (nm)", ylabel="group delay (fs)")

if __name__ == "__main__":
    plt.show()
