"""Retrieval quality as a landscape over the distributions around a query's means."""
