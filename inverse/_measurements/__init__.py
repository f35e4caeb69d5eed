"""Measured data, and what a sample predicts for them."""
