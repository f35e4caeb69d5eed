"""[spectrum]: an optical coating against wavelength, and the kinds of [[layer]] that it has."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

import profidt as pf

from .... import waves
from ..._output.tables import Columns
from ..curves import function, profile
from ..elements import layer_type
from ..families import family
from ..section import Section
from .experiment import Experiment, Simulation

_Film = waves.Film | waves.Repeat


def _simulate(root: Section) -> Simulation:
    root.only("format", "title", "kernels", "parameters", "layer", "spectrum")
    section = root.section("spectrum")
    section.only("wavelength", "angle_deg", "polarization", "ambient", "substrate")
    wavelength = section.grid("wavelength", "linear")
    angle = section.several("angle_deg", axis=1) if "angle_deg" in section else 0.0
    films = _films(root, root)
    with section.blame():
        result = waves.spectrum(
            films,
            wavelength,
            angle=np.radians(angle),
            polarization=section.choice("polarization", ("s", "p"), "s"),
            **{key: _medium(section, key) for key in ("ambient", "substrate") if key in section},
        )
    inputs: Columns = {"wavelength (m)": wavelength}
    if np.ndim(angle):
        inputs["angle (deg)"] = angle
    phase = np.angle(result.r, deg=True)
    results: Columns = {"R": result.R, "T": result.T, "A": result.A, "phase of r (deg)": phase}
    return Simulation(inputs, results)


def _no_profile(root: Section) -> Columns:
    raise root.error("--profile gives thermal properties, and this sample is optical")


def _medium(section: Section, key: str) -> Any:
    """n, or {index = n, kappa = κ}; each is a number or a formula in wavelength."""
    if not isinstance(section.raw(key), dict):
        return function(section, key, "wavelength")
    own = section.section(key)
    own.only("index", "kappa")
    return _complex_index(own)


def _complex_index(section: Section) -> Callable[[Any], Any]:
    """n + iκ against wavelength."""

    def part(key: str) -> Any:
        given = function(section, key, "wavelength") if key in section else 0
        return given if callable(given) else lambda wavelength: given

    index, kappa = part("index"), part("kappa")
    return lambda wavelength: index(wavelength) + 1j * kappa(wavelength)


def _films(parent: Section, root: Section) -> list[_Film]:
    return [
        _FILMS[layer_type(section, tuple(_FILMS))](section, root)
        for section in parent.sections("layer")
    ]


def _uniform(section: Section, root: Section) -> _Film:
    thickness = section.number("thickness")
    section.only("type", "thickness", "index", "kappa")
    section.raw("index")  # Only to refuse a film without one.
    with section.blame():
        return waves.Film(thickness, dispersion=_complex_index(section))


def _graded(section: Section, root: Section) -> _Film:
    index = profile(section, "index", section.number("thickness"))
    return section.build(waves.Film, "thickness index", "rtol", index=index)


def _exact(section: Section, root: Section) -> _Film:
    shape, ready = family(section, root)
    # For light, ξ is an optical path, and so a length.
    lengths = {key: section.number(key, unit="m") for key in ("xi", "xi_c") if key in section}
    layer = section.build(pf.Layer, f"family b0 b1 xi {shape}", "form", **(ready | lengths))
    return waves.Film.from_layer(layer)


def _repeat(section: Section, root: Section) -> _Film:
    section.only("type", "count", "layer")
    return waves.Repeat(_films(section, root), section.whole("count"))


_FILMS: dict[str, Callable[[Section, Section], _Film]] = {
    "film": _uniform,
    "graded": _graded,
    "layer": _exact,
    "repeat": _repeat,
}
"""By ``type``: what builds the film, from its own table and the file's top one."""

SPECTRUM = Experiment(_simulate, _no_profile)
