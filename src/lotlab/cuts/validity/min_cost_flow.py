"""With its setups fixed, a plan is a flow. This finds the cheapest one, in whole numbers.

Python's integers never round, which no LP solver can promise.
"""

import copy
import heapq
import time
from collections.abc import Iterable, Sequence


class OutOfTimeError(Exception):
    """The deadline passed before the answer was known."""


def require_time(deadline: float) -> None:
    if time.monotonic() > deadline:
        raise OutOfTimeError


class MinCostFlow:
    """A minimum-cost flow that can be mended after a change, by successive shortest paths.

    `flow` must meet the demand of every node at the start; it need not be cheap.
    """

    def __init__(
        self, ends: Sequence[tuple[int, int]], capacity: list[int], flow: list[int], deadline: float
    ) -> None:
        self.ends, self.capacity, self.flow, self.deadline = ends, capacity, flow, deadline
        self.cost = [0] * len(ends)
        self.price = [0] * (1 + max(map(max, ends)))
        self.touching: list[list[tuple[int, int, int]]] = [[] for _ in self.price]
        for arc, (tail, head) in enumerate(ends):
            self.touching[tail].append((arc, head, 1))
            self.touching[head].append((arc, tail, -1))

    def reduced_cost(self, arc: int) -> int:
        tail, head = self.ends[arc]
        return self.cost[arc] + self.price[tail] - self.price[head]

    def total_cost(self) -> int:
        return sum(cost * flow for cost, flow in zip(self.cost, self.flow, strict=True) if cost)

    def room(self, arc: int, direction: int) -> int:
        return self.capacity[arc] - self.flow[arc] if direction > 0 else self.flow[arc]

    def changed(self, changes: Iterable[tuple[int, int, int]]) -> "MinCostFlow | None":
        """Return the optimum with each (arc, cost, capacity) changed, or None if there is none."""
        require_time(self.deadline)
        new = copy.copy(self)
        new.cost, new.capacity = self.cost.copy(), self.capacity.copy()
        new.flow, new.price = self.flow.copy(), self.price.copy()
        excess = [0] * len(self.price)
        for arc, cost, capacity in changes:
            new.cost[arc], new.capacity[arc] = cost, capacity
            reduced, old = new.reduced_cost(arc), new.flow[arc]
            new.flow[arc] = capacity if reduced < 0 else 0 if reduced > 0 else min(old, capacity)
            tail, head = self.ends[arc]
            excess[tail] -= new.flow[arc] - old
            excess[head] += new.flow[arc] - old
        for node in range(len(excess)):
            while excess[node] > 0:
                if not new.drain(node, excess):
                    return None
        return new

    def sparing(self, arcs: Sequence[int]) -> "MinCostFlow":
        """Return the optimum that has the least flow on these arcs."""
        weight = 1 + sum(self.flow[arc] for arc in arcs)
        weighted = copy.copy(self)
        weighted.cost = [weight * cost for cost in self.cost]
        weighted.price = [weight * price for price in self.price]
        best = weighted.changed((arc, weighted.cost[arc] + 1, self.capacity[arc]) for arc in arcs)
        assert best is not None  # only costs changed
        best.cost, best.price = self.cost, self.price  # these prices prove every optimum
        return best

    def drain(self, start: int, excess: list[int]) -> bool:
        """Send goods to the nearest node that lacks some. Ties go to the path of fewest arcs."""
        require_time(self.deadline)
        settled: dict[int, tuple[int, int, int]] = {}
        queue = [(0, 0, start, -1, 0)]
        while queue:
            distance, hops, node, arc, direction = heapq.heappop(queue)
            if node in settled:
                continue
            settled[node] = distance, arc, direction
            if excess[node] < 0:
                break
            for arc, other, direction in self.touching[node]:
                if other not in settled and self.room(arc, direction):
                    further = distance + direction * self.reduced_cost(arc)
                    heapq.heappush(queue, (further, hops + 1, other, arc, direction))
        else:
            return False
        for other, (nearer, _, _) in settled.items():
            self.price[other] += nearer - distance
        end, path = node, []
        while node != start:
            _, arc, direction = settled[node]
            path.append((arc, direction))
            node = self.ends[arc][direction < 0]
        amount = min(excess[start], -excess[end], *(self.room(*step) for step in path))
        for arc, direction in path:
            self.flow[arc] += direction * amount
        excess[start] -= amount
        excess[end] += amount
        return True
