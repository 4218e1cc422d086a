"""Fusion: a ranking is a distribution over documents, so rankings have means."""
