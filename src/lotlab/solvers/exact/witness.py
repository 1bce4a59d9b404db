"""A plan to hold other methods' claims against."""

from lotlab.model import Instance, Plan, TooLargeError
from lotlab.solvers.control import Control, Options
from lotlab.solvers.exact.branch_and_bound import solve_exact
from lotlab.solvers.heuristics.local_search import WITNESS_SECONDS, fair_plan


def best_known_plan(instance: Instance) -> Plan:
    """The best plan that half a second finds: the optimum, at any size that a MILP solver ends on.

    A bound above its cost is wrong, and so is an inequality that it breaks.
    """
    try:
        plan = solve_exact(instance, Options(gap=0), Control(WITNESS_SECONDS)).plan
    except TooLargeError:
        plan = None
    return plan or fair_plan(instance)
