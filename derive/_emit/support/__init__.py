"""The hand-written part of ``generated/``, in the same layout. It is read as text, never imported.

A ``.py`` file is copied. A ``.pyi`` file declares what is derived, with its types and its meaning,
and the generator writes it out as the ``.py`` file of that name: see ``_emit/completing.py``.
"""
