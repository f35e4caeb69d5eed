"""The field equation of a chain, in a form whose terms stay few.

With V = V₀ - 2 (ln W)'' and ψ = X/W, the residual ψ'' - (V + p)ψ is

    (X''W - 2X'W' + XW'' - (V₀ + p) XW) / W².

That numerator multiplies two sums, where the quotient rule would multiply three or four. With four
free rates each sum has hundreds of terms, so this decides between seconds and many minutes.
"""

from __future__ import annotations

from sympy import Expr

from .._algebra.chain import TWO
from .._algebra.exponentials import ExpSum
from .._algebra.ratios import Ratio, ratio


def log_slope(W: ExpSum) -> Ratio:
    """W'/W."""
    return Ratio(W.prime) * Ratio(W).inverse()


def field_residual(X: Ratio, W: ExpSum, rate_squared: Expr) -> Ratio:
    """W² (ψ'' - (V + p)ψ) for ψ = X/W, where rate_squared is V₀ + p."""
    outer = (X.prime.prime - ratio(rate_squared) * X).times(W)
    return outer - X.prime * Ratio(TWO * W.prime) + X * Ratio(W.prime.prime)
