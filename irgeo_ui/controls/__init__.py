"""Widgets whose values live in the URL."""
