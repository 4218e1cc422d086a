"""Measures, significance, comparisons and sweeps."""
