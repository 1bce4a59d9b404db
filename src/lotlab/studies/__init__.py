"""Comparisons of bounds and of methods."""

from lotlab.studies.climb import RUNGS, bounds
from lotlab.studies.ladder import Ladder, Rung

__all__ = ["RUNGS", "Ladder", "Rung", "bounds"]
