"""Find the misprints in our copies of Krapez's papers, which docs/papers.md lists.

Each formula is typed as it is printed and as it should be, and ``verify`` judges both.
"""

from sympy import cosh, exp, sech, sinh, sqrt, symbols, tanh

from profidt.derive import families, mu_0, mu_1, p, s_0, s_1, verify, xi, xi_1

xi_c, tau, G, H, I, J, Delta = symbols("xi_c tau G H I J Delta")
h, beta = xi / xi_c + tau, 1 / xi_c**2
ds_0, ds_1 = mu_0 * s_0, mu_1 * s_1
decaying = exp(-sqrt(p) * xi) * (sqrt(p) + tanh(h) / xi_c)
growing = exp(sqrt(p) * xi) * (sqrt(p) - tanh(h) / xi_c)


def general_entry_C(third_term):
    return {"C": (ds_0 * s_1 * G + s_0 * ds_1 * H - third_term - s_0 * s_1 * J) / Delta}


def hyperbolic_entry_B(argument):
    return {"B": xi_1 / (s_0 * s_1) * sinh(argument) / argument}


# The family, what the formula claims to be, how it reads, and how it should.
FORMULAS = {
    "Sech, above (7)": (
        families.sech,
        "potential",
        (1 - 2 * sech(h)) / xi_c**2,
        (1 - 2 * sech(h) ** 2) / xi_c**2,
    ),
    "Sech (7)": (families.sech, "profile", sech(xi), sech(h)),
    "Fundamental (A-4)": (
        families.hyperbolic,
        "quadrupole",
        general_entry_C(ds_0 * s_1 * I),
        general_entry_C(ds_0 * ds_1 * I),
    ),
    "Fundamental (39)": (
        families.hyperbolic,
        "field",
        cosh(sqrt(p + beta * xi)),
        cosh(sqrt(p + beta) * xi),
    ),
    "Fundamental (40)": (
        families.hyperbolic,
        "quadrupole",
        hyperbolic_entry_B(sqrt(p + beta * xi_1)),
        hyperbolic_entry_B(sqrt(p + beta) * xi_1),
    ),
    "Bilayer (3)": (
        families.tanh,
        "field",
        decaying / growing,
        symbols("a") * decaying + symbols("b") * growing,
    ),
}

VERDICTS = {
    place: [verify(family, **{kind: formula})[0] for formula in versions]
    for place, (family, kind, *versions) in FORMULAS.items()
}

if __name__ == "__main__":
    for place, (printed, corrected) in VERDICTS.items():
        print(place)
        print(f"  as printed: {printed.reason or 'proved'}")
        print(f"  corrected:  {corrected.reason or 'proved'}")
