"""Certification: the numerical check of emitted code, which takes over where the exact proofs end.

``reference`` gives any layer in high precision, by the steps that ``stepping`` takes. ``drawing``
finds layers that reach every branch of a family's kernels, and ``families`` runs the kernels on
them. ``others`` does so for the modules that are no family. ``tally`` keeps the score,
``conditioning`` says what rounding excuses, and ``certifying`` gives each module a process of its
own.
"""
