"""From setups to a plan."""

import numpy as np

from lotlab._ext.common.routing import route
from lotlab.model import Instance, Plan
from lotlab.model.arrays import Flags


def plan_from_setups(instance: Instance, setups: Flags) -> Plan:
    """Send each demand along its cheapest path through the setups, adding any that it lacks."""
    flow = instance.demand.copy()
    allowed = np.ascontiguousarray(setups, dtype=bool).reshape(flow.shape)
    top_down = np.argsort(instance.level, kind="stable")
    route(top_down, instance.parent, allowed, instance.holding_cost, flow)
    return Plan(instance, flow)
