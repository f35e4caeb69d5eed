"""Depth profiles from measurements."""
