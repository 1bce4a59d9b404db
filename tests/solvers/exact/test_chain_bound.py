"""The kernels of the exact method's bound, against each retailer's chain by brute force."""

import numpy as np
import pytest
from oracles import brute_force, build, middle_instance

import lotlab
from lotlab.solvers.common import reach
from lotlab.solvers.common.layout import lay_out
from lotlab.solvers.exact.lagrangian import CLOSED, FREE, OPEN, build_dual


def stirred_dual(instance, steps):
    layout = lay_out(instance, lambda: None)
    dual = build_dual(layout, threads=1)
    for _ in range(steps):
        bound = dual.evaluate()
        dual.step(0.05 * bound / max(dual.squared_norm, 1e-9), 0.4)
    return layout, dual


def plain_bound(layout, multipliers):
    instance, total = layout.instance, 0.0
    for block, lane in np.argwhere(layout.retailer >= 0):
        path = list(instance.path(layout.retailer[block, lane]))
        setup = np.vstack([multipliers[:, :, block, lane], instance.setup_cost[path[-1]]])
        chain = build([None, 0, 1], setup, instance.holding_cost[path], instance.demand[path])
        total += brute_force(chain)
    return total


@pytest.mark.parametrize("seed", range(8))
def test_bound_and_penalties_equal_their_definitions(seed, monkeypatch):
    monkeypatch.setattr(reach, "tighten_reach", lambda *_: None)
    random = np.random.default_rng(seed)
    setup, holding, demand = random.uniform(0.1, 1, (3, 4, 4))
    demand[:, :-1] *= random.random((4, 3)) > 0.3
    instance = build([None, 0, 1, 1], 3 * setup, holding, demand)
    layout, dual = stirred_dual(instance, steps=3)
    bound = dual.evaluate(True)
    assert bound == pytest.approx(plain_bound(layout, dual.multipliers))
    for row, t in np.ndindex(2, 4):
        multipliers = dual.multipliers.copy()
        multipliers[row, t] = 0
        opened = plain_bound(layout, multipliers) + instance.setup_cost[row, t]
        assert bound + dual.penalties[row, t] == pytest.approx(opened)


@pytest.mark.parametrize("seed", range(48))
def test_no_node_that_holds_the_optimum_is_bounded_above_it(seed):
    instance = middle_instance(seed)
    optimum = lotlab.solve(instance, "mc", gap=1e-9).plan
    layout, dual = stirred_dual(instance, steps=6)
    plant_multipliers = dual.multipliers[0].sum(axis=(1, 2))
    assert dual.multipliers.min() >= 0
    assert plant_multipliers == pytest.approx(layout.upper_setup[0], rel=1e-12)

    setups, random = layout.patterns(optimum), np.random.default_rng(seed)
    for share_fixed in (0, 0.3, 1):
        fixed = (random.random(setups.shape) < share_fixed) & (layout.upper_setup > 0)
        dual.status[:] = np.where(fixed, np.where(setups, OPEN, CLOSED), FREE)
        dual.focus(0, layout.rows)
        bound = dual.evaluate(True)
        penalty = dual.penalties[setups & ~fixed].max(initial=0)
        assert bound + penalty <= optimum.cost * (1 + 1e-9)
    assert bound == pytest.approx(optimum.cost, rel=1e-6)
