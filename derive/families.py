"""The project's families. Add a line, then run ``profidt regenerate``."""

from sympy import Symbol, cos, cosh, sinh

from ._algebra.family import Family
from ._algebra.symbols import xi

# Every shape varies over ξc, and τ says where in it the layer's front lies.
xi_c = Symbol("xi_c", positive=True)
tau = Symbol("tau", real=True)
h = xi / xi_c + tau

linear = Family("linear", potential=0)
hyperbolic = Family("hyperbolic", potential=1 / xi_c**2)
trigonometric = Family("trigonometric", potential=-1 / xi_c**2)
sech = Family("sech", potential=1 / xi_c**2).darboux(cosh(h))
tanh = Family("tanh", potential=0).darboux(cosh(h))
coth = Family("coth", potential=0).darboux(sinh(h))
csch = Family("csch", potential=1 / xi_c**2).darboux(sinh(h))
sec = Family("sec", potential=-1 / xi_c**2).darboux(cos(h))
rational = Family("rational", potential=0).darboux(h)
sech2 = Family("sech2", potential=4 / xi_c**2).darboux(cosh(h)).darboux(sinh(2 * h))

tau2 = Symbol("tau2", real=True)
two_soliton = Family("two_soliton").darboux(cosh(h)).darboux(sinh(2 * xi / xi_c + tau2))
