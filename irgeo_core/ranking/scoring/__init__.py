"""What rankers share: smoothing, lumping, the named means and the order of results."""
