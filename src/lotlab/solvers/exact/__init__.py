"""The exact method: a Lagrangian bound, reduction, and branch and bound. It needs no LP solver."""

from lotlab.solvers.exact.search import solve_exact

__all__ = ["solve_exact"]
