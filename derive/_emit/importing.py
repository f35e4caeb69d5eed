"""Write the imports of a family's module, which depend on the functions that its formulas use."""

from __future__ import annotations

import ast
from collections.abc import Mapping


def imports(source: str, modules: Mapping[str, str]) -> list[str]:
    """The import statements that the source needs, from modules given by name and text."""
    needed = free_names(source)
    statements = []
    for module, text in sorted(modules.items()):
        if names := sorted(needed & _defined(ast.parse(text)), key=_import_order):
            statements.append(f"from {module} import {', '.join(names)}")
    return statements


def free_names(source: str) -> set[str]:
    """The names that a module reads and does not define."""
    module, found = ast.parse(source), set()
    for statement in module.body:
        used = {node.id for node in ast.walk(statement) if isinstance(node, ast.Name)}
        found |= used - _stored(statement)
    return found - _defined(module)


def _import_order(name: str) -> tuple[bool, bool, str]:
    """As isort has it: constants, then classes, then the rest."""
    return not name.isupper(), not name[0].isupper(), name.lower()


def _stored(statement: ast.stmt) -> set[str]:
    """The variables and arguments within a statement."""
    names = set()
    for node in ast.walk(statement):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
        elif isinstance(node, ast.arg):
            names.add(node.arg)
    return names


def _defined(module: ast.Module) -> set[str]:
    """The functions and variables at a module's top level."""
    names = set()
    for statement in module.body:
        names |= {statement.name} if isinstance(statement, ast.FunctionDef) else _stored(statement)
    return names
