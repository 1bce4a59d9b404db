"""MILP solvers behind one interface. Each is imported when it is first used."""

from importlib import import_module
from types import ModuleType

BACKENDS = ("highs", "scip", "gurobi")
BACKENDS_THAT_SEPARATE = BACKENDS[1:]  # HiGHS has no callback that takes cuts


def load_backend(name: str) -> ModuleType:
    """Its function ``solve`` turns a `Request` into an `Answer`."""
    return import_module(f"{__name__}.{name}")
