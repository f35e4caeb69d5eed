"""Columns of numbers from text files and workbooks, in SI units. It knows no kind of measurement.

A file passes through ``text`` (its encoding), ``cells`` (rows and numbers), ``header`` (names and
units) and ``table`` (which column plays which ``Role``). What stays ambiguous is refused.
"""

from .profiles import read_profile
from .table import File, Role, read_columns
from .text import decoded
from .units import NUMBER, factor

__all__ = ["NUMBER", "File", "Role", "decoded", "factor", "read_columns", "read_profile"]
