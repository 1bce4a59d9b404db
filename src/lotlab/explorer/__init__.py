"""The cut explorer: one web page on which a student builds cuts and watches the bound climb."""

from lotlab.explorer.page import write_explorer

__all__ = ["write_explorer"]
