"""What every formulation consists of."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import cvxpy as cp
import numpy as np
import scipy.sparse as sp

from lotlab.model.arrays import Floats, Indices
from lotlab.model.errors import TooLargeError
from lotlab.model.instance import Instance
from lotlab.model.limits import MAX_MODEL_VARIABLES

# What each entry of a variable or constraint stands for. Maps "facility", and where they apply
# "retailer", "period" and "due", to indices that broadcast to its shape.
Keys = Mapping[str, Indices]


@dataclass(frozen=True, eq=False)
class Formulation:
    """A cvxpy model of an instance, with its parts by name.

    Attributes
    ----------
    name : str
        "std", "3lf", "mc" or "pmc".
    instance : Instance
    variables : mapping of str to cvxpy.Variable
        Always the setups ``y``, facilities by periods, and the formulation's flows and stocks.
    cost : cvxpy.Expression
        Setup, holding and unit costs, with the holding of opening stock and receipts.
    constraints : mapping of str to cvxpy.Constraint
        "balance" and "setup".
    keys : mapping
        For each variable and constraint, index arrays that say which "facility", "retailer",
        "period" and "due" period each entry stands for. They broadcast to its shape.
    """

    name: str
    instance: Instance = field(repr=False)
    variables: Mapping[str, cp.Variable] = field(repr=False)
    cost: cp.Expression = field(repr=False)
    constraints: Mapping[str, cp.Constraint] = field(repr=False)
    keys: Mapping[str, Keys] = field(repr=False)

    def problem(self) -> cp.Problem:
        """Return the model, ready for ``.solve()``."""
        return cp.Problem(cp.Minimize(self.cost), list(self.constraints.values()))


def setup_variable(instance: Instance, relax: bool) -> cp.Variable:
    if relax:
        return cp.Variable(instance.demand.shape, name="y", bounds=[0, 1])
    return cp.Variable(instance.demand.shape, name="y", boolean=True)


def grid_keys(instance: Instance) -> dict[str, Indices]:
    return {
        "facility": np.arange(instance.n_facilities)[:, None],
        "period": np.arange(instance.n_periods)[None, :],
    }


def previous(stock: cp.Variable) -> cp.Expression:
    """Shift by one period: column t holds ``s[:, t-1]``, and the first holds 0."""
    return stock @ sp.eye_array(stock.shape[1], k=1, format="csr")


def arriving(instance: Instance) -> Floats:
    """Return the goods that come without an order: receipts, and at first the opening stock."""
    goods = instance.receipts.copy()
    goods[:, 0] += instance.opening_stock
    return goods


def gather(targets: Indices, n_targets: int) -> sp.csr_array:
    """Return the matrix that adds entry j into row ``targets[j]``, or nowhere if that is -1."""
    entries = np.flatnonzero(targets >= 0)
    shape = (n_targets, len(targets))
    return sp.csr_array((np.ones(len(entries)), (targets[entries], entries)), shape=shape)


def require_model_size(name: str, variables: int) -> None:
    if variables > MAX_MODEL_VARIABLES:
        raise TooLargeError(
            f"the {name} model would have {variables:,} variables; the limit is "
            f"{MAX_MODEL_VARIABLES:,}. The methods 'exact' and 'dph' build no such model"
        )
