"""Where collections come from: the catalogue, downloads, ir_datasets and uploads."""
