"""Exchange arguments that limit the time between two orders of a facility.

``reach[i,k]`` is the latest period in which the order after one in k can come, or T if none need
come. Each argument names an extra order that would strictly lower the cost otherwise, so every
optimal plan obeys all of them at once.
"""

import numpy as np

from lotlab._ext.common.reach import tighten_reach
from lotlab.model.arrays import Floats, Indices


def retailer_reach(
    demand: Floats, setup: Floats, holding: Floats, setups_above: Floats, holding_above: Floats
) -> Indices:
    reach = np.full(demand.shape, demand.shape[1], dtype=np.intp)
    # Leave the goods at the warehouse for longer, or make them afresh.
    tighten_reach(demand, holding - holding_above, setup, False, reach)
    tighten_reach(demand, holding, setup + setups_above, False, reach)
    return np.maximum.accumulate(reach, axis=1)


def upper_reach(
    first_shop: Indices,
    demand: Floats,
    setup: Floats,
    holding: Floats,
    upper_setup: Floats,
    upper_holding: Floats,
) -> Indices:
    """The retailers are sorted by warehouse, and `first_shop` says where each one's begin."""
    # An extra order above may need one at every facility below, to pass the goods on.
    demand = np.add.reduceat(demand, first_shop)
    setups = np.add.reduceat(setup, first_shop) + upper_setup[1:]
    least_holding = np.minimum(np.minimum.reduceat(holding, first_shop), upper_holding[1:])

    reach = np.full(upper_setup.shape, upper_setup.shape[1], dtype=np.intp)
    # Leave the goods at the plant for longer, or make them afresh.
    tighten_reach(demand, least_holding - upper_holding[0], setups, True, reach[1:])
    tighten_reach(demand, least_holding, setups + upper_setup[0], False, reach[1:])
    tighten_reach(
        demand.sum(axis=0, keepdims=True),
        np.minimum(least_holding.min(axis=0), upper_holding[:1]),
        setups.sum(axis=0) + upper_setup[:1],
        False,
        reach[:1],
    )
    return np.maximum.accumulate(reach, axis=1)
