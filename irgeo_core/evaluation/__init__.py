"""Measures of a ranking, significance tests and splits of the queries."""
