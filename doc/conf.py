"""Sphinx settings. The examples are run by the test suite, not by Sphinx."""

from sage_atomic_fibers import __version__

project = "Atomic fibers"
release = __version__
extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
exclude_patterns = ["_build"]
default_role = "math"
highlight_language = "text"
html_show_copyright = False
html_theme_options = {
    "page_width": "1180px",  # so that an example of 100 columns fits
    "body_max_width": "none",
    "sidebar_width": "240px",
    "code_font_size": "0.8em",
}
autodoc_member_order = "bysource"
autodoc_typehints = "none"
add_module_names = False
mathjax3_config = {
    "tex": {"macros": {letter * 2: rf"\mathbb{{{letter}}}" for letter in "NZQR"}},
}
