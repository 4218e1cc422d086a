"""From a heap of files to one collection: their roles, their ids and the import."""
