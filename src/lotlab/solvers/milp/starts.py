"""Writes a plan in the variables of a formulation, as a start for a MILP solver."""

import numpy as np

from lotlab.formulations import Formulation
from lotlab.formulations.formulation import Keys
from lotlab.formulations.matrices import LinearModel
from lotlab.formulations.preprocessing import first_removed
from lotlab.model import Instance, Plan
from lotlab.model.arrays import Flags, Floats, Indices
from lotlab.solvers.common.routing import plan_from_setups


def start_vector(formulation: Formulation, model: LinearModel, plan: Plan) -> Floats:
    """Return a value for every column of the net model. It costs no more than the plan."""
    given, plan = plan, plan_from_setups(formulation.instance, plan.setups)
    setups = _obeying_preprocessing(plan) if formulation.name == "pmc" else plan.setups
    if formulation.name == "std":
        values = {"x": plan.orders, "s": np.maximum(plan.stock - plan.instance.remaining_stock, 0)}
    elif formulation.name == "3lf":
        values = _split_by_retailer(formulation, setups)
    else:
        values = _split_by_commodity(formulation, setups)
    vector = np.zeros(len(model.cost))
    vector[model.columns["y"]] = setups
    if given.instance is not formulation.instance:  # the residues that it lacks need their setups
        vector[model.columns["y"]] = setups | given.setups
    for name, value in values.items():
        vector[model.columns[name]] = value
    return vector


def _obeying_preprocessing(plan: Plan) -> Flags:
    """Add the retailers' orders that pMC's rule prescribes. By that rule, none adds cost."""
    setups, first = plan.setups, first_removed(plan.instance)
    must_order_in = np.full(len(setups), -1)
    for t in range(plan.instance.n_periods):
        setups[:, t] |= must_order_in == t
        must_order_in = np.where(setups[:, t], first[:, t], must_order_in)
    return setups


def _stay(instance: Instance, setups: Flags, keys: Keys, due: Indices) -> tuple[Indices, Indices]:
    """When a retailer's demand of one period enters a facility on its path, and when it leaves."""
    periods = np.arange(instance.n_periods)
    latest_order = np.maximum.accumulate(setups * periods, axis=1)
    at, leaves = np.broadcast_arrays(keys["retailer"], due)
    for _ in range(2):
        below = at != keys["facility"]
        leaves = np.where(below, latest_order[at, leaves], leaves)
        at = np.where(below, instance.parent[at], at)
    return latest_order[at, leaves], leaves


def _split_by_retailer(formulation: Formulation, setups: Flags) -> dict[str, Floats]:
    keys = formulation.keys["x"]
    demand = formulation.instance.net_demand[keys["retailer"], keys["period"]]
    rows = np.arange(len(demand))[:, None]
    enters, leaves = _stay(formulation.instance, setups, keys, keys["period"])
    received, shipped = np.zeros_like(demand), np.zeros_like(demand)
    np.add.at(received, (rows, enters), demand)
    np.add.at(shipped, (rows, leaves), demand)
    return {"x": received, "s": np.maximum(np.cumsum(received - shipped, axis=1), 0)}


def _split_by_commodity(formulation: Formulation, setups: Flags) -> dict[str, Floats]:
    values = {}
    for name in formulation.variables.keys() - {"y"}:
        keys = formulation.keys[name]
        enters, leaves = _stay(formulation.instance, setups, keys, keys["due"])
        period = keys["period"]
        carries = period == enters if name == "w" else (enters <= period) & (period < leaves)
        values[name] = formulation.instance.net_demand[keys["retailer"], keys["due"]] * carries
    return values
