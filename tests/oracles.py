"""Slow, plain and independent answers for the tests to compare with, and awkward instances."""

import itertools
import math
from fractions import Fraction

import highspy
import numpy as np

from lotlab import Instance

SHAPES = {
    "chain": [None, 0, 1],
    "fork": [None, 0, 1, 1],
    "two warehouses": [None, 0, 0, 1, 1, 2],
    "idle warehouse": [None, 0, 0, 1, 1],
    "alone": [None],
    "two levels": [None, 0, 0, 0],
    "direct retailer": [None, 0, 1, 1, 0],
    "shuffled": [2, None, 1, 4, 1, 2],
}


def brute_force(instance):
    """The optimum, by trying every set of order periods of every facility, from the top down."""
    periods = range(instance.n_periods)
    demand, constant = used_first(instance)
    patterns = list(itertools.product([False, True], repeat=instance.n_periods))

    def best(i, supplier_price):
        children = [j for j, name in enumerate(instance.suppliers) if name == instance.names[i]]
        least = math.inf
        for pattern in patterns:
            cost, price = 0.0, []
            for t in periods:
                carried = price[-1] + instance.holding_cost[i, t - 1] if t else math.inf
                fresh = supplier_price[t] + instance.unit_cost[i, t]
                price.append(min(carried, fresh) if pattern[t] else carried)
                cost += instance.setup_cost[i, t] * pattern[t]
                if demand[i][t] > 0:
                    cost += demand[i][t] * price[t]
            if cost < least:
                least = min(least, cost + sum(best(j, price) for j in children))
        return least

    return constant + best(instance.suppliers.index(None), [0.0] * instance.n_periods)


def used_first(instance):
    """The demand that stock on hand leaves, and the cost of holding that stock, in fractions."""
    demand, cost = instance.demand.tolist(), 0.0
    for i, row in enumerate(demand):
        stock = Fraction(str(instance.opening_stock[i]))
        for t, due in enumerate(row):
            stock += Fraction(str(instance.receipts[i, t])) - Fraction(str(due))
            row[t], stock = float(max(-stock, 0)), max(stock, 0)
            cost += instance.holding_cost[i, t] * float(stock)
    return demand, cost


def direct_milp(instance):
    """The optimum of a model with no netting and no folding, which may leave goods over."""
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    highs.setOptionValue("mip_feasibility_tolerance", 1e-9)
    cells = list(np.ndindex(instance.demand.shape))
    x = {cell: highs.addVariable(obj=instance.unit_cost[cell]) for cell in cells}
    s = {cell: highs.addVariable(obj=instance.holding_cost[cell]) for cell in cells}
    for i, t in cells:
        before = s[i, t - 1] if t else float(instance.opening_stock[i])
        shipped = sum(x[j, t] for j in instance.children(i))
        due = float(instance.demand[i, t] - instance.receipts[i, t])
        highs.addConstr(x[i, t] + before - s[i, t] - shipped == due)
        y = highs.addBinary(obj=instance.setup_cost[i, t])
        highs.addConstr(x[i, t] <= float(instance.demand.sum() + 1) * y)
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()


PRICES = ["rising", "erratic", "none", "plant only", "forbidding", "falling", "steady"]


def with_prices_and_stock(instance, seed):
    """Prices that outrun holding costs; stock that meets the first demands, or more than all."""
    random, kind = np.random.default_rng(seed), PRICES[seed % len(PRICES)]
    shape = instance.demand.shape
    price = random.uniform(0, 6, shape) * (random.random(shape) < 0.8) * (kind != "none")
    if kind in ("rising", "falling"):
        price = np.cumsum(price, axis=1)[:, :: 1 if kind == "rising" else -1]
    elif kind == "plant only":
        price *= (instance.parent < 0)[:, None]
    elif kind == "forbidding":
        price[:, 1:][random.random(price[:, 1:].shape) < 0.3] = 1e12
    elif kind == "steady":
        price = 1000 * price[:, :1]
    total, leaves = instance.demand.sum(axis=1), ~np.isin(np.arange(shape[0]), instance.parent)
    choices = [0 * total, instance.demand[:, 0], (0.4 * total).round(1), total.round() + 5]
    opening = np.choose(random.choice(4, shape[0], p=[0.3, 0.3, 0.3, 0.1]), choices)
    receipts = random.integers(0, 15, shape) * (random.random(shape) < random.choice([0, 0.25]))
    return instance.replace(
        unit_cost=price, opening_stock=opening * leaves, receipts=receipts * leaves[:, None]
    )


def build(parents, setup_cost, holding_cost, demand):
    names = [f"f{i}" for i in range(len(parents))]
    suppliers = [None if parent is None else names[parent] for parent in parents]
    leaves = np.array([[i not in parents] for i in range(len(parents))])
    return Instance(names, suppliers, setup_cost, holding_cost, demand * leaves)


def tiny_instance(seed, most_periods=4):
    """Zero demands and costs, ties, fractions, cheap retailers, and every shape of network."""
    random = np.random.default_rng(seed)
    shape_name = list(SHAPES)[seed % len(SHAPES)]
    parents = SHAPES[shape_name]
    shape = (len(parents), random.integers(1, most_periods + 1))

    def draw(high):
        ties = random.random() < 0.4
        values = random.integers(0, 4, shape) * high / 4 if ties else random.uniform(0, high, shape)
        return values * (random.random(shape) >= random.choice([0, 0, 0.3, 0.6]))

    demand = draw(20)
    demand[:, : random.choice([0, 0, 0, 1, 2])] = 0
    if shape_name == "idle warehouse":
        demand[2] = 0
    return build(parents, draw(60), draw(2), demand)


KINDS = ["alike", "falling", "lumpy", "free setups", "wide", "wide rows", "location", "stationary"]


def middle_instance(seed):
    """Too large for brute force, and unlike the public benchmark in one of several ways."""
    random = np.random.default_rng(seed)
    kind = KINDS[seed % len(KINDS)]
    warehouses, retailers, periods = random.integers([1, 4, 5], [5, 15, 13])
    parents = [None, *[0] * warehouses, *random.integers(seed % 5 > 0, warehouses + 1, retailers)]
    shape = (len(parents), periods)
    level = np.repeat([0, 1, 2], [1, warehouses, retailers])[:, None]
    setup = random.uniform(20, 200, shape) * (1 if kind == "alike" else 4.0 ** (2 - level))
    holding = random.uniform(0.1, 1, shape) * (3 - level if kind == "falling" else 1 + level) / 2
    demand = random.uniform(1, 100, shape) * (level == 2)
    if kind == "lumpy":
        demand *= (random.random(shape) < 0.3) * random.choice([1, 20], shape)
    elif kind == "free setups":
        setup *= random.random(shape) < 0.7
        holding *= random.random(shape) < 0.8
    elif kind in ("wide", "wide rows"):
        spread = shape if kind == "wide" else (len(parents), 1)
        setup, holding, demand = (
            table / table.max() * 10 ** random.uniform(-3, 9, spread)
            for table in (setup, holding, demand)
        )
    elif kind == "location":
        # Facility location in disguise, which makes MC's relaxation fractional: a retailer takes
        # its one demand in any of its few cheap periods, if everything above orders then too.
        demand[:, :-1] = 0
        holding = np.where(level < 2, 100.0, 0.0) * np.ones(shape)
        cheap = random.permuted(np.broadcast_to(np.arange(periods) < 2 + seed % 3, shape), axis=1)
        setup = np.where(level < 2, 100, np.where(cheap, 1, 1000)) * random.uniform(1, 1.2, shape)
    elif kind == "stationary":
        setup, holding, demand = (
            table[:, :1] * np.ones(shape) for table in (setup, holding, demand)
        )
    return build(parents, setup, holding, demand)


def with_residues(seed):
    """Ordinary data, but for a few demands of 1e-7 to 1e-30, first demands among them."""
    random = np.random.default_rng(seed)
    parents = list(SHAPES.values())[seed % len(SHAPES)]
    shape = (len(parents), random.integers(3, 6))
    demand = random.integers(1, 100, shape).astype(float)
    demand[:, 0] *= random.random(len(parents)) < 0.7
    tiny = random.random(shape) < 0.2
    tiny[:, -1] = False
    demand[tiny] = 10 ** random.uniform(-30, -7, tiny.sum())
    holding = random.integers(1, 12, len(parents)) / 10
    return build(parents, random.integers(10, 300, shape), holding, demand)
