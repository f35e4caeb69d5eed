"""An optical coating, from its sample file."""

from __future__ import annotations

from typing import Any

import numpy as np

import profidt as pf

from ... import waves
from .._output.files import Columns
from . import bodies
from .curves import function, profile
from .experiments import several
from .section import Section


def spectrum(root: Section) -> tuple[Columns, Columns]:
    root.only("format", "title", "kernels", "parameters", "layer", "spectrum")
    section = root.section("spectrum")
    section.only("wavelength", "angle_deg", "polarization", "ambient", "substrate")
    inputs: dict[str, Any] = {"wavelength (m)": section.grid("wavelength", "linear")}
    angle = several(section, "angle_deg", 1) if "angle_deg" in section else 0.0
    films = _films(root, root)
    with section.blame():
        result = waves.spectrum(
            films,
            inputs["wavelength (m)"],
            angle=np.radians(angle),
            polarization=section.choice("polarization", ("s", "p"), "s"),
            **{key: _index(section, key) for key in ("ambient", "substrate") if key in section},
        )
    inputs |= {"angle (deg)": angle} if np.ndim(angle) else {}
    phase = np.angle(result.r, deg=True)
    return inputs, {"R": result.R, "T": result.T, "A": result.A, "phase of r (deg)": phase}


def _index(section: Section, key: str) -> Any:
    """n, or {index = n, kappa = κ}; each is a number or a formula in wavelength."""
    own = section.section(key) if isinstance(section.raw(key), dict) else None
    if own is None:
        return function(section, key, "wavelength")
    own.only("index", "kappa")
    return _complex(own)


def _complex(section: Section) -> Any:
    parts = [
        function(section, key, "wavelength") if key in section else 0 for key in ("index", "kappa")
    ]
    return lambda x: sum(
        u * (f(x) if callable(f) else f) for u, f in zip((1, 1j), parts, strict=True)
    )


def _films(parent: Section, root: Section) -> list[waves.Film | waves.Repeat]:
    return [_film(section, root) for section in parent.sections("layer")]


def _film(section: Section, root: Section) -> waves.Film | waves.Repeat:
    kinds = ("film", "graded", "layer", "repeat")
    kind = section.choice("type", kinds, "layer" if "family" in section else None)
    if kind == "repeat":
        section.only("type", "count", "layer")
        return waves.Repeat(_films(section, root), section.whole("count"))
    if kind == "layer":
        kernels, shape = bodies.family(section, root)
        lengths = {key: section.number(key, unit="m") for key in ("xi", "xi_c") if key in section}
        keys = f"family b0 b1 xi {shape}"
        return waves.Film.from_layer(
            section.build(
                pf.Layer,
                keys,
                "form",
                family=kernels,
                **bodies.own_shape(section, kernels) | lengths,
            )
        )
    thickness = section.number("thickness")
    if kind == "graded":
        return section.build(
            waves.Film, "thickness index", "rtol", index=profile(section, "index", thickness)
        )
    section.only("type", "thickness", "index", "kappa")
    section.raw("index")
    with section.blame():
        return waves.Film(thickness, dispersion=_complex(section))
