"""One module a family of file formats; `formats` tells them apart.

A reader takes a `notes` list, to which it adds a sentence for all that it repairs or leaves out.
"""
