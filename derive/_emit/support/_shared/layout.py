"""The table that describes a layer.

A layer is cut into exact pieces, most often one, and each is a row. A piece is short enough for
all its removable singularities to lie in the disc |p| length² <= NEAR. Inside that disc, the near
zone, its matrix is a Taylor series; in the far zone outside, the closed form is well conditioned.

Potentials, slopes and the series' variable are in units of the piece's length. A negative length
runs against ξ, and gives the inverse matrix.

A row is a plain array with named columns, not a record: its width depends on the family, and the
same code fills it with floats, or with complex numbers for derivatives.
"""

NEAR = 20.0
TERMS = 16
"""Of each series. At the edge of the near zone the first one left out is 20**16/32!, or 2e-15."""

NUDGE = 1e-120
"""The imaginary step, over a parameter's size. Its square vanishes in rounding, even after a term
that is zero in the value has grown by a hundred decades in the derivative."""

FRONT = 0
"""ξ at the piece's front."""
FLUX = 1
"""1 in the flux form, and 0 in the temperature form."""
PLAIN = 2
"""1 if the potential is constant in the piece, to rounding."""
STEADY_I = 3
"""I at p = 0: the rear value of the profile that starts from zero with a unit slope."""

SERIES = 4
STRIDE = TERMS + 1
"""The room for one series. C/p takes one term more than is kept."""
SERIES_A, SERIES_B, SERIES_C, SERIES_D = range(SERIES, SERIES + 4 * STRIDE, STRIDE)
"""Where the series of A, B, C/p and D start, each with its constant term."""
SERIES_G, SERIES_I, SERIES_J, SERIES_H = SERIES_A, SERIES_B, SERIES_C, SERIES_D
"""Until the profile s is known, the same columns hold the series of the cross products."""
RESISTANCE, CAPACITY = SERIES_B, SERIES_C
"""∫dξ/b and ∫b dξ, which are B and C/p at p = 0."""

NUMBERS = SERIES + 4 * STRIDE
"""The rest of the row is what the closed form needs, in the order in which a family unpacks it."""
LENGTH, S_0, S_1, MU_0, MU_1, V_0, EIGENVALUES = range(NUMBERS, NUMBERS + 7)
"""The length; s and μ = s'/s at the front and the rear; the starting potential; one for each step.

The family's operator at the front and at the rear comes last.
"""
