"""How well plates are recovered from noisy scans, which an independent solver makes."""

import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from timing import table

import profidt as pf
from profidt import inverse

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import oracles

F, REPEATS = np.geomspace(1, 1e4, 60), 15
AIR = pf.HalfSpace(conductivity=0.026, diffusivity=22e-6)
PLATE = {"thickness": 5e-4, "heat_capacity": 3.6e6}


def rms(got: np.ndarray, want: np.ndarray) -> float:
    return float(np.sqrt(np.mean((got / want - 1) ** 2)))


def study(name: str, axes: object) -> list[str]:
    true, results = oracles.PLATES[name], []
    clean = oracles.plate_scan(true, F)
    for seed in reversed(range(REPEATS)):
        values = oracles.noisy(clean, 0.02, 0.3, seed)
        scan = inverse.Scan(F, abs(values), np.angle(values))
        found = inverse.reconstruct(scan, back=AIR, **PLATE)
        z, old = inverse.approximate_profile(scan, back_effusivity=AIR.effusivity, **PLATE)
        a, low, high = true(found.depth), found.low.diffusivity, found.high.diffusivity
        older = rms(np.interp(found.depth, z, old), a)
        results.append(
            [
                rms(found.properties.diffusivity, a),
                np.mean((low < a) & (a < high)),
                older,
                found.converged,
            ]
        )
    axes.fill_between(1e3 * found.depth, 1e6 * low, 1e6 * high, alpha=0.25, label="95 % band")
    axes.plot(1e3 * found.depth, 1e6 * found.properties.diffusivity, label="reconstruct")
    axes.plot(1e3 * found.depth, 1e6 * a, "k--", label="truth")
    axes.plot(1e3 * z, 1e6 * old, "C1.", markersize=3, label="1996 method")
    axes.set(title=name, xlabel="depth (mm)", ylabel="diffusivity (mm²/s)", ylim=(0, 12))
    axes.label_outer()
    errors, inside, older, converged = np.transpose(results)
    figures = np.median(errors), errors.max(), inside.mean(), np.median(older), converged.mean()
    return [name, *(f"{100 * x:.1f} %" for x in figures)]


if __name__ == "__main__":
    figure = Figure(figsize=(12.5, 3.2), layout="constrained")
    panels = figure.subplots(1, len(oracles.PLATES))
    header = "Profile | Median rms error | Worst | Truth inside the band | 1996 method | Converged"
    table(header, map(study, oracles.PLATES, panels))
    panels[0].legend()
    if sys.argv[1:]:
        figure.savefig(sys.argv[1], dpi=100)
