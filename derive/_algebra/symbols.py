"""The symbols that every derivation shares."""

from sympy import Symbol

xi = Symbol("xi", real=True)
"""Root of the diffusion time from the layer's front, in s^(1/2)."""


def internal(name: str) -> Symbol:
    """A symbol of the engine's own. Its assumption keeps it apart from a user's of that name."""
    return Symbol(name, complex=True)


def at_end(symbol: Symbol, end: int) -> Symbol:
    """The symbol of its value at a layer's front (0) or rear (1)."""
    separator = "" if "_" in symbol.name else "_"
    return internal(f"{symbol.name}{separator}{end}")


p = internal("p")
"""The Laplace variable."""
alpha = internal("alpha")
"""√(p + V₀), the rate of the starting equation's solutions."""
s, ds = internal("s"), internal("s'")
"""The profile, √b or 1/√b, and its slope along ξ."""
s_0, s_1, mu_0, mu_1, xi_1 = map(internal, ("s_0", "s_1", "mu_0", "mu_1", "xi_1"))
"""s and μ = s'/s at a layer's front (0) and rear (1), and ξ at its rear."""
G, H, I, J, Delta = map(internal, ("G", "H", "I", "J", "Delta"))
"""The cross products of the two fields between the ends, and their Wronskian."""
