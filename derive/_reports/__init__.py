"""Equations and pictures for people: text, LaTeX, Markdown, and the manual's pages of families.

Nothing here knows a derivation. That states its own equations, and these modules set them.
"""

from .typesetting import as_latex, as_markdown, as_text

__all__ = ["as_latex", "as_markdown", "as_text"]
