import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import instances

import lotlab
from lotlab.twins.dph import dph_iteration, splitmix


@given(
    instances(most_periods=12, ties=False),
    st.sampled_from([0, 0.2, 5]),
    st.integers(0, 2**31),
    st.integers(1, 6),
)
def test_the_plan_is_the_best_of_the_twins_iterations(instance, alpha, seed, iterations):
    data = instance.parent.tolist(), instance.setup_cost, instance.holding_cost, instance.demand
    plans = [
        lotlab.Plan(instance, dph_iteration(*data, alpha, splitmix(seed, n)))
        for n in range(iterations)
    ]
    best = min(plans, key=lambda plan: plan.cost)
    result = lotlab.solve(instance, "dph", alpha=alpha, seed=seed, iterations=iterations)
    assert result.cost == pytest.approx(best.cost)
    np.testing.assert_allclose(result.plan.orders, best.orders)
