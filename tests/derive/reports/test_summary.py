"""What ``show`` prints equals what is derived, is as short as the papers, and fits on a page."""

import re
import shutil
import subprocess

import pytest
import sympy
from strategies import FAMILIES
from sympy import Limit, Rational, Symbol, cos, cosh, exp, sech, sinh, symbols

import profidt as pf
from profidt.derive import Family, derivation, families, p, xi
from profidt.derive._algebra.ratios import ratio
from profidt.derive._algebra.symbols import alpha, at_end, internal, mu_0, s_0
from profidt.derive._proofs.deciding import cancels
from profidt.derive._reports import as_latex, as_markdown, as_text
from profidt.derive._reports.notation import latex
from profidt.derive._reports.typesetting import fitted

rates, phases = symbols("k1:5", positive=True), symbols("t1:5", real=True)
width, centre = Symbol("width", positive=True), Symbol("centre", real=True)
x = xi / width


def solitons(steps, rates=rates):
    pairs = zip((cosh, sinh, cosh, sinh), rates, phases, strict=True)
    return Family("solitons", steps=tuple(f(k * xi + t) for f, k, t in pairs)[:steps])


OWN = {
    "bump": Family("bump", 4 / width**2).darboux(cosh((xi - centre) / width)),
    "lopsided": Family("lopsided").darboux(exp(x) + centre * exp(-x)),
    "waves": Family("waves", 1 / width**2).darboux(cosh(x + centre)).darboux(cos(2 * x)),
    "confluent": Family("again").darboux(cosh(x)).darboux((sinh(2 * x) + 2 * x + centre) / cosh(x)),
    "three": solitons(3, (1, 2, 4, 5)),
}
ALL = FAMILIES | OWN


def equations(family):
    sections = fitted(derivation(family)).sections.values()
    return [equation for section in sections for equation in section.items()]


def spelled_out(family):
    """Each shown symbol in terms of ξ, α, p and the parameters, by its name."""
    known = {}
    for name, value in equations(family):
        if name == alpha:
            assert value == sympy.sqrt(p + family.potential)
        elif value.has(Limit):
            known[name] = value
        else:
            known[name] = value.xreplace(known)
            if value.has(sympy.Derivative) and name.name != "mu":
                known[name] = known[name].doit(simplify=False)
            if name.name in ("B", "D", "f", "Y"):
                known[at_end(name, 0)] = known[name].xreplace({xi: sympy.S.Zero})
    return {name.name: value for name, value in known.items()}


@pytest.mark.parametrize("name", ALL)
def test_what_is_shown_is_what_is_derived(name):
    family = ALL[name]
    d, shown = derivation(family), spelled_out(family)

    def same(first, second):
        return cancels(first - d.explicit(second), family.potential)

    assert same(shown["V"], d.potential)
    assert all(same(shown[step.sigma.name], step.value) for step in d.steps)
    assert same(shown["Delta"], d.wronskian)

    # With the σ proved, they count as variables in all that follows from them.
    known = {}
    for symbol, value in equations(family):
        if symbol != alpha and not symbol.name.startswith(("sigma", "mu", "s_", "Delta")):
            known[symbol] = value.xreplace(known)
            for end in (0, 1) if symbol.name[0] in "EFQRY" else ():
                ends = {step.sigma: step.at(end) for step in d.steps}
                known[at_end(symbol, end)] = known[symbol].xreplace(ends)
    derived = {"K": d.K, "P": d.P, "G": d.G, "H": d.H, "I": d.I, "J": d.J}
    crossed = {symbol: value for symbol, value in d.definitions.items() if symbol.name != "Delta"}
    for letter, form in (("M", "T"), ("N", "flux")):
        entries = d.matrices[form].xreplace(crossed)
        derived |= {f"{letter}_{i + 1}{j + 1}": entries[i, j] for i in (0, 1) for j in (0, 1)}
    if internal("Y") in known:
        psi = d.K - d.P  # It decays as exp(-αξ).
        slope = psi.diff(xi) + sum(psi.diff(step.sigma) * step.slope for step in d.steps)
        derived["Y"] = -slope / psi
        mismatch = mu_0 + known[internal("Y_0")]
        derived |= {"Z_T": 1 / (s_0**2 * mismatch), "Z_flux": s_0**2 * mismatch / p}
    for symbol, value in derived.items():
        assert cancels(known[internal(symbol)] - value, family.potential), symbol


@pytest.mark.parametrize("name", ALL)
def test_the_shown_profiles_solve_their_equation_and_the_depth_integrates_them(name):
    shown, V = spelled_out(ALL[name]), ratio(derivation(ALL[name]).potential)
    if shown["B"].has(Limit):  # Of the fields, which solve the equation at any p.
        assert [shown[x].args[0] for x in "BD"] == [internal("K"), internal("P") / alpha]
        return
    B, D, w = ratio(shown["B"]), ratio(shown["D"]), ratio(shown["w"])
    assert not any(f.prime.prime - V * f for f in (B, D))
    assert w
    assert not B * D.prime - B.prime * D - w
    s = shown["s"]
    if not shown["f"].has(Limit):
        assert not ratio(shown["f"]).prime - ratio(s**2)
    if len(ALL[name].steps) < 2:
        g = ratio(shown["g"].xreplace({s_0: s.xreplace({xi: sympy.S.Zero})}))
        assert not g.prime - ratio(s**-2)
        assert shown["g"].xreplace({xi: sympy.S.Zero}) == 0


@pytest.mark.parametrize("form", ["T", "flux"])
def test_the_shown_depth_and_half_space_are_those_of_the_runtime(form):

    shown = spelled_out(families.tanh)
    given = {
        "xi_c": Rational(1, 10),
        "tau": Rational(1, 2),
        "A_B": 3,
        "A_D": 0,
        "c": 2,
        "lambda": 5,
    }

    def number(expr, **more):
        expr = expr.xreplace({s_0: shown["s"], mu_0: shown["s"].diff(xi) / shown["s"]})
        return complex(expr.xreplace({x: (given | more)[x.name] for x in expr.free_symbols}))

    power = 2 if form == "T" else -2
    b0, b1, deep = (number(shown["s"], xi=at).real ** power for at in (0, 0.2, 9))
    layer = {"b0": b0, "b1": b1, "xi": 0.2, "xi_c": 0.1, "tau": 0.5, "form": form}
    for index, constant in (("c", {"heat_capacity": 2}), ("lambda", {"conductivity": 5})):
        z = shown[f"z_{form}_{index}"].xreplace({s_0: b0 ** (1 / power)})
        assert number(z, xi=0.2) == pytest.approx(pf.Layer("tanh", **layer, **constant).thickness)
    stack = pf.Stack([], pf.GradedHalfSpace(b0=b0, b_inf=deep, xi_c=0.1, form=form))
    at = complex(2j * sympy.pi * 7)
    Z = number(shown[f"Z_{form}"], xi=0, p=at, alpha=at**0.5)
    assert pytest.approx(stack.periodic(7.0)) == Z


def test_the_formulas_are_as_short_as_the_papers():
    h, shown = internal("h"), dict(equations(families.sech))
    assert (shown[internal("B")], shown[internal("D")]) == (sech(h), sinh(h) + h * sech(h))
    assert dict(equations(families.sech2))[internal("B")] == sech(h) ** 2
    a, b, C, S = map(internal, ("sigma_0", "sigma_1", "C", "S"))
    eq_24 = (a - b) * (p - a * b) * alpha * C + ((a**2 + p) * (b**2 + p) - alpha**2 * a * b) * S
    assert sympy.count_ops(shown[internal("J")]) <= sympy.count_ops(eq_24)


K, sigma = Symbol("K", positive=True), Symbol("σ", real=True)
CLASHING = Family("clashing", Symbol("alpha", positive=True) ** 2).darboux(cosh(K * xi + sigma))


@pytest.mark.parametrize("family", [*FAMILIES.values(), CLASHING], ids=lambda family: family.name)
def test_no_symbol_means_two_things(family):
    shown = equations(family)
    assert len({name for name, _ in shown}) == len(shown)
    used = sympy.Tuple(*shown).atoms(Symbol)
    assert len({latex(symbol) for symbol in used}) == len(used)


def test_each_format_has_the_depth_and_the_half_space_unless_the_profile_oscillates():
    assert "z_T_c = " in as_text(derivation(families.sec))
    assert "Z_T" not in as_text(derivation(families.sec))
    assert "Z_{T} &= " in as_markdown(derivation(families.tanh))
    assert "displaybreak" not in as_markdown(derivation(OWN["three"]))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_and_stays_inside_the_margins(tmp_path):
    chosen = [*ALL.values(), CLASHING, solitons(3), solitons(4, (1, 2, 4, 8))]
    body = "\n\\clearpage\n".join(as_latex(derivation(family)) for family in chosen)
    opening = "\\documentclass{article}\n\\usepackage{amsmath}\n\\begin{document}\n"
    (tmp_path / "all.tex").write_text(f"{opening}{body}\n\\end{{document}}\n", encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout
    assert not re.findall(r"Overfull.*", done.stdout)
