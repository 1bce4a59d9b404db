"""The Lagrangian subproblem of one retailer, and the projection of one setup's multipliers."""

from dataclasses import dataclass
from functools import cache
from math import inf

from lotlab.twins.single_item import Row, wagner_whitin


@dataclass
class Chain:
    """A retailer's demand and setup costs, and the holding costs on its path from the plant."""

    d: Row
    sc: Row
    hc0: Row
    hc1: Row
    hc2: Row


def spell_cost(chain: Chain, s: int, u: int) -> float:
    """F(s,u): the retailer's least cost in [s,u), on goods that lie at its warehouse in s."""
    waiting = [sum(chain.hc1[s:t]) for t in range(s, u)]
    return wagner_whitin(chain.d[s:u], chain.sc[s:u], chain.hc2[s:u], waiting)[0]


def cheapest_chain(chain: Chain, lambda_: Row, mu: Row) -> float:
    """The retailer's least cost, if the upper setups cost lambda and mu. Infinity closes one."""

    def G(a: int, s: int, u: int) -> float:
        D = sum(chain.d[s:u])
        return spell_cost(chain, s, u) + min(
            mu[k] + (sum(chain.hc0[a:k]) + sum(chain.hc1[k:s])) * D for k in range(a, s + 1)
        )

    @cache
    def V(a: int, u: int) -> float:
        return min((G(a, s, u) + min(V(a, s), B(s) + lambda_[a]) for s in range(a, u)), default=inf)

    @cache
    def B(u: int) -> float:
        return min(V(a, u) for a in range(u)) if any(chain.d[:u]) else 0

    return B(len(chain.d))


def penalty(chain: Chain, lambda_: Row, mu: Row, level: int, t: int) -> float:
    """What the retailer adds to the bound if the setup of `level` 0 or 1 in t is opened.

    It then pays that multiplier in any case, and has the use of the setup for nothing.
    """
    prices = [list(lambda_), list(mu)]
    paid, prices[level][t] = prices[level][t], 0
    return paid + cheapest_chain(chain, *prices) - cheapest_chain(chain, lambda_, mu)


def project(wanted: Row, weight: Row, setup_cost: float) -> list[float]:
    """The multipliers nearest to `wanted` that are not negative and add up to the setup cost.

    All are lowered by one `cut` times their weight. Those that this takes below zero stay at zero,
    and the cut is worked out again for the rest (Michelot's algorithm).

    >>> project([9, 5, 1], weight=[1, 1, 1], setup_cost=10)
    [7.0, 3.0, 0]
    """
    payers = list(range(len(wanted)))
    while True:
        cut = (sum(wanted[r] for r in payers) - setup_cost) / sum(weight[r] for r in payers)
        left = [r for r in payers if wanted[r] > cut * weight[r]]
        if left in (payers, []):
            return [max(m - cut * w, 0) for m, w in zip(wanted, weight, strict=True)]
        payers = left
