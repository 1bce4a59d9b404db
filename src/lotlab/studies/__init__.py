"""Comparisons of bounds and of methods."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lotlab.studies.cases import Case, generate_cases, read_cases
from lotlab.studies.compare import RUNGS, bounds
from lotlab.studies.ladder import Ladder, Rung
from lotlab.studies.optima import read_optima
from lotlab.studies.study import Study

if TYPE_CHECKING:
    from lotlab.studies.runner import run_study

__all__ = [
    "RUNGS",
    "Case",
    "Ladder",
    "Rung",
    "Study",
    "bounds",
    "generate_cases",
    "read_cases",
    "read_optima",
    "run_study",
]


def __getattr__(name: str) -> Any:
    # The runner brings in multiprocessing, which `lotlab solve` should not wait for.
    if name == "run_study":
        return import_module("lotlab.studies.runner").run_study
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
