"""Least squares for named parameters."""
