"""DPH, the heuristic of Cunha and Melo."""

import math

import numpy as np

from lotlab._ext.search.dph import Heuristic
from lotlab.model import Instance, Plan
from lotlab.solvers.control import Control, Options, Outcome

CELLS_PER_POLL = 1_000_000  # facility-periods between two looks at the clock


def solve_dph(instance: Instance, options: Options, control: Control) -> Outcome:
    """Keep the best of many iterations. At least one runs, whatever the time limit."""
    heuristic = _heuristic(instance, options)
    stride = 4 * options.threads * max(CELLS_PER_POLL // (4 * instance.demand.size), 1)
    least, best, done = math.inf, 0, 0
    while done < options.iterations and not (done and control.should_stop()):
        costs = heuristic.costs(done, min(stride, options.iterations - done), options.threads)
        if costs.min() < least:
            least, best = float(costs.min()), done + int(costs.argmin())
            control.record(cost=least)
        done += len(costs)
    return Outcome(Plan(instance, heuristic.orders(best)), details={"iterations": done})


def _heuristic(instance: Instance, options: Options) -> Heuristic:
    parent = instance.parent
    depth = np.where(parent < 0, 0, np.where(parent[parent] < 0, 1, 2)).astype(np.intp)
    branch = np.where(depth == 2, parent, np.arange(len(parent)))
    return Heuristic(
        np.lexsort((-depth, branch, depth == 0)),
        depth,
        instance.setup_cost,
        instance.holding_cost,
        instance.demand,
        options.alpha,
        options.seed,
    )
