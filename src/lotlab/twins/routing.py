"""From setups to orders: without capacities, each demand takes its cheapest path."""

from collections.abc import Sequence
from math import inf

from lotlab.twins.single_item import Row

Table = Sequence[Row]  # one row for each facility


def unit_prices(y: Row, hc: Row, fresh: Row) -> list[float]:
    """What a unit in stock costs a facility in each period, if one ordered in k costs fresh[k]."""
    return [
        min((fresh[k] + sum(hc[k:t]) for k in range(t + 1) if y[k]), default=inf)
        for t in range(len(y))
    ]


def route(parent: Sequence[int], y: Table, hc: Table, p: Table, d: Table) -> list[list[float]]:
    """The cheapest orders under the setups y. Demand that they cannot serve is ordered when due."""
    T = len(d[0])

    def fresh(i: int) -> list[float]:
        j = parent[i]
        supplied = unit_prices(y[j], hc[j], fresh(j)) if j >= 0 else [0.0] * T
        return [supplied[t] + p[i][t] for t in range(T)]

    x = [[0.0] * T for _ in parent]

    def send(quantity: float, i: int, t: int) -> None:
        offers = [(fresh(i)[k] + sum(hc[i][k:t]), k) for k in range(t + 1) if y[i][k]]
        price, k = min(offers, default=(inf, t))
        k = k if price < inf else t
        x[i][k] += quantity
        if parent[i] >= 0:
            send(quantity, parent[i], k)

    for i in range(len(parent)):
        for t in range(T):
            send(d[i][t], i, t)
    return x
