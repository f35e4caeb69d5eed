"""The whole path: derive, prove, emit, certify, write."""

from __future__ import annotations

import os
import runpy
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from types import ModuleType

from .. import families
from .._algebra.family import DeclarationError, Family
from .._algebra.forms import real_form
from .._emit.completing import header
from .._emit.family import family_source
from .._emit.shared import shared_sources
from .._loading import is_generated, load, names, package_of
from .._physics.derivation import Derivation, derivation
from .._proofs._numerical.certifying import Examination, Subject
from .._proofs._numerical.families import examine_family
from .._proofs.families import verify
from .._proofs.verdict import Verdict
from .._reports import as_markdown
from .._reports.pages import Page, pages
from .._reports.pictures import Profiles
from .folder import Plan
from .registry import OTHER_MODULES
from .sealing import generator, sealed
from .staging import CertifiedPlan

ROOT = Path(__file__).resolve().parents[2]
"""The folder that holds derive/ and generated/, in a checkout and in an installed package."""

_GENERATED = "profidt.generated"

Progress = Callable[[str], None]

# Until it certifies, ``build`` is silent unless it is likely to be slow, or has turned out to be.
_QUICK_STEPS, _QUICK_SECONDS = 2, 2.0


def build(family: Family, out: str | os.PathLike[str]) -> ModuleType:
    """Derive and prove the family, certify its kernels, write them to the folder, and import them.

    Certifying compiles the kernels, which takes a while and is reported to stderr. Their first call
    is then quick. A build that fails writes nothing, and one that changes nothing skips that step.

    Parameters
    ----------
    family : Family
        The declaration.
    out : str or path
        The folder for the kernels. It is made if need be, and other families may share it.

    Returns
    -------
    module
        The kernels. Pass them to ``Layer`` in place of a family's name.

    Examples
    --------
    >>> from sympy import Symbol
    >>> from profidt.derive import Family, build
    >>> width = Symbol("width", positive=True)
    >>> kernels = build(Family("mine", potential=4 / width**2), out="kernels")
    >>> kernels.NAME, kernels.SHAPE
    ('mine', {'width': 'positive'})
    """
    if not isinstance(family, Family):
        raise TypeError(f"family must be a Family, got {family!r}")
    started, report = time.monotonic(), partial(print, file=sys.stderr)

    def progress(message: str) -> None:
        if len(family.steps) > _QUICK_STEPS or time.monotonic() - started > _QUICK_SECONDS:
            report(message)

    folder = Path(out)
    texts = _user_texts([family], folder, "build(family, out=DIR)", progress)
    subjects = _user_subjects([family], folder, texts)
    CertifiedPlan(texts, folder=folder, subjects=subjects, progress=report).apply()
    return load(family.name, out)


def declared(file: Path | None = None) -> dict[str, Family]:
    """The families of a Python file of declarations, or the project's own."""
    namespace: Mapping[str, object] = vars(families)
    if file is not None:
        try:
            namespace = runpy.run_path(str(file))
        except Exception as problem:  # It is the user's program, so anything may go wrong.
            kind = "" if isinstance(problem, DeclarationError) else f"{type(problem).__name__}: "
            raise DeclarationError(f"{file}: {kind}{problem}") from None
    found: dict[str, Family] = {}
    for name, value in namespace.items():
        for each in value if isinstance(value, list | tuple) else [value]:
            if not isinstance(each, Family) or name.startswith("_"):
                continue
            if found.setdefault(each.name, each) != each:
                raise DeclarationError(f"two different families are both named {each.name!r}")
    if not found:
        raise DeclarationError(f"{file} declares no Family at its top level")
    return found


def project_plan(progress: Progress, root: Path = ROOT) -> Plan:
    """The project's own kernels and, in a checkout, their pages of the manual."""
    folder, command = root / "generated", "profidt regenerate"
    texts = _texts(declared().values(), folder, "_shared", command, progress)
    for name, module in OTHER_MODULES.items():
        if name in declared():
            raise DeclarationError(f"the name {name!r} is taken by a module that is no family")
        _require_proof(name, module.prove())
        texts[folder / f"{name}.py"] = header(command=command) + module.source()
    texts[folder / "__init__.py"] = header() + _index()
    present = sorted([*folder.rglob("*.py"), *folder.rglob("*.pyi")])
    if (root / "pyproject.toml").exists():  # An installed package has no manual.
        manual = root / "docs" / "families"
        texts |= pages([_page(derivation(family)) for family in declared().values()], manual)
        present += sorted(manual.glob("[!.]*"))
    orphans = tuple(path for path in present if path not in texts)
    subjects = {subject.path: subject for subject in project_subjects(root).values()}
    return CertifiedPlan(
        texts, orphans, owned=True, folder=folder, subjects=subjects, progress=progress
    )


def user_plan(file: Path, folder: Path, progress: Progress) -> Plan:
    """The kernels of a user's declarations. Those of other files may share the folder."""
    command = f"profidt regenerate {file.name} --out DIR"
    chosen = declared(file).values()
    texts = _user_texts(chosen, folder, command, progress)
    # A module that this command once wrote, and writes no longer, has lost its declaration.
    signature = f"# Command: {command}\n".encode()
    others = [path for path in sorted(folder.glob("*.py")) if path not in texts]
    orphans = [path for path in others if is_generated(path) and signature in path.read_bytes()]
    subjects = _user_subjects(chosen, folder, texts)
    return CertifiedPlan(texts, tuple(orphans), folder=folder, subjects=subjects, progress=progress)


def project_subjects(root: Path = ROOT) -> dict[str, Subject]:
    """The project's own modules, to be certified as they stand on disk."""
    examinations: dict[str, Examination] = {
        name: partial(examine_family, family) for name, family in declared().items()
    }
    examinations |= {name: module.examine for name, module in OTHER_MODULES.items()}
    return {
        name: Subject(root / "generated" / f"{name}.py", _GENERATED, examine)
        for name, examine in examinations.items()
    }


def user_subject(family: Family, folder: Path, source: bytes | None = None) -> Subject:
    """A family's module in a user's folder: as it stands, or as it will with this source."""
    path = folder / f"{family.name}.py"
    if source is None and family.name not in names(folder):
        raise ValueError(f"{os.fspath(folder)!r} holds no kernels of {family.name!r}")
    package = package_of(path, path.read_bytes() if source is None else source)
    return Subject(path.absolute(), package, partial(examine_family, family))


def _user_subjects(
    chosen: Iterable[Family], folder: Path, texts: Mapping[Path, str]
) -> dict[Path, Subject]:
    """Each family's module, as the texts will make it."""
    paths = {folder / f"{family.name}.py": family for family in chosen}
    return {
        path: user_subject(family, folder, texts[path].encode()) for path, family in paths.items()
    }


def _page(derived: Derivation) -> Page:
    profiles = Profiles(derived.B, derived.D, real_form(derived.chain.W))
    return Page(derived.family, as_markdown(derived), profiles)


def _index() -> str:
    """The text of the package's own module, which tells the runtime what is no family."""
    listed = ", ".join(f'"{name}"' for name in sorted(OTHER_MODULES))
    docstring = '"""Kernels: one module a family, and those listed here."""'
    return f"{docstring}\n\nNOT_FAMILIES = frozenset({{{listed}}})\n"


def _user_texts(
    chosen: Iterable[Family], folder: Path, command: str, progress: Progress
) -> dict[Path, str]:
    # Each version of the generator has its own shared package, so a stored folder needs no other.
    shared = "_shared_" + generator()[:8]
    by_path = {folder / f"{family.name}.py": family for family in chosen}
    texts = _texts(by_path.values(), folder, shared, command, progress)
    return {path: sealed(text, by_path.get(path)) for path, text in texts.items()}


def _texts(
    chosen: Iterable[Family], folder: Path, shared: str, command: str, progress: Progress
) -> dict[Path, str]:
    """The files of the families, and of the package of shared code that is named."""
    texts = {folder / shared / name: header() + text for name, text in shared_sources().items()}
    for family in chosen:
        progress(f"{family.name}: deriving")
        derived = derivation(family)
        progress(f"{family.name}: proving")
        _require_proof(family.name, verify(derived))
        progress(f"{family.name}: emitting")
        origin = header(declaration=repr(family), command=command)
        texts[folder / f"{family.name}.py"] = origin + family_source(derived, shared)
    return texts


def _require_proof(name: str, verdicts: Iterable[Verdict]) -> None:
    for verdict in verdicts:
        if not verdict.proved:
            raise DeclarationError(f"{name}: cannot prove that {verdict.claim}: {verdict.reason}")
