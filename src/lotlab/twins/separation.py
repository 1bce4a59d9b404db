"""Separation by inspection. As in the inequalities, periods count from 1 here.

STD is one tree of facilities. 3LF is one path for each retailer, with that retailer's x and d.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations

from lotlab.twins.routing import Table

Piece = tuple[int, int, int]  # a facility, and the first and last period of its run


def members(parent: Sequence[int], family: str, top: int, l: int) -> Iterator[list[Piece]]:
    """Yield the pieces of each of a family's inequalities that has this top facility and l."""

    def below(i: int) -> list[int]:
        return [j for j in range(len(parent)) if parent[j] == i]

    children = below(top)
    leaves = [j for child in children for j in below(child) or [child]]
    if family == "single-level":
        yield [(top, 1, l)]
    if family == "two-level" and children:
        for lower in [children] if leaves == children else [children, leaves]:
            for a in range(1, l):
                yield [(top, 1, a), *((j, a + 1, l) for j in lower)]
    if family == "three-level" and leaves != children:
        for a, c in combinations(range(1, l), 2):
            middle = [(j, a + 1, c if below(j) else l) for j in children]
            yield [(top, 1, a), *middle, *((r, c + 1, l) for j in children for r in below(j))]


def violations(
    parent: Sequence[int], family: str, x: Table, y: Table, d: Table
) -> Iterator[tuple[list[Piece], float]]:
    """Yield each member's pieces, and its violation under the best S. d is the echelon demand."""

    def least_term(j: int, k: int, l: int) -> float:
        D = sum(d[j][k - 1 : l])
        return min(x[j][k - 1], D * y[j][k - 1])  # k is in S if the second is less

    for top in range(len(parent)):
        for l in range(1, len(d[top]) + 1):
            for pieces in members(parent, family, top, l):
                lhs = sum(least_term(j, k, l) for j, a, c in pieces for k in range(a, c + 1))
                yield pieces, sum(d[top][:l]) - lhs
