"""Single-item lot sizing. Periods count from 0, and [s,u) is the periods s..u-1."""

from collections.abc import Sequence

Row = Sequence[float]  # one number for each period


def wagner_whitin(d: Row, sc: Row, hc: Row, p: Row) -> tuple[float, list[float]]:
    """Return the least cost of meeting the demand d, and the orders that attain it.

    >>> wagner_whitin(d=[10, 20, 60], sc=[50, 50, 50], hc=[1, 1, 1], p=[0, 0, 0])
    (120.0, [30, 0, 60])
    """

    def lot_cost(s: int, u: int) -> float:
        goods = sum(d[t] * (p[s] + sum(hc[s:t])) for t in range(s, u) if d[t] > 0)
        return sc[s] + goods if any(d[s:u]) else 0

    best: list[float] = [0.0]
    plans: list[list[float]] = [[]]
    for u in range(1, len(d) + 1):
        cost, s = min((best[s] + lot_cost(s, u), s) for s in range(u))
        best.append(cost)
        plans.append([*plans[s], sum(d[s:u])] + [0] * (u - s - 1))
    return best[-1], plans[-1]
