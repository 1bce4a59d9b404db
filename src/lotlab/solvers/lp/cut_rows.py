"""Translates between points and cuts, and the columns and rows of a scaled model."""

from dataclasses import replace

import numpy as np
import scipy.sparse as sp

from lotlab.cuts import Cuts, Point
from lotlab.cuts.flows import Flows
from lotlab.cuts.point import point_on
from lotlab.formulations.formulation import gather
from lotlab.formulations.matrices import LinearModel
from lotlab.model.arrays import Floats, Indices
from lotlab.solvers.backends.base import Rows
from lotlab.solvers.lp.scaling import ScaledModel

WIDEST_RANGE = 1e6  # of a coefficient over the right-hand side, and of a cancellation


def with_rows(model: LinearModel, rows: Rows) -> LinearModel:
    return replace(
        model,
        matrix=sp.vstack([model.matrix, rows.matrix], format="csr"),
        row_lower=np.append(model.row_lower, rows.lower),
        row_upper=np.append(model.row_upper, rows.lower + np.inf),
    )


def plain_rows(cuts: Cuts, model: LinearModel) -> Rows:
    """Return the cuts as they print, over the columns of a model that is not scaled."""
    return Rows(cuts.matrix[:, np.argsort(model_columns(cuts.flows, model))], cuts.rhs)


def model_columns(flows: Flows, model: LinearModel) -> Indices:
    return np.concatenate([model.columns[name] for name in flows.first], axis=None)


class CutRows:
    """Writes cuts in whichever of two equivalent forms is sparser.

    By the balance equations, the orders of a run of periods add up to its demand plus the change
    in the stock at and below the facility. So ``x[1] + ... + x[k-1] + D[k,l] y[k] >= D[1,l]`` is
    also ``s[k-1] + D[k,l] y[k] >= D[k,l]``.
    """

    def __init__(self, flows: Flows, scaled: ScaledModel) -> None:
        self.flows, self.units = flows, scaled.units
        self.columns = model_columns(flows, scaled.model)
        n_flows, horizon = flows.demand.shape
        children = gather(flows.parent, n_flows)
        subtree = sp.eye_array(n_flows) + children + children @ children
        change = sp.eye_array(horizon) - sp.eye_array(horizon, k=-1)
        orders = sp.hstack(
            [sp.csr_array((flows.demand.size, flows.first["s"])), sp.kron(subtree, change, "csr")]
        )
        others = sp.eye_array(flows.n_columns, format="csr")[flows.first["y"] :]
        self.stock_form = sp.csr_array(sp.vstack([orders, others]))
        self.demand = np.pad(flows.demand.ravel(), (0, others.shape[0]))
        self.remaining = np.pad(flows.remaining_stock.ravel(), (flows.first["s"], 0))

    def point(self, values: Floats) -> Point:
        vector, flows = np.maximum(values * self.units, 0)[self.columns], self.flows
        x, y = flows.part("x", vector), np.minimum(flows.part("y", vector), 1)
        return point_on(flows, x, y)

    def rows(self, cuts: Cuts) -> Rows:
        plain = cuts.matrix
        rhs = cuts.rhs - plain @ self.remaining
        in_stocks, stock_rhs = plain @ self.stock_form, rhs - plain @ self.demand
        sparser = np.diff(in_stocks.indptr) < np.diff(plain.indptr)
        sparser &= np.abs(stock_rhs) * WIDEST_RANGE > np.abs(rhs)
        chosen = np.arange(len(cuts)) + len(cuts) * sparser
        matrix = sp.csr_array(sp.vstack([plain, in_stocks], format="csr"))[chosen]
        lower = np.where(sparser, stock_rhs, rhs)

        columns = self.columns[matrix.indices]
        values = matrix.data * self.units[columns]
        row = np.repeat(np.arange(len(cuts)), np.diff(matrix.indptr))
        largest = np.zeros(len(cuts))
        np.maximum.at(largest, row, np.abs(values))
        scale = np.where(lower != 0, np.maximum(np.abs(lower), largest / WIDEST_RANGE), largest)
        scale[scale == 0] = 1
        arrays = (values / scale[row], columns, matrix.indptr)
        return Rows(sp.csr_array(arrays, shape=(len(cuts), len(self.units))), lower / scale)
