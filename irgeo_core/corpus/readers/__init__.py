"""One module a file format.

A reader takes a `notes` list, to which it adds a sentence for all that it repairs or leaves out.
"""
