"""MC in its setups alone, by Benders (1962) decomposition.

The unknowns are y, and the holding cost theta of a unit of each demand. `staircase.pyx` finds the
true theta for a given y by inspection, and its cut. The tests hold this to the cvxpy model.
"""

import numpy as np
import scipy.sparse as sp

from lotlab._ext.interior import staircase
from lotlab.model import Instance
from lotlab.model.arrays import Floats, dot
from lotlab.solvers.common.reduction import fold
from lotlab.solvers.lp.interior.program import (
    NEW_VIOLATION,
    START_SETUP,
    Program,
    Rows,
    Tree,
    facility_weights,
    selection,
    settled_setups,
)


class Benders(Program):
    """No echelon holding cost may be negative, except in the last period."""

    def __init__(self, instance: Instance) -> None:
        per_period = np.ones(instance.n_facilities, np.intp)
        per_period[instance.retailers] = 2
        horizon, reduction = instance.n_periods, fold(instance)
        self.tree = Tree(instance.parent, per_period * horizon, facility_weights(instance))
        n = self.tree.n_unknowns
        grid = self.tree.first_of_node[:, None] + np.outer(per_period, range(horizon))
        settled = settled_setups(instance, first_is_forced=True)
        setups = np.where(np.isnan(settled), grid + per_period[:, None] - 1, -1)
        # y is expand @ values + offset.
        self.expand, self.offset = selection(setups, n), np.nan_to_num(settled).ravel()

        retailer, due = np.nonzero(reduction.demand)
        self.theta, self.due, self.n_groups = grid[retailer, due], due.copy(), len(due)
        above, demand = np.append(instance.parent, -1), reduction.demand[retailer, due]
        self.paths = np.column_stack([above[above[retailer]], above[retailer], retailer])
        unit = float(reduction.holding_cost[instance.retailers, :-1].sum())  # of theta
        unit /= len(instance.retailers) * horizon
        unit = unit or float(instance.setup_cost.sum() / (demand.sum() or 1)) or 1.0
        self.echelon_cost = reduction.echelon_holding_cost(instance) / unit
        # What cannot reach a retailer's first demand pays for the first period's setups, which
        # would let it. Later demands can then be reached too.
        is_late_first = (np.diff(retailer, prepend=-1) > 0) & (due > 0)
        first_setups = np.append(instance.setup_cost[:, 0], 0)[self.paths].sum(axis=1)
        self.penalty = is_late_first * first_setups / demand / unit

        self.cost = instance.setup_cost.ravel() @ self.expand
        self.cost[self.theta] = demand * unit
        self.constant = reduction.constant + dot(instance.setup_cost.ravel(), self.offset)
        self.free = setups[setups >= 0]
        signs = selection(np.append(self.theta, self.free), n)
        matrix = sp.vstack([signs, -selection(self.free, n)], format="csr")
        lower = np.append(np.zeros(signs.shape[0]), -np.ones(len(self.free)))
        self.rows = Rows(matrix, lower, self.tree.block_of[matrix.indices], 0 * matrix.indices)
        self.start, self.limits = np.zeros(n), np.ones(n)
        self.start[self.free], self.start[self.theta] = START_SETUP, 1
        self.limits[self.theta] = np.cumsum(reduction.holding_cost, axis=1)[retailer, due] / unit

    def separate(self, values: Floats, known: Floats, gap: float) -> Rows:
        y, unit_costs = self._inspect(values)
        chosen = np.flatnonzero(unit_costs - values[self.theta] > known + NEW_VIOLATION)
        room = self.paths.shape[1] * int((self.due[chosen] + 1).sum())
        starts, rhs = np.empty(len(chosen) + 1, np.int32), np.empty(len(chosen))
        columns, entries = np.empty(room, np.int32), np.empty(room)
        demands = self.paths[chosen], self.due[chosen], self.penalty[chosen]
        staircase.write_cuts(*demands, y, self.echelon_cost, starts, columns, entries, rhs)
        arrays = entries[: starts[-1]], columns[: starts[-1]], starts
        plain = sp.csr_array(arrays, shape=(len(chosen), y.size))
        matrix = plain @ self.expand + selection(self.theta[chosen], len(self.cost))
        matrix.sort_indices()
        block = self.tree.block_of[self.theta[chosen]]
        return Rows(matrix, rhs - plain @ self.offset, block, chosen)

    def feasible_cost(self, values: Floats) -> float:
        values = values.copy()
        values[self.free] = values[self.free].clip(0, 1)
        values[self.theta] = self._inspect(values)[1]
        return dot(self.cost, values) + self.constant

    def _inspect(self, values: Floats) -> tuple[Floats, Floats]:
        """Return y, and the true theta there."""
        y = np.maximum(self.expand @ values + self.offset, 0).reshape(self.echelon_cost.shape)
        unit_costs = np.empty(len(self.due))
        staircase.unit_costs(self.paths, self.due, self.penalty, y, self.echelon_cost, unit_costs)
        return y, unit_costs
