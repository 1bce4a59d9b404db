"""The methods that find plans and bounds."""

from lotlab.solvers.backends import BACKENDS
from lotlab.solvers.lp.cut_loop import CutLoop, Round, lp_point
from lotlab.solvers.milp.export import export_model
from lotlab.solvers.single_item import SingleItemPlan, wagner_whitin
from lotlab.solvers.solve import METHODS, solve

__all__ = [
    "BACKENDS",
    "METHODS",
    "CutLoop",
    "Round",
    "SingleItemPlan",
    "export_model",
    "lp_point",
    "solve",
    "wagner_whitin",
]
