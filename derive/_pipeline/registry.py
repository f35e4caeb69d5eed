"""The generated modules that are no family. A new one is a line here."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from .._emit.maxwell import maxwell_source
from .._emit.shell import shell_source
from .._emit.uniform import uniform_source
from .._proofs._numerical.certifying import Examination
from .._proofs._numerical.others import examine_maxwell, examine_shell, examine_uniform
from .._proofs.maxwell import verify_waves
from .._proofs.shell import verify_shell
from .._proofs.uniform import verify_uniform
from .._proofs.verdict import Verdict


class OtherModule(NamedTuple):
    """How a module is proved, how its text is made, and how that is certified."""

    prove: Callable[[], list[Verdict]]
    source: Callable[[], str]
    examine: Examination


OTHER_MODULES = {
    "shell": OtherModule(verify_shell, shell_source, examine_shell),
    "maxwell": OtherModule(verify_waves, maxwell_source, examine_maxwell),
    "uniform": OtherModule(verify_uniform, uniform_source, examine_uniform),
}
OTHER_PROOFS = {name: module.prove for name, module in OTHER_MODULES.items()}
