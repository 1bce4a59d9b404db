"""Writes a plan in the variables of a formulation, as a start for a MILP solver."""

import numpy as np

from lotlab.formulations import Formulation
from lotlab.formulations.matrices import LinearModel
from lotlab.model import Plan
from lotlab.model.arrays import Floats, Indices
from lotlab.solvers.routing import plan_from_setups


def start_vector(formulation: Formulation, model: LinearModel, plan: Plan) -> Floats:
    """Return a value for every column, in true units. It costs no more than the plan."""
    plan = plan_from_setups(plan.instance, plan.setups)
    if formulation.name == "std":
        values = {"x": plan.orders, "s": plan.stock}
    elif formulation.name == "3lf":
        values = _split_by_retailer(formulation, plan)
    else:
        values = _split_by_commodity(formulation, plan)
    vector = np.zeros(len(model.cost))
    vector[model.columns["y"]] = plan.setups
    for name, value in values.items():
        vector[model.columns[name]] = value
    return vector


def _stay(plan: Plan, facility: Indices, retailer: Indices, due: Indices) -> tuple[Indices, Indices]:
    """When a retailer's demand of one period enters a facility on its path, and when it leaves."""
    periods = np.arange(plan.instance.n_periods)
    latest_order = np.maximum.accumulate(plan.setups * periods, axis=1)
    at, leaves = np.broadcast_arrays(retailer, due)
    for _ in range(2):
        below = at != facility
        leaves = np.where(below, latest_order[at, leaves], leaves)
        at = np.where(below, plan.instance.parent[at], at)
    return latest_order[at, leaves], leaves


def _split_by_retailer(formulation: Formulation, plan: Plan) -> dict[str, Floats]:
    keys = formulation.keys["x"]
    demand = plan.instance.demand[keys["retailer"], keys["period"]]
    rows = np.arange(len(demand))[:, None]
    enters, leaves = _stay(plan, keys["facility"], keys["retailer"], keys["period"])
    received, shipped = np.zeros_like(demand), np.zeros_like(demand)
    np.add.at(received, (rows, enters), demand)
    np.add.at(shipped, (rows, leaves), demand)
    return {"x": received, "s": np.maximum(np.cumsum(received - shipped, axis=1), 0)}


def _split_by_commodity(formulation: Formulation, plan: Plan) -> dict[str, Floats]:
    values = {}
    for name in formulation.variables.keys() - {"y"}:
        keys = formulation.keys[name]
        enters, leaves = _stay(plan, keys["facility"], keys["retailer"], keys["due"])
        period = keys["period"]
        carries = period == enters if name == "w" else (enters <= period) & (period < leaves)
        values[name] = plan.instance.demand[keys["retailer"], keys["due"]] * carries
    return values
