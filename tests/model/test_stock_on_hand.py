"""Unit costs, opening stock and receipts in instances and plans."""

import pickle

import numpy as np
import pytest

import lotlab
from lotlab import InputError, Instance, Plan
from lotlab.studies.cases import Case, describe

ITEM = Instance.single_item(
    [10, 20, 5], 50, 1, unit_cost=[2, 3, 4], opening_stock=12, receipts=[0, 0, 9]
)


def test_a_plan_pays_for_what_it_orders_and_for_all_that_it_holds():
    plan = Plan(ITEM, [[0, 18, 0]])
    assert plan.stock.tolist() == [[2, 0, 4]]
    assert plan.cost_by_level() == {"retailer": lotlab.LevelCost(1, setup=50, holding=6, unit=54)}
    assert plan.cost == 110
    assert "unit costs 54" in plan._repr_html_()


def test_a_receipt_cannot_meet_an_earlier_demand():
    assert ITEM.net_demand.tolist() == [[0, 18, 0]]
    assert lotlab.check_plan(ITEM, [[0, 14, 0]]).violations == ("'Item' is 4 short in period 2",)


@pytest.mark.parametrize("seed", range(20))
def test_net_demand_is_a_feasible_plan_whatever_the_rounding(seed):
    random = np.random.default_rng(seed)
    demand = random.integers(0, 9, 400) / random.choice([3, 7, 10]) * 10.0 ** random.integers(-9, 9)
    receipts = np.where(np.arange(400) % 8 == 0, np.convolve(demand, np.ones(8))[7:], 0)
    item = Instance.single_item(demand, 1, 1, receipts=receipts)
    assert not item.net_demand.any()
    short = item.replace(receipts=0.9 * item.receipts)
    assert Plan(short, short.net_demand).stock == pytest.approx(short.remaining_stock)


@pytest.mark.parametrize("term", ["unit_cost", "opening_stock", "receipts"])
def test_each_term_is_part_of_an_instances_identity(term):
    without = ITEM.replace(**{term: 0})
    assert without != ITEM == pickle.loads(pickle.dumps(ITEM))
    assert describe(Case(without, ""))["data"] != describe(Case(ITEM, ""))["data"]


def test_an_instance_without_them_keeps_the_fingerprint_of_release_0_1_0():
    assert describe(Case(lotlab.example(), ""))["data"] == "h7e6d20fdbecc590"


def test_stock_without_demand_makes_a_retailer():
    instance = Instance(["P", "R"], [None, "P"], 1, 2, np.zeros((2, 3)), opening_stock=[0, 5])
    assert instance.retailers.tolist() == [1]
    assert lotlab.solve(instance).cost == 30


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"opening_stock": [5, 0]}, "'P' supplies other .* upstream .* share those goods out"),
        ({"receipts": [[0, 5], [0, 0]]}, "'P' supplies other .* upstream"),
        ({"opening_stock": 5}, "opening_stock needs .* one per facility"),
        ({"receipts": [0, 5]}, "receipts needs .* facilities by periods"),
        ({"opening_stock": [0, -1]}, "opening_stock of 'R' is -1"),
        ({"unit_cost": [0, np.nan]}, "unit_cost of 'R' in period 1 is nan"),
    ],
)
def test_bad_terms_are_refused_by_name(terms, message):
    with pytest.raises(InputError, match=message):
        Instance(["P", "R"], [None, "P"], 1, 1, [[0, 0], [3, 4]], **terms)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"demand": [[1, 2]]}, "one number per period"),
        ({"unit_cost": [1, 2, 3]}, "unit_cost .* 2 periods"),
        ({"receipts": 5}, "receipts .* 2 periods"),
        ({"opening_stock": [1, 2]}, "opening_stock"),
    ],
)
def test_one_item_needs_a_number_per_period(arguments, message):
    with pytest.raises(InputError, match=message):
        Instance.single_item(**{"demand": [1, 2], "setup_cost": 1, "holding_cost": 1} | arguments)
