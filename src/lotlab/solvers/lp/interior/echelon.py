"""3LF's LP with the balance equations solved: inequalities in echelon stocks and setups."""

import numpy as np
import scipy.sparse as sp

from lotlab.cuts import Cuts, Point
from lotlab.cuts.flows import Flows
from lotlab.cuts.point import point_on
from lotlab.formulations import formulate
from lotlab.formulations.formulation import gather
from lotlab.formulations.matrices import linear_model
from lotlab.model import Instance
from lotlab.model.arrays import Floats
from lotlab.model.instance import PLANT, RETAILER, WAREHOUSE
from lotlab.solvers.backends.base import Rows
from lotlab.solvers.lp.cut_rows import model_columns
from lotlab.solvers.lp.interior.normal import NormalEquations

PER_PERIOD = 4  # a retailer's own unknowns: an echelon stock for each level, and its setup


class EchelonModel:
    """Minimise ``cost @ v`` subject to `rows`. A point's vector is ``expand @ v + offset``.

    The echelon stock E of a flow is the stock at and below it, so ``x[t] = E[t] - E[t-1] + d[t]``.
    It is counted in the retailer's mean demand, and each row is scaled to a largest entry of 1.
    """

    def __init__(self, instance: Instance) -> None:
        model = linear_model(formulate(instance, "3lf", relax=True))
        self.size = model.matrix.shape
        self.flows = flows = Flows(instance, "3lf")
        horizon, shops, n_flows = instance.n_periods, instance.retailers, len(flows.parent)
        suppliers, warehouse_of = np.unique(instance.parent[shops], return_inverse=True)
        self.normal = NormalEquations(warehouse_of, PER_PERIOD * horizon, horizon)
        first = self.normal.first

        # Period by period within a retailer, which keeps its block close to a band.
        periods, level = np.arange(horizon), instance.level
        start = (np.cumsum(flows.parent < 0) - 1) * PER_PERIOD * horizon
        stocks = (start + level[flows.facility])[:, None] + PER_PERIOD * periods
        setups = np.full(instance.demand.shape, -1)  # an idle warehouse has none
        setups[shops] = stocks[level[flows.facility] == RETAILER] + 1
        real = (suppliers >= 0) & (level[suppliers] == WAREHOUSE)
        setups[suppliers[real]] = first[1] + np.flatnonzero(real)[:, None] * horizon + periods
        setups[level == PLANT] = first[2] + periods

        mean = flows.demand.mean(axis=1)
        units = sp.diags_array(np.repeat(np.where(mean > 0, mean, 1), horizon))
        echelon = units @ gather(stocks.ravel(), first[3]).T
        change = sp.kron(sp.eye_array(n_flows), sp.eye_array(horizon) - sp.eye_array(horizon, k=-1))
        local = sp.kron(
            sp.eye_array(n_flows) - gather(flows.parent, n_flows), sp.eye_array(horizon)
        )
        parts = [change @ echelon, gather(setups.ravel(), first[3]).T, local @ echelon]
        self.expand = sp.csr_array(sp.vstack(parts))
        self.offset = np.pad(flows.demand.ravel(), (0, flows.n_columns - flows.demand.size))

        columns = model_columns(flows, model)
        self.cost = model.cost[columns] @ self.expand
        self.limits = np.ones(first[3])
        self.limits[stocks] = horizon
        self.lot_for_lot = np.zeros(first[3])
        self.lot_for_lot[setups[setups >= 0]] = 1
        identity, upper = sp.eye_array(flows.n_columns, format="csr"), model.upper[columns]
        setup, capped = model.rows["setup"].ravel(), upper < np.inf
        plain, rhs = (
            sp.vstack(
                [identity, -identity[capped], -model.matrix[setup][:, columns]], format="csr"
            ),
            np.concatenate([np.zeros(flows.n_columns), -upper[capped], -model.row_upper[setup]]),
        )
        filled = np.diff((plain @ self.expand).indptr) > 0  # not the bounds of an idle warehouse
        self.rows = self._substitute(plain[filled], rhs[filled])

    def point(self, values: Floats) -> Point:
        vector = self.expand @ values + self.offset
        return point_on(self.flows, self.flows.part("x", vector), self.flows.part("y", vector))

    def cut_rows(self, cuts: Cuts) -> Rows:
        return self._substitute(cuts.matrix, cuts.rhs)

    def _substitute(self, plain: sp.csr_array, rhs: Floats) -> Rows:
        matrix, lower = plain @ self.expand, rhs - plain @ self.offset
        matrix.sort_indices()
        scale = np.maximum.reduceat(np.abs(matrix.data), matrix.indptr[:-1])
        matrix.data /= np.repeat(scale, np.diff(matrix.indptr))
        return Rows(matrix, lower / scale)
