"""Comparisons of bounds and of methods."""

from lotlab.studies.climb import RUNGS
from lotlab.studies.compare import bounds
from lotlab.studies.ladder import Ladder, Rung

__all__ = ["RUNGS", "Ladder", "Rung", "bounds"]
