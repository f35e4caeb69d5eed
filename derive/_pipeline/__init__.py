"""The whole path from a declaration to files: derive, prove, emit, certify, write.

``building`` takes those steps, ``registry`` lists the modules that are no family, and ``folder``
compares and writes the files. ``sealing`` tells whether a user's are current under another SymPy.
``staging`` certifies new modules before they are written.
The command line uses the names below.
"""

from .._proofs._numerical.certifying import certify
from .building import ROOT, declared, project_plan, project_subjects, user_plan, user_subject
from .registry import OTHER_PROOFS
from .staging import CertificationError

__all__ = [
    "OTHER_PROOFS",
    "ROOT",
    "CertificationError",
    "certify",
    "declared",
    "project_plan",
    "project_subjects",
    "user_plan",
    "user_subject",
]
