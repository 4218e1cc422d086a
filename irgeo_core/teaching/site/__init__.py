"""The seminar as a static site: its pages, its gallery of queries, and the folder that holds them."""
