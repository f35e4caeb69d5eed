from sympy import Mul, sqrt, symbols

from profidt.derive._reports.typesetting import Report, as_latex, as_markdown, as_text

a, b = symbols("alpha b")


class Subject:
    def _report_(self):
        return Report("example()", {"Rates": {a: sqrt(b), b: 2}})


def test_anything_that_states_its_equations_is_set_in_each_format():
    rows = "\\alpha &= \\sqrt{b} \\\\\nb &= 2"
    assert as_text(Subject()) == "example()\n\nRates\n  alpha = sqrt(b)\n  b = 2"
    assert (
        as_latex(Subject()) == f"% example()\n% Rates\n\\begin{{align*}}\n{rows}\n\\end{{align*}}"
    )
    assert f"**Rates**\n\n$$\n\\begin{{aligned}}\n{rows}\n" in as_markdown(Subject())


def test_a_long_product_breaks_between_its_factors_and_keeps_each_with_its_sign():
    factors = [a + k for k in range(1, 13)]

    class Long:
        def _report_(self):
            return Report("example()", {"Product": {b: 1 - Mul(*factors)}})

    text = as_latex(Long())
    assert "b &= - \\left(" in text
    assert "\\times \\left(" in text
    assert all(text.count(f"\\left(\\alpha + {k}\\right)") == 1 for k in range(1, 13))
