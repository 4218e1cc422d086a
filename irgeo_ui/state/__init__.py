"""What outlives a run of a page: the URL, marks, the library of collections and slow work."""
