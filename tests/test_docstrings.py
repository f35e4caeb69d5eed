"""Every public name has a NumPy-style docstring that lists its arguments, and its example runs."""

import doctest
import importlib
import inspect
import re

import numpy as np
import pytest

import profidt as pf

PACKAGES = ["profidt", "profidt.waves", "profidt.inverse", "profidt.derive", "profidt.cli"]


def methods(kind):
    """The public ones that the project's own classes define, by name."""
    for name, member in inspect.getmembers(kind, inspect.isroutine):
        function = getattr(member, "__func__", member)
        ours = inspect.isfunction(function) and function.__module__.startswith("profidt")
        if ours and not name.startswith("_"):
            yield name, function


def public_objects():
    """Each class, function and method once, with a name for it."""
    found = {}
    for package in map(importlib.import_module, PACKAGES):
        for name in package.__all__:
            value, label = getattr(package, name), f"{package.__name__}.{name}"
            if inspect.isclass(value) or inspect.isroutine(value):
                found[value] = label
            for member, function in methods(value) if inspect.isclass(value) else ():
                found.setdefault(function, f"{label}.{member}")
    return found


OBJECTS = public_objects()
each_object = pytest.mark.parametrize("value", OBJECTS, ids=OBJECTS.values())


def section(value, *titles):
    """The text under any of the titles."""
    parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(value) or "", flags=re.MULTILINE)
    return "".join(
        text for title, text in zip(parts[1::2], parts[2::2], strict=True) if title in titles
    )


@each_object
def test_arguments_and_result_are_described(value):
    entries = re.findall(r"^(\S.*?)(?: :.*)?$", section(value, "Parameters", "Attributes"), re.M)
    described = {name.strip("* ") for entry in entries for name in entry.split(",")}
    signature = inspect.signature(value)
    assert described >= signature.parameters.keys() - {"self", "cls"}
    if not inspect.isclass(value) and signature.return_annotation not in (None, "None"):
        assert section(value, "Returns")


@each_object
def test_example_runs(value, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(
        section(value, "Examples"), {"np": np, "pf": pf}, OBJECTS[value], None, None
    )
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert outcome.attempted
    assert not outcome.failed
