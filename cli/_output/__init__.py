"""Results as tables and pictures, and the writing of files. It knows nothing of sample files.

``tables`` and ``plots`` show columns of numbers, ``comparison`` any measurement beside its fit, and
``profiles`` properties against depth. ``files`` writes them whole or not at all.
"""
