"""The manual's page for each family, and their index."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from .._algebra.family import Family
from .._loading import MARK
from .pictures import Profiles, picture

_COMMENT = f"<!-- {MARK} -->\n"


class Page(NamedTuple):
    """What the manual shows of a family."""

    family: Family
    formulas: str
    """In Markdown."""
    profiles: Profiles


def pages(contents: Sequence[Page], folder: Path) -> dict[Path, str]:
    """The text of each file of the folder."""
    texts = {folder / "README.md": _index([page.family for page in contents])}
    for family, formulas, profiles in contents:
        name = family.name
        texts[folder / f"{name}.svg"] = picture(profiles, family.parameters)
        texts[folder / f"{name}.md"] = (
            f"# The {name} family\n\n"
            f"![Effusivity profiles of the {name} family]({name}.svg)\n\n"
            "The symbols are explained in [Theory](../theory.md).\n\n"
            f"{formulas}\n"
        )
    return {path: _COMMENT + text for path, text in texts.items()}


def _index(families: Sequence[Family]) -> str:
    lines = [
        "# Families",
        "",
        "| Family | Starting potential | Darboux steps |",
        "| --- | --- | --- |",
    ]
    for family in families:
        steps = ", ".join(f"`{u}`" for u in family.steps)
        lines.append(f"| [{family.name}]({family.name}.md) | `{family.potential}` | {steps} |")
    return "\n".join(lines) + "\n"
