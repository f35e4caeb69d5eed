"""The numerical check of emitted code, which takes over where the exact proofs end.

``reference`` gives any layer in high precision, by the steps that ``stepping`` takes.
"""
