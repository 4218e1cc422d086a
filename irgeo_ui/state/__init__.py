"""What outlives a run of a page: the URL, marks, the library of collections and slow work."""


class Waiting(Exception):
    """A button for slow work has been drawn, and what needs that work is not shown until it is clicked."""
