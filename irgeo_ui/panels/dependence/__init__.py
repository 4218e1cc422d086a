"""The views of the word dependence page."""
