"""The symbols that every derivation shares."""

from sympy import Symbol

xi = Symbol("xi", real=True)
"""Root of the diffusion time from the layer's front, in s^(1/2)."""


def internal(name: str) -> Symbol:
    """A symbol of the engine's own. Its assumption keeps it apart from a user's of that name."""
    return Symbol(name, complex=True)


p = internal("p")
alpha = internal("alpha")
s, ds = internal("s"), internal("s'")
s_0, s_1, mu_0, mu_1, xi_1 = map(internal, ("s_0", "s_1", "mu_0", "mu_1", "xi_1"))
G, H, I, J, Delta = map(internal, ("G", "H", "I", "J", "Delta"))
