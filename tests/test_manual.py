"""Every code block of the manual runs, page by page and in order, and every example draws."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import matplotlib
import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
GALLERY = runpy.run_path(str(ROOT / "examples/gallery.py"))


def shell(line, run):
    words = shlex.split(line, comments=True)
    if words[0] == "make":  # These run this very test, so CI runs them instead.
        assert f"\n{words[1]}:" in (ROOT / "Makefile").read_text()
        return
    target = words.pop() if ">" in words else None
    status, out, err = run(*[word for word in words[1:] if word != ">"])
    assert (words[0], status) == ("profidt", 0), err
    if target:
        Path(target).write_text(out, encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_code_blocks_run_and_links_resolve(page, run):
    text, names = page.read_text(encoding="utf-8"), {}
    shutil.copytree(ROOT / "examples", "examples")
    for kind, code in re.findall(r"^```(\w*)\n(.*?)^```", text, re.M | re.S):
        # A block whose first line is a comment with a file's name is that file.
        if named := re.match(r"# ([\w.]+\.(?:py|toml|csv))\n", code):
            Path(named[1]).write_text(code, encoding="utf-8")
        elif kind == "python":
            exec(compile(code, page.name, "exec"), names)
        else:
            assert kind == "sh"
            for line in code.splitlines():
                shell(line, run)
    for link in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / link).exists(), link


@pytest.mark.parametrize("script", GALLERY["SCRIPTS"], ids=lambda script: script.stem)
def test_example_draws_the_picture_that_the_manual_shows(script, tmp_path):
    matplotlib.use("agg")
    GALLERY["draw"](script, tmp_path)
    assert (tmp_path / f"{script.stem}.png").stat().st_size > 10_000
    assert any(f"figures/{script.stem}.png" in page.read_text(encoding="utf-8") for page in PAGES)


def test_the_table_of_the_papers_numbers_is_current():
    table = runpy.run_path(str(ROOT / "examples/paper_numbers.py"))["TABLE"]
    assert table in (ROOT / "docs/papers.md").read_text(encoding="utf-8")
