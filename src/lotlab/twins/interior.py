"""The interior-point method's inner loops: its factorisation, and MC by inspection."""

from math import sqrt

from lotlab.twins.routing import Table
from lotlab.twins.single_item import Row


def cholesky_solve(A: Table, b: Row) -> list[float]:
    """Solve A v = b for a positive definite A, by finding the triangle L with L L' = A."""
    n = len(b)
    L = [[0.0] * n for _ in range(n)]
    for j in range(n):
        for i in range(j, n):
            rest = A[i][j] - sum(L[i][k] * L[j][k] for k in range(j))
            L[i][j] = sqrt(rest) if i == j else rest / L[j][j]
    v = list(b)
    for i in range(n):
        v[i] = (v[i] - sum(L[i][k] * v[k] for k in range(i))) / L[i][i]
    for i in reversed(range(n)):
        v[i] = (v[i] - sum(L[k][i] * v[k] for k in range(i + 1, n))) / L[i][i]
    return v


def least_holding(y: Table, e: Table, t: int, penalty: float) -> float:
    """What a unit that is due in t costs in MC, under the setups y of its path's levels.

    U[b][k] is the share that has entered level b before period k, and e is the echelon holding
    cost. The share that would have to enter before period 0 pays the penalty.
    """
    levels = range(len(y))
    U = [[0.0] * (t + 1) + [1.0] for _ in range(len(y) + 1)]
    for k in reversed(range(t + 1)):
        for b in reversed(levels):
            U[b][k] = max(0, U[b][k + 1] - y[b][k], U[b + 1][k])
    held = sum(e[b][k - 1] * U[b][k] for b in levels for k in range(1, t + 1))
    return held + penalty * U[0][0]
