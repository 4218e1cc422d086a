"""Indexes and texts on disk."""
