"""Rescales a model, so that a solver's absolute tolerances mean the same in any units."""

from dataclasses import dataclass, replace

import numpy as np
import scipy.sparse as sp

from lotlab.formulations import Formulation
from lotlab.formulations.formulation import Keys
from lotlab.formulations.matrices import LinearModel, net_model
from lotlab.model import Instance
from lotlab.model.arrays import Floats

TYPICAL_OBJECTIVE = 1e5
PLAIN_OBJECTIVES = (1e3, 1e7)  # these keep their unit, so that a solver's log shows true costs
WIDEST_RANGE = 1e10  # a demand that is smaller still, beside the total, does not set the unit
SMALLEST_SHARE = 1e-6  # of the cost that sets its unit, however much of it is constant
LARGEST_COST = 1e12  # a dearer column is never used, and capping its cost keeps bounds valid


@dataclass(frozen=True, eq=False)
class ScaledModel:
    """A value in `model` times its `units` is the true value; so is a cost times `cost_unit`.

    Its stocks leave out what remains of the opening stock and receipts.
    """

    model: LinearModel
    units: Floats
    cost_unit: float


def scaled_model(formulation: Formulation, typical_cost: float) -> ScaledModel:
    """Count each quantity in its own typical demand. `typical_cost` is that of a fair plan."""
    model, instance = net_model(formulation), formulation.instance
    units, row_units = np.ones(model.matrix.shape[1]), np.ones(model.matrix.shape[0])
    for name, columns in model.columns.items():
        if name != "y":
            units[columns] = _typical_demand(instance, formulation.keys[name])
    for name, rows in model.rows.items():
        row_units[rows] = _typical_demand(instance, formulation.keys[name])
    cost_unit = 1.0
    typical_cost = max(typical_cost - model.constant, SMALLEST_SHARE * typical_cost)
    if not PLAIN_OBJECTIVES[0] <= typical_cost <= PLAIN_OBJECTIVES[1]:
        cost_unit = float(_power_of_two(np.array(typical_cost / TYPICAL_OBJECTIVE)))
    scaled = replace(
        model,
        cost=np.minimum(model.cost * units / cost_unit, LARGEST_COST),
        matrix=sp.csr_array(sp.diags_array(1 / row_units) @ model.matrix @ sp.diags_array(units)),
        constant=model.constant / cost_unit,
        row_lower=model.row_lower / row_units,
        row_upper=model.row_upper / row_units,
    )
    return ScaledModel(scaled, units, cost_unit)


def _typical_demand(instance: Instance, keys: Keys) -> Floats:
    if "due" in keys:
        demand = instance.net_demand[keys["retailer"], keys["due"]]
        return np.where(demand > 0, demand, 1.0)
    # Halfway, in digits, between a facility's least demand and its total.
    demand = instance.echelon_demand
    total = demand.sum(axis=1)
    least = np.where(demand > 0, demand, total[:, None]).min(axis=1)
    least = np.maximum(least, total / WIDEST_RANGE)
    return _power_of_two(np.sqrt(least * total))[keys.get("retailer", keys["facility"])]


def _power_of_two(values: Floats) -> Floats:
    """Dividing by a power of two loses no digit. Zero becomes one."""
    return np.ldexp(1.0, np.frexp(values)[1])
