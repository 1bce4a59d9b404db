"""Takes the matrices of a formulation from cvxpy, for backends that need them directly."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import cvxpy as cp
import numpy as np
import scipy.sparse as sp

from lotlab.formulations.formulation import Formulation
from lotlab.model.arrays import Flags, Floats, Indices


@dataclass(frozen=True, eq=False)
class LinearModel:
    """Minimise ``constant + cost @ v`` with ``row_lower <= matrix @ v <= row_upper``.

    Also ``0 <= v <= upper``. ``columns`` and ``rows`` give, for each variable and constraint, the
    position of every entry, in an array of its shape.
    """

    cost: Floats
    matrix: sp.csr_array
    row_lower: Floats
    row_upper: Floats
    upper: Floats
    integer: Flags
    columns: Mapping[str, Indices]
    rows: Mapping[str, Indices]
    constant: float = 0.0


def linear_model(formulation: Formulation) -> LinearModel:
    """Compile the formulation. This is the one place that reads cvxpy's internal layout."""
    data, _, _ = formulation.problem().get_problem_data(cp.HIGHS)
    first_column = data["param_prob"].var_id_to_col
    columns = {  # a variable without entries has no column
        name: _positions(first_column.get(variable.id, 0), variable.shape)
        for name, variable in formulation.variables.items()
    }
    # cvxpy puts the equations first.
    balance, setup = formulation.constraints["balance"], formulation.constraints["setup"]
    rows = {"balance": _positions(0, balance.shape), "setup": _positions(balance.size, setup.shape)}

    matrix = sp.csr_array(data["A"])
    matrix.eliminate_zeros()
    row_lower = np.array(data["b"])
    row_lower[rows["setup"]] = -np.inf
    upper = np.full(matrix.shape[1], np.inf)
    upper[columns["y"]] = 1
    integer = np.zeros(matrix.shape[1], dtype=bool)
    integer[data["bool_vars_idx"]] = True
    constant = 0.0 if "s" in columns else formulation.instance.remaining_stock_cost
    return LinearModel(
        data["c"], matrix, row_lower, data["b"], upper, integer, columns, rows, constant
    )


def net_model(formulation: Formulation) -> LinearModel:
    """Compile it with stocks that count ordered goods only, so that solvers see net demands.

    What remains of the opening stock and receipts is the same in every plan, and may be huge.
    """
    model, instance = linear_model(formulation), formulation.instance
    if "s" not in model.columns or not (instance.opening_stock.any() or instance.receipts.any()):
        return model
    keys, rows = formulation.keys["balance"], model.rows["balance"]
    sign = model.matrix[rows.flat[0], model.columns["x"].flat[0]]
    lower, upper = model.row_lower.copy(), model.row_upper.copy()
    lower[rows] = upper[rows] = sign * instance.net_demand[keys["facility"], keys["period"]]
    return replace(model, row_lower=lower, row_upper=upper, constant=instance.remaining_stock_cost)


def _positions(first: int, shape: tuple[int, ...]) -> Indices:
    return first + np.arange(np.prod(shape)).reshape(shape, order="F")
