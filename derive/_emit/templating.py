"""Fill the templates, and keep their imports true."""

from __future__ import annotations

import ast
import hashlib
from collections.abc import Mapping
from pathlib import Path
from string import Template

import sympy

from .printing import WIDTH

TEMPLATES = Path(__file__).parent / "templates"


def filled(template: str, **fields: object) -> str:
    """The template's text. Its imports and its fingerprint are left for ``completed``."""
    later = {name: f"${{{name}}}" for name in ("IMPORTS", "FINGERPRINT")}
    return Template((TEMPLATES / template).read_text(encoding="utf-8")).substitute(fields | later)


def completed(draft: str, modules: Mapping[str, str]) -> str:
    """The draft with its imports from the modules, and a fingerprint of both."""
    draft = draft.replace("${IMPORTS}", imports(draft.replace("${IMPORTS}", ""), modules))
    return draft.replace("${FINGERPRINT}", fingerprint(draft, *modules.values()))


def fingerprint(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:16]


def header(mark: str, **facts: str) -> str:
    lines = [f"{name.capitalize()}: {fact}" for name, fact in facts.items()]
    return "".join(f"# {line}\n" for line in (mark, *lines, f"SymPy: {sympy.__version__}"))


def imports(source: str, modules: Mapping[str, str]) -> str:
    """The import statements that the source needs, from modules given by name and text."""
    needed = _free_names(ast.parse(source))
    statements = []
    for module, text in sorted(modules.items()):
        names = sorted(needed & _defined(ast.parse(text).body), key=_import_order)
        if not names:
            continue
        statement = f"from {module} import {', '.join(names)}"
        if len(statement) > WIDTH:
            statement = f"from {module} import (\n" + "".join(f"    {n},\n" for n in names) + ")"
        statements.append(statement)
    return "\n".join(statements)


def _import_order(name: str) -> tuple[bool, bool, str]:
    return not name.isupper(), not name[0].isupper(), name.lower()


def _stored(node: ast.AST) -> set[str]:
    names = {
        n.id for n in ast.walk(node) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)
    }
    return names | {n.arg for n in ast.walk(node) if isinstance(n, ast.arg)}


def _defined(statements: list[ast.stmt]) -> set[str]:
    groups = ({s.name} if isinstance(s, ast.FunctionDef) else _stored(s) for s in statements)
    return set().union(*groups)


def _free_names(module: ast.Module) -> set[str]:
    used = (
        {node.id for node in ast.walk(statement) if isinstance(node, ast.Name)} - _stored(statement)
        for statement in module.body
    )
    return set().union(*used) - _defined(module.body)
