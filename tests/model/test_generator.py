import numpy as np
import pytest

import lotlab


def test_setup_scale_changes_only_the_setup_costs_of_each_level():
    base, scaled = lotlab.generate(seed=3), lotlab.generate(seed=3, setup_scale=(0.1, 1, 10))
    factors = np.array([0.1, 1, 10])[base.level, None]
    assert scaled == base.replace(setup_cost=base.setup_cost * factors)
    assert scaled.name != base.name


def test_lumpy_demand_keeps_its_mean():
    base, lumpy = lotlab.generate(400, 5, 50), lotlab.generate(400, 5, 50, lumpiness=0.75)
    assert (lumpy.demand[lumpy.retailers] == 0).mean() == pytest.approx(0.75, abs=0.01)
    assert lumpy.demand.sum() == pytest.approx(base.demand.sum(), rel=0.03)
    assert lumpy.replace(demand=base.demand) == base


def test_retailers_per_warehouse():
    assert lotlab.generate(50, retailers_per_warehouse=4) == lotlab.generate(50, 13)


@pytest.mark.parametrize(
    "options",
    [
        {"setup_scale": 2},
        {"setup_scale": (1, -1, 1)},
        {"lumpiness": 1},
        {"retailers_per_warehouse": 0},
    ],
)
def test_bad_knobs_are_refused_by_name(options):
    with pytest.raises(lotlab.InputError, match=next(iter(options))):
        lotlab.generate(**options)


def test_prices_and_stock_are_added_to_what_the_seed_gives():
    base = lotlab.generate(300, 5, 20, seed=2)
    full = lotlab.generate(300, 5, 20, seed=2, unit_cost=4, opening_stock=2, receipts=0.1)
    assert full.replace(unit_cost=0, opening_stock=0, receipts=0) == base
    assert full.replace(opening_stock=0, receipts=0) == lotlab.generate(
        300, 5, 20, seed=2, unit_cost=4
    )
    assert full.name != base.name
    assert full.unit_cost[0].mean() == pytest.approx(4, rel=0.2)
    assert full.opening_stock.sum() == pytest.approx(2 * base.demand.sum() / 20, rel=0.1)
    assert (full.receipts[full.retailers] > 0).mean() == pytest.approx(0.1, abs=0.02)
