"""A family of your own: profidt regenerate my_profiles.py --out kernels"""

from sympy import Symbol, cosh

from profidt.derive import Family, xi

width = Symbol("width", positive=True)
centre = Symbol("centre", real=True)

bump = Family("bump", potential=4 / width**2).darboux(cosh((xi - centre) / width))
