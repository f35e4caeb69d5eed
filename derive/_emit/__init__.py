"""Derived formulas as the text of numba modules."""
