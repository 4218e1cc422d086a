"""A comparison's report: its tables, its exports, its record and its rerun."""
