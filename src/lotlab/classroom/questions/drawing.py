"""Instances and orders whose numbers are easy to work with by hand."""

from collections.abc import Mapping, Sequence
from random import Random

from lotlab.model import Instance

Suppliers = Mapping[str, str | None]

ALONE: Suppliers = {"Shop": None}
CHAIN: Suppliers = {"Plant": None, "North": "Plant", "Shop": "North"}
FORK: Suppliers = {"North": None, "Shop A": "North", "Shop B": "North"}
STAR: Suppliers = {**FORK, "Shop C": "North"}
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


def draw_orders(dice: Random, demand: Sequence[float]) -> list[float]:
    """Bring some of each period's need forward, in tens."""
    orders = list(demand)
    for t in reversed(range(1, len(orders))):
        early = dice.choice([0, dice.randrange(0, int(orders[t]) + 1, 10)])
        orders[t - 1] += early
        orders[t] -= early
    return orders
