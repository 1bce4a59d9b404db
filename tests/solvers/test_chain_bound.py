"""The kernels of the exact method's bound, against each retailer's chain by brute force."""

import numpy as np
import pytest
from oracles import brute_force, build, middle_instance

import lotlab
from lotlab.solvers import reach
from lotlab.solvers.exact.relaxation import CLOSED, FREE, OPEN, build_relaxation
from lotlab.solvers.layout import lay_out


def stirred_relaxation(instance, steps):
    layout = lay_out(instance, lambda: None)
    relaxation = build_relaxation(layout, threads=1)
    for _ in range(steps):
        bound = relaxation.evaluate()
        relaxation.step(0.05 * bound / max(relaxation.squared_norm, 1e-9), 0.4)
    return layout, relaxation


def plain_bound(layout, shares):
    instance, total = layout.instance, 0.0
    for block, lane in np.argwhere(layout.retailer >= 0):
        path = list(instance.path(layout.retailer[block, lane]))
        setup = np.vstack([shares[:, :, block, lane], instance.setup_cost[path[-1]]])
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
    layout, relaxation = stirred_relaxation(instance, steps=3)
    bound = relaxation.evaluate(True)
    assert bound == pytest.approx(plain_bound(layout, relaxation.shares))
    for row, t in np.ndindex(2, 4):
        shares = relaxation.shares.copy()
        shares[row, t] = 0
        opened = plain_bound(layout, shares) + instance.setup_cost[row, t]
        assert bound + relaxation.penalties[row, t] == pytest.approx(opened)


@pytest.mark.parametrize("seed", range(48))
def test_no_node_that_holds_the_optimum_is_bounded_above_it(seed):
    instance = middle_instance(seed)
    optimum = lotlab.solve(instance, "mc", gap=1e-9).plan
    layout, relaxation = stirred_relaxation(instance, steps=6)
    plant_shares = relaxation.shares[0].sum(axis=(1, 2))
    assert relaxation.shares.min() >= 0
    assert plant_shares == pytest.approx(layout.upper_setup[0], rel=1e-12)

    setups, random = layout.patterns(optimum), np.random.default_rng(seed)
    for share_fixed in (0, 0.3, 1):
        fixed = (random.random(setups.shape) < share_fixed) & (layout.upper_setup > 0)
        relaxation.status[:] = np.where(fixed, np.where(setups, OPEN, CLOSED), FREE)
        relaxation.focus(0, layout.rows)
        bound = relaxation.evaluate(True)
        penalty = relaxation.penalties[setups & ~fixed].max(initial=0)
        assert bound + penalty <= optimum.cost * (1 + 1e-9)
    assert bound == pytest.approx(optimum.cost, rel=1e-6)
