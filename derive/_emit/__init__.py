"""Derived formulas as the text of numba modules.

``support/`` holds all that is written by hand, as real modules, and declares what is derived.
``completing`` fills those declarations in, with lines from ``printing``. ``shared`` does so for the
code that all kernels use; ``uniform``, ``shell`` and ``maxwell`` for one module each; and
``family`` sets a family's ``formulas`` into the one template, ``family.py.in``.
"""
