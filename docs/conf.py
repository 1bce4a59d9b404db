"""Sphinx settings. Nothing here needs a network, to build or to read."""

import subprocess
import sys
from pathlib import Path

import lotlab
from lotlab.course import gallery

project = "lotlab"
author = "The lotlab developers"
copyright = "2026, the lotlab developers"
release = lotlab.__version__

sys.path.insert(0, str(Path(__file__).parent))
extensions = [
    "explorer_pages",
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.mathjax",
    "sphinx-mathjax-offline",  # must follow sphinx.ext.mathjax
    "numpydoc",
    "sphinx_gallery.gen_gallery",
]
exclude_patterns = ["_build", "_generated", "course/*.ipynb", "course/*.py"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3

default_role = "code"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
numpydoc_show_class_members = False
toc_object_entries_show_parents = "hide"

gallery.write_scripts(Path(__file__).parent / "_generated" / "lessons")
sphinx_gallery_conf = {
    "examples_dirs": "_generated/lessons",
    "gallery_dirs": "course",
    "filename_pattern": r"\.py$",
    "within_subsection_order": "FileNameSortKey",
    "abort_on_example_error": True,
    "download_all_examples": False,
    "capture_repr": (),
    "write_computation_times": False,
    "show_signature": False,
    "min_reported_time": 3600,
}

html_theme = "furo"
html_title = "lotlab"
html_show_search_summary = False  # browsers refuse to fetch them when the site is opened from disk
html_static_path = ["_static"]
html_css_files = ["lotlab.css"]

# The command reference is the commands' own help.
commands = Path(__file__).parent / "_generated" / "commands.md"
commands.parent.mkdir(exist_ok=True)
arguments = ["-m", "typer", "lotlab.cli", "utils", "docs", "--name", "lotlab", "--output", commands]
subprocess.run([sys.executable, *arguments], check=True, capture_output=True)


def setup(app):
    def replace_downloads(app):
        gallery.replace_downloads(Path(app.srcdir) / sphinx_gallery_conf["gallery_dirs"])

    app.connect("builder-inited", replace_downloads, priority=900)  # after Sphinx-Gallery
