"""Exact proofs of what ``_physics`` derives: a module for each subject, which gives verdicts.

``_numerical`` checks the code that is emitted from it.
"""
