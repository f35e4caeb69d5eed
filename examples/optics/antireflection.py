"""A graded antireflection coating on glass, beside a quarter wave of magnesium fluoride."""

import matplotlib.pyplot as plt
import numpy as np

from profidt import waves

THICKNESS = 600e-9


def quintic(z):
    x = z / THICKNESS
    return 1 + 0.52 * x**3 * (10 - 15 * x + 6 * x**2)


coatings = {
    "bare": [],
    "quarter wave": [waves.Film(550e-9 / 4 / 1.38, 1.38)],
    "quintic": [waves.Film(THICKNESS, quintic)],
}
wavelength, degrees = np.linspace(400e-9, 1200e-9, 400), np.linspace(0, 80, 41)
figure, (left, right) = plt.subplots(1, 2, figsize=(10, 3.6), sharey=True, layout="constrained")
for label, films in coatings.items():
    left.semilogy(
        1e9 * wavelength, waves.spectrum(films, wavelength, substrate=1.52).R, label=label
    )
    right.plot(degrees, waves.spectrum(films, 550e-9, angle=np.radians(degrees), substrate=1.52).R)
left.set(title="At normal incidence", xlabel="wavelength (nm)", ylabel="R", ylim=(1e-6, 1))
right.set(title="At 550 nm, s polarization", xlabel="angle (deg)")
left.legend()

if __name__ == "__main__":
    plt.show()
