"""Learn, teach and solve three-level lot sizing."""

from lotlab.io import read
from lotlab.model import (
    InfeasiblePlanError,
    InputError,
    Instance,
    LevelCost,
    MissingExtraError,
    Plan,
    PlanCheck,
    Progress,
    Result,
    TooLargeError,
    check_plan,
    example,
    generate,
)
from lotlab.solvers import solve, wagner_whitin

__version__ = "0.1.0"

__all__ = [
    "InfeasiblePlanError",
    "InputError",
    "Instance",
    "LevelCost",
    "MissingExtraError",
    "Plan",
    "PlanCheck",
    "Progress",
    "Result",
    "TooLargeError",
    "check_plan",
    "example",
    "generate",
    "read",
    "solve",
    "wagner_whitin",
]
