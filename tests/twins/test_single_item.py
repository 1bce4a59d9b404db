import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import brute_force
from strategies import instances

import lotlab
from lotlab.twins.single_item import wagner_whitin

amounts = st.sampled_from([0.0, 0.0, 1e-3, 0.5, 1.0, 2.0, 7.0, 40.0, 1e9]) | st.floats(1e-3, 100)


@pytest.mark.parametrize("algorithm", ["envelope", "recursion"])
@given(st.lists(st.tuples(amounts, amounts, amounts, amounts), min_size=1, max_size=14))
def test_both_kernels_equal_the_twin(algorithm, rows):
    data = list(zip(*rows, strict=True))
    plan = lotlab.wagner_whitin(*data, algorithm=algorithm)
    assert plan.cost == pytest.approx(wagner_whitin(*data)[0], rel=1e-12)


@given(instances(st.just([None])))
def test_the_twin_equals_brute_force(item):
    item = item.replace(unit_cost=item.holding_cost[:, ::-1])
    tables = item.demand, item.setup_cost, item.holding_cost, item.unit_cost
    cost, orders = wagner_whitin(*(table[0] for table in tables))
    assert cost == pytest.approx(brute_force(item))
    assert cost == pytest.approx(lotlab.Plan(item, [orders]).cost)
