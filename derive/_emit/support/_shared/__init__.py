"""The numerics that all kernels share. They need only NumPy and numba.

Start with ``layout``, which describes a layer's table, and ``driver``, which fills and uses it.
``cutting``, ``series`` and ``joining`` help to fill it; ``blocks`` and ``tangents`` to cross it.
``compiling``, ``caching``, ``interpreting`` and ``refusing`` hold the dealings with numba.
``liouville``, ``polynomials`` and ``radial`` are derived, and the rest is written by hand.
"""
