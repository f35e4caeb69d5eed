"""The project's families. Add a line, then run ``profidt regenerate``."""

from sympy import Symbol, cosh, sinh

from ._family import Family
from ._symbols import xi

xi_c = Symbol("xi_c", positive=True)
tau = Symbol("tau", real=True)
h = xi / xi_c + tau

linear = Family("linear", potential=0)
hyperbolic = Family("hyperbolic", potential=1 / xi_c**2)
trigonometric = Family("trigonometric", potential=-1 / xi_c**2)
sech = Family("sech", potential=1 / xi_c**2).darboux(cosh(h))
tanh = Family("tanh", potential=0).darboux(cosh(h))
coth = Family("coth", potential=0).darboux(sinh(h))
