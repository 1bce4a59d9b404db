"""What the lessons call: checks of their exercises, tables to work from, and a search tree."""

from lotlab.course.checks import check
from lotlab.course.tables import show
from lotlab.course.tree import plot_tree

__all__ = ["check", "plot_tree", "show"]
