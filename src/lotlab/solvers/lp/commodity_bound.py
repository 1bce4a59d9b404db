"""The LP bound of MC, and the cuts that carry it over to 3LF."""

from dataclasses import dataclass

import numpy as np

from lotlab.cuts import Inequality
from lotlab.cuts.flows import Flows
from lotlab.cuts.projection import chains, priced_inequality
from lotlab.model import Instance, Plan
from lotlab.solvers.control import Control
from lotlab.solvers.lp.simplex import SimplexLP, relaxed_model


@dataclass(frozen=True, eq=False)
class CommodityBound:
    """`cuts` has one projection cut per retailer. With them, 3LF's LP reaches `bound`."""

    bound: float
    solved: bool
    rows: int
    columns: int
    cuts: list[Inequality]


def commodity_bound(
    instance: Instance, control: Control, plan: Plan | None = None
) -> CommodityBound:
    formulation, scaled = relaxed_model(instance, "mc")
    relaxation = SimplexLP(formulation, scaled)
    if plan is not None:
        # With the plant's setups fixed the warehouses are independent, so pivots are cheap.
        setups = plan.setups[instance.plant].astype(float)
        relaxation.warm_up(scaled.model.columns["y"][instance.plant], setups, control)
    solution = relaxation.solve(control)
    cuts = []
    if solution.duals is not None:
        # The prices are the holding costs, and the duals of the limits w <= d y.
        flows, horizon = Flows(instance, "3lf"), instance.n_periods
        per_row = -solution.duals[scaled.model.rows["setup"]] * scaled.cost_unit
        per_unit = np.maximum(per_row, 0) / scaled.units[scaled.model.columns["w"]]
        keys, by_flow = formulation.keys["setup"], per_unit.reshape(len(flows.parent), -1)
        nodes = keys["period"][: by_flow.shape[1]], keys["due"][: by_flow.shape[1]]
        for chain in chains(flows):
            gamma = np.zeros((len(chain), horizon, horizon))
            gamma[:, *nodes] = by_flow[chain]
            beta = instance.holding_cost[flows.facility[chain]]
            cuts.append(priced_inequality(flows, chain, np.zeros_like(beta), beta, gamma))
    rows, columns = scaled.model.matrix.shape
    return CommodityBound(solution.bound, solution.status == "solved", rows, columns, cuts)
