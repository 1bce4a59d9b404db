"""Instances and fractional points whose numbers are easy to work with by hand."""

from collections.abc import Mapping
from random import Random

import numpy as np

from lotlab.classroom.questions.exercise import Data, instance_data
from lotlab.model import Instance

Suppliers = Mapping[str, str | None]

ALONE: Suppliers = {"Shop": None}
CHAIN: Suppliers = {"Plant": None, "North": "Plant", "Shop": "North"}
FORK: Suppliers = {"North": None, "Shop A": "North", "Shop B": "North"}
TREE: Suppliers = {"Plant": None, "North": "Plant", "Shop A": "North", "Shop B": "North"}


def draw_instance(dice: Random, suppliers: Suppliers, periods: int) -> Instance:
    """Draw demands in tens, and whole costs. Suppliers are listed before those they supply."""
    demand = [
        [0 if name in suppliers.values() else dice.randrange(10, 100, 10) for _ in range(periods)]
        for name in suppliers
    ]
    setup_cost = [dice.randrange(40, 410, 10) for _ in suppliers]
    holding_cost = sorted(dice.randint(1, 3) for _ in suppliers)
    return Instance(suppliers, suppliers.values(), setup_cost, holding_cost, demand)


def draw_point(dice: Random, instance: Instance) -> Data:
    """Draw a point of the LP relaxation with orders in tens and setups in tenths.

    Period 1's setups are 1, or ``y >= 1`` would answer every question.
    """
    x = np.zeros(instance.demand.shape)
    for i in reversed(range(instance.n_facilities)):
        x[i] = instance.demand[i] + x[instance.children(i)].sum(axis=0)
        for t in reversed(range(1, instance.n_periods)):
            early = dice.choice([0, 0, dice.randrange(0, int(x[i, t]) + 1, 10)])
            x[i, t - 1 : t + 1] += early, -early
    limit = np.cumsum(instance.echelon_demand[:, ::-1], axis=1)[:, ::-1]
    tenths = np.ceil(np.divide(10 * x, limit, where=limit > 0, out=np.zeros_like(x)))
    tenths += [[dice.choice([0, 0, 1, 2]) for _ in row] for row in x]
    tenths[:, 0] = 10
    return instance_data(instance) | {"x": x.tolist(), "y": (tenths.clip(0, 10) / 10).tolist()}
