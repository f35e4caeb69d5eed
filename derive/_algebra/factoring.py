"""Factor the long coefficients of a chain quickly.

Most of their factors are sums and differences of two rates, as a Wronskian of exponentials is a
Vandermonde determinant. Trial division finds those at once. SymPy's general method, which lifts
from random points and can stall in many variables, then has only what is left.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import combinations

import sympy
from sympy import Add, Expr, Mul

_SHORT = 4
"""Terms of a sum that SymPy factors as quickly by itself."""


@lru_cache(maxsize=4096)  # W's coefficients come up in every function of a module.
def factored(expr: Expr) -> Expr:
    """The expression as a product of irreducible factors."""
    if len(Add.make_args(expr)) <= _SHORT:
        return sympy.factor(expr)
    # SymPy would take V and √V for unrelated variables.
    roots = {
        power.base: sympy.Dummy(power.base.name, positive=True)
        for power in expr.atoms(sympy.Pow)
        if power.base.is_Symbol and power.exp.is_Rational and power.exp.q == 2
    }
    polynomial = expr.xreplace({base: root**2 for base, root in roots.items()})
    ring, rest = sympy.sring(polynomial, expand=False)
    found = []
    for x, y in combinations(ring.gens, 2):
        for divisor in (x - y, x + y):
            while not (division := rest.div(divisor))[1]:
                found.append(divisor.as_expr())
                rest = division[0]
    product = Mul(*found, sympy.factor(rest.as_expr()))
    return product.xreplace({root: sympy.sqrt(base) for base, root in roots.items()})
