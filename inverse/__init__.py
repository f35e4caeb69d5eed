"""Measurement files, fits, and depth profiles from measurements."""
