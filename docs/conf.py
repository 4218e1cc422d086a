"""Sphinx's settings. The source folder is the checkout, so that links work here as they do on a forge."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))

project = "irgeo"
root_doc = "docs/index"
include_patterns = ["README.md", "docs/**.md", "notebooks/*.ipynb", "data/teaching/README.md"]
exclude_patterns = [".*", "build", "node_modules"]
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "generating", "executing", "mathml"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
smartquotes = False  # or --flags would begin with a dash
nb_execution_mode = "off"  # executing.py runs them, with --define run_notebooks=1

add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # the docstrings give the types in words
napoleon_google_docstring = False
napoleon_use_ivar = True
napoleon_use_param = False
napoleon_use_rtype = False
default_role = "code"

html_theme = "furo"
html_title = "irgeo"
html_extra_path = ["index.html"]
html_static_path = ["manual.css"]
html_css_files = ["manual.css"]
html_math_renderer = "mathml"
html_copy_source = False
html_show_copyright = False
toc_object_entries_show_parents = "hide"
