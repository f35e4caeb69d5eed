"""Numerical tools that know nothing of layers.

The checks of arguments, immutable values, threads, quadrature and root finding, and the inversion
of Laplace transforms.
"""
