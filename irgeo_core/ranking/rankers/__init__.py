"""The built-in rankers, one family a file."""
