"""From setups to a plan."""

import numpy as np

from lotlab._ext.common.routing import cheapest_prices, route
from lotlab.model import Instance, Plan
from lotlab.model.arrays import Flags


def plan_from_setups(instance: Instance, setups: Flags) -> Plan:
    """Send each demand along its cheapest path through the setups, adding any that it lacks."""
    flow = instance.net_demand.copy()
    allowed = np.ascontiguousarray(setups, dtype=bool).reshape(flow.shape)
    top_down = np.argsort(instance.level, kind="stable")
    price, orders_in = cheapest_prices(
        top_down, instance.parent, allowed, instance.holding_cost, instance.unit_cost
    )
    route(top_down, instance.parent, price, orders_in, flow)
    return Plan(instance, flow)
