"""The public surface as lines of text. After an addition: python tests/release/surface.py"""

import dataclasses
import importlib
import inspect
from pathlib import Path

import click

import profidt as pf
from profidt.cli._commands import command

RECORD = Path(__file__).with_name("surface.txt")
PACKAGES = ["profidt", "profidt.waves", "profidt.inverse", "profidt.derive", "profidt.cli"]


def arguments(name, function):
    """A line an argument, so that a new optional one only adds a line."""
    yield f"{name}()"
    listed = [x for x in inspect.signature(function).parameters.values() if x.name != "self"]
    for position, x in enumerate(listed):
        where = position if x.kind is x.POSITIONAL_OR_KEYWORD else x.kind.description
        default = "" if x.default is x.empty else f" = {x.default!r}"
        yield f"{name}({where}: {x.name}{default})"


def members(name, kind):
    fields = [f.name for f in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    inherited = {*dir(tuple if issubclass(kind, tuple) else object)}
    for member in sorted({*dir(kind), *fields} - inherited):
        value = getattr(kind, member, None)
        if not member.startswith("_"):
            routine = inspect.isroutine(value) and callable(value)
            yield from arguments(f"{name}.{member}", value) if routine else [f"{name}.{member}"]


def lines():
    for package in map(importlib.import_module, PACKAGES):
        for name in package.__all__:
            value, label = getattr(package, name), f"{package.__name__}.{name}"
            yield from (
                arguments(label, value)
                if inspect.isroutine(value) or inspect.isclass(value)
                else [label]
            )
            yield from members(label, value) if inspect.isclass(value) else []
    for name, each in sorted(command.commands.items()):
        for position, x in enumerate(each.params):
            place = f"{position}: {x.name}" if isinstance(x, click.Argument) else x.opts[0]
            yield f"$ profidt {name} {place}{' (required)' * x.required}"
    for name in pf.families():
        module = importlib.import_module(f"profidt.generated.{name}")
        for kernel in ("matrix", "derivatives", "effusivity"):
            names = inspect.signature(getattr(module, kernel)).parameters
            yield f"{module.__name__}.{kernel}({', '.join(names)})"


if __name__ == "__main__":
    RECORD.write_text("".join(f"{line}\n" for line in lines()))
