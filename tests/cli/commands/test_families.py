import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from profidt import derive
from profidt.derive import families

DECLARATION = """
from sympy import Symbol
from profidt.derive import Family
mine = Family("mine", potential={} / Symbol("w", positive=True) ** 2)
"""


def test_verify_lists_each_claim(run):
    status, out, _ = run("verify", "tanh")
    assert (status, out.count("  proved  ")) == (0, 11)


def test_verify_fails_on_what_it_cannot_prove(run, monkeypatch):
    d = derive.derivation(families.tanh)
    verdicts = derive.verify(replace(d, G=-d.G))
    monkeypatch.setattr(derive, "verify", lambda family: verdicts)
    status, out, _ = run("verify", "tanh")
    assert status == 1
    assert "NOT PROVED  det M = 1" in out


@pytest.mark.parametrize(
    ("flags", "line"), [([], "Delta = -alpha*p"), (["--latex"], r"\Delta &= - \alpha p")]
)
def test_show(run, flags, line):
    assert line in run("show", "sech", *flags)[1]


def test_a_derivation_renders_in_a_notebook():
    assert r"\Delta &= - \alpha p" in derive.derivation(families.sech)._repr_markdown_()


def test_check_follows_the_declaration(run):
    Path("own.py").write_text(DECLARATION.format(1))
    command = ("regenerate", "own.py", "--out", "kernels")
    assert run(*command, "--check")[0] == 1
    assert not Path("kernels").exists()
    assert (run(*command)[0], run(*command, "--check")[0]) == (0, 0)
    Path("own.py").write_text(DECLARATION.format(9))
    status, out, _ = run(*command, "--check")
    assert status == 1
    assert "+    V0 = 9.0 * length * length / (w * w)" in out


def test_mistakes_get_one_line(refusal):
    assert "did you mean 'sech'?" in refusal("verify", "sehc")
    assert "--out" in refusal("regenerate", "--out", "somewhere")
    assert "No such option" in refusal("show", "sech", "--tex")
    Path("own.py").write_text(DECLARATION.format("undefined"))
    assert "NameError" in refusal("regenerate", "own.py", "--out", "kernels")


def test_the_command_line_starts_without_any_kernels():
    code = "import sys; sys.modules['profidt.generated'] = None; import profidt.cli"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_certify_prints_the_worst_error_and_fails_on_a_large_one(run, monkeypatch):
    status, out, _ = run("certify", "maxwell")
    assert (status, out.splitlines()[0]) == (0, "maxwell: certified")

    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    Path("own.py").write_text(DECLARATION.format(-1))
    run("regenerate", "own.py", "--out", "kernels")
    Path("own.py").write_text(DECLARATION.format(-1.00001))
    status, out, _ = run("certify", "--file", "own.py", "--kernels", "kernels")
    assert (status, out.splitlines()[0]) == (1, "mine: NOT CERTIFIED")
    assert all(part in out for part in ("above 1e-09", "b0=", "w=", "flux="))


def test_mistakes_in_certify_get_one_line(refusal):
    Path("own.py").write_text(DECLARATION.format(1))
    assert "did you mean 'shell'?" in refusal("certify", "shel")
    assert "go together" in refusal("certify", "--file", "own.py")
    assert "no kernels of 'mine'" in refusal("certify", "--file", "own.py", "--kernels", ".")
