"""How large each formulation of an instance is, known without stating it."""

from typing import NamedTuple

from lotlab.model.instance import Instance


class ModelSize(NamedTuple):
    rows: int
    columns: int


def model_size(instance: Instance, formulation: str) -> ModelSize:
    """Count the constraints and variables of "std", "3lf" or "mc". pMC has at most MC's."""
    setups, horizon = instance.demand.size, instance.n_periods
    if formulation == "std":
        return ModelSize(2 * setups, 3 * setups)
    supplier = instance.parent[instance.retailers]
    supplier = supplier[supplier >= 0]
    links = len(instance.retailers) + len(supplier) + int((instance.parent[supplier] >= 0).sum())
    if formulation == "3lf":
        return ModelSize(2 * links * horizon, 2 * links * horizon + setups)
    return ModelSize(links * horizon * (horizon + 1), links * horizon**2 + setups)
