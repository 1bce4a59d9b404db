"""DPH, the heuristic of Cunha and Melo, and the random numbers that it draws."""

from collections.abc import Iterator, Sequence

from lotlab.twins.routing import Table
from lotlab.twins.single_item import wagner_whitin


def dph_iteration(
    parent: Sequence[int], sc: Table, hc: Table, d: Table, alpha: float, draws: Iterator[float]
) -> list[list[float]]:
    """Return the orders of one iteration: each facility serves what its customers have ordered."""
    T = len(d[0])
    x: list[list[float]] = [[] for _ in parent]

    def plan(i: int) -> list[float]:
        below = [plan(j) for j in range(len(parent)) if parent[j] == i]
        wanted = [sum(column) for column in zip(d[i], *below, strict=True)]
        raised = [sc[i][t] * (1 + alpha * next(draws) * (parent[i] >= 0)) for t in range(T)]
        x[i] = wagner_whitin(wanted, raised, hc[i], [0] * T)[1]
        return x[i]

    plan(parent.index(-1))
    return x


def splitmix(seed: int, iteration: int) -> Iterator[float]:
    """One iteration's draws from [0, 1), by Steele, Lea and Flood's SplitMix64."""

    def scramble(bits: int) -> int:
        bits %= 2**64
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64
        return bits ^ bits >> 31

    state = scramble(scramble(seed + 1) + iteration)
    while True:
        state += 0x9E3779B97F4A7C15
        yield (scramble(state) >> 11) / 2**53
