"""Sphinx settings. Nothing is executed, and every script and font is served from the site."""

project = html_title = "lossynet"
author = copyright = "the lossynet contributors"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx-mathjax-offline"]

nb_execution_mode = "off"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
autodoc_typehints = "none"
default_role = "literal"
napoleon_use_ivar = True
napoleon_use_rtype = False

html_theme = "sphinx_book_theme"
html_theme_options = {
    "use_download_button": True,
    "home_page_in_toc": True,
    # Anything here brings a second, hidden menu button, and the one that a phone shows goes dead.
    "navbar_persistent": [],
}
html_context = {"default_mode": "light"}
html_static_path = ["static"]
html_css_files = ["lessons.css"]
html_sourcelink_suffix = ""
