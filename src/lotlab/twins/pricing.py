"""What the setups of the plant and the warehouses cost, once the retailers have answered them."""

from collections.abc import Sequence
from itertools import pairwise

from lotlab.twins.lagrangian import Chain, spell_cost
from lotlab.twins.routing import Table, unit_prices
from lotlab.twins.single_item import Row, wagner_whitin


def cost_of_upper_setups(parent: Sequence[int], y: Table, sc: Table, hc: Table, d: Table) -> float:
    """The least cost of a plan with the upper setups of y. Its rows of retailers are ignored."""
    T = len(d[0])

    def supplier_prices(i: int) -> list[float]:
        j = parent[i]
        return unit_prices(y[j], hc[j], supplier_prices(j)) if j >= 0 else [0.0] * T

    def cost(i: int) -> float:
        if i in parent:
            return sum(sc[i][t] for t in range(T) if y[i][t])
        return wagner_whitin(d[i], sc[i], hc[i], supplier_prices(i))[0]

    return sum(cost(i) for i in range(len(parent)))


def estimate(chains: Sequence[Chain], sc: Row, plant_price: Row, orders: Sequence[int]) -> float:
    """What a warehouse and its retailers cost, if each of them orders whenever it does."""
    return sum(
        sc[k] + sum(plant_price[k] * sum(r.d[k:u]) + spell_cost(r, k, u) for r in chains)
        for k, u in pairwise([*orders, len(sc)])
    )
