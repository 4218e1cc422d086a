"""One module a family of file formats. `detection` tells them apart, and `formats` hands each to its reader.

A reader takes a `Reading`, in which it records the fields that it chose, and all that it repairs or leaves out.
"""
