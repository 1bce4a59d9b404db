import numpy as np
import pytest
from oracles import SHAPES, brute_force, build, tiny_instance

import lotlab


def plain_dph_without_noise(instance):
    orders = np.zeros_like(instance.demand)
    for i in np.argsort(-instance.level, kind="stable"):
        demand = instance.demand[i] + orders[instance.children(i)].sum(axis=0)
        costs = instance.setup_cost[i], instance.holding_cost[i]
        orders[i] = lotlab.wagner_whitin(demand, *costs, algorithm="recursion").orders
    return orders


@pytest.mark.parametrize("seed", range(24))
def test_without_noise_it_is_wagner_whitin_from_the_retailers_up(seed):
    random = np.random.default_rng(seed)
    parents = list(SHAPES.values())[seed % len(SHAPES)]
    setup, holding, demand = random.uniform(0.1, 1, (3, len(parents), 25))
    instance = build(parents, 9 * setup, holding, demand * (random.random(demand.shape) > 0.3))
    plan = lotlab.solve(instance, "dph", alpha=0, iterations=1).plan
    np.testing.assert_allclose(plan.orders, plain_dph_without_noise(instance))


@pytest.mark.parametrize("seed", range(40))
def test_it_claims_no_bound_and_prices_like_the_checker(seed):
    instance = tiny_instance(seed)
    seen = []
    result = lotlab.solve(instance, "dph", on_progress=seen.append)
    assert (result.status, result.bound) == ("feasible", None)
    assert result.cost >= brute_force(instance) - 1e-9
    assert seen[-2].cost == pytest.approx(result.cost)


def test_a_seed_gives_one_plan_on_any_number_of_threads():
    instance = lotlab.generate(30, 4, 20)
    plans = [lotlab.solve(instance, "dph", seed=7, threads=n).plan for n in (1, 2, 5)]
    assert all(np.array_equal(plan.orders, plans[0].orders) for plan in plans)
    assert lotlab.solve(instance, "dph", seed=8).cost != plans[0].cost


def test_more_iterations_extend_the_same_sequence():
    instance = lotlab.generate(30, 4, 20)
    costs = [lotlab.solve(instance, "dph", iterations=n).cost for n in (1, 2, 3, 7, 50, 500)]
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[0]


def test_average_gap_and_preprocessing_are_the_published_ones(published):
    from lotlab.formulations import preprocessing_percent

    ours, theirs = [], []
    for row in published:
        instance = lotlab.read(row["path"], row["network"])
        percent = float(row["preprocess_percent"])
        assert preprocessing_percent(instance) == pytest.approx(percent, abs=1e-4)
        ours.append(lotlab.solve(instance, "dph").cost / float(row["optimum"]))
        theirs.append(float(row["dph_cost"]) / float(row["optimum"]))
    assert np.mean(ours) == pytest.approx(np.mean(theirs), abs=0.003)
