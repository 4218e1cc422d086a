"""Rankers, the feedback documents' geometry, and the registry of specs."""
