"""From the heat equation to transfer matrices, as SymPy expressions.

``liouville`` turns heat flow into ψ'' = (V + p)ψ, and ``derivation`` gathers all that follows for a
family. ``transfer`` and ``half_space`` order those results as kernels evaluate them. ``uniform``,
``shell`` and ``maxwell`` treat a uniform slab, a cylindrical shell and light.
"""
