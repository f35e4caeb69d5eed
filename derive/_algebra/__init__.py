"""Darboux chains of the equation ψ'' = (V + p)ψ, in exact arithmetic. No heat and no numba here.

``family`` is the declaration, and ``chain`` takes its steps. ``profiles`` solves the result at
p = 0, and ``intertwiner`` at any p. All compute in the ring of ``exponentials`` and its ``ratios``,
and ``forms`` turns their results back into readable SymPy expressions.
"""
