"""One question a file, answered on a collection."""
