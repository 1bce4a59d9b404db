"""The linear equations of a Newton step."""

from collections.abc import Callable

import numpy as np
import scipy.sparse as sp

from lotlab._ext.interior import frontal
from lotlab.model import TooLargeError
from lotlab.model.arrays import Floats, Indices
from lotlab.solvers.lp.interior.program import Rows, Tree, padded

MOST_ENTRIES = 200_000_000  # of the factor, with the zeros that are never stored
MOST_WIDTH = 3000  # one block cannot be interrupted


class NormalEquations:
    """Finds the changes dv of the values and dz of the duals z with

        A' (z + dz) = cost,    dz = weights (targets - A dv).

    Most rows are substituted, which gives A' diag(weights) A. A row that joins blocks would fill
    that matrix, so its dz stays an unknown, in the block above those that it joins.
    """

    def __init__(self, tree: Tree, poll: Callable[[], object]) -> None:
        self.tree, self.poll = tree, poll
        self._packed = np.empty(0)

    def factor(self, rows: Rows, weights: Floats) -> None:
        tree, n_blocks = self.tree, len(self.tree.own)
        order = np.argsort(rows.block.astype(np.min_scalar_type(n_blocks)), kind="stable")
        n_rows = np.bincount(rows.block, minlength=n_blocks)
        n_joins = n_rows * (tree.own == 0)
        joining = np.repeat(tree.own == 0, n_rows)
        joins = order[joining]
        # Groups go by period, which keeps the skyline low.
        self._joins = joins[np.lexsort((rows.group[joins], rows.block[joins]))]
        self._lay_out(n_joins)
        self._rows, self._weights = rows, weights
        frontal.factor(
            self._blocks,
            rows.matrix,
            weights,
            order[~joining].astype(np.int32),
            np.append(0, np.cumsum(n_rows - n_joins)),
            self._border(),
            self._skylines,
            self._packed,
            self.poll,
        )

    def solve(self, targets: Floats, duals: Floats, cost: Floats) -> tuple[Floats, Floats, Floats]:
        """Return dv, ``A dv - targets`` and dz."""
        matrix, joins, n = self._rows.matrix, self._joins, self.tree.n_unknowns
        pulled = self._weights * targets
        pulled[joins] = 0
        pulled += duals
        side = np.zeros(self._size)
        side[:n], side[self._places] = pulled @ matrix - cost, -targets[joins]
        frontal.solve(self._blocks, self._skylines, self._packed, side)
        excess = matrix @ side[:n]
        excess -= targets
        to_duals = np.multiply(self._weights, excess, out=pulled)
        to_duals[joins] = side[self._places]
        return side[:n], excess, np.negative(to_duals, out=to_duals)

    def _lay_out(self, n_joins: Indices) -> None:
        """Number the joining rows' unknowns after the others, and make room for the factor."""
        tree, added = self.tree, padded(n_joins)
        first_added = tree.n_unknowns + np.cumsum(added) - added
        self._size = tree.n_unknowns + int(added.sum())
        self._places = np.arange(n_joins.sum()) + np.repeat(
            first_added - (np.cumsum(n_joins) - n_joins), n_joins
        )
        own, above = np.append(tree.own + added, 0), np.append(tree.parent, -1)
        over = own[tree.parent] + own[above[tree.parent]]
        below_joins = (tree.own > 0) & (tree.parent >= 0) & (tree.own[tree.parent] == 0)
        first = np.where(tree.own > 0, tree.first, first_added)
        self._blocks = np.column_stack([first, own[:-1], over, np.where(below_joins, -1, 1)])

        widths = own[:-1] + over
        entries = int(widths @ own[:-1])
        if entries > MOST_ENTRIES or widths.max() > MOST_WIDTH:
            raise TooLargeError("the interior-point method's matrix is too large")
        if len(self._packed) < entries:
            self._packed = np.empty(entries * (2 if n_joins.any() else 1))
        self._skylines = np.empty(widths.sum() // frontal.PANEL, dtype=np.int32)

    def _border(self) -> sp.csr_array:
        """The joining rows, by column, and then their diagonal."""
        n, size = self.tree.n_unknowns, self._size
        if not len(self._joins):
            return sp.csr_array((size, size))
        across, diagonal = self._rows.matrix[self._joins].tocsc(), np.zeros(size - n)
        diagonal[self._places - n] = 1 / self._weights[self._joins]
        places = np.append(self._places[across.indices], np.arange(n, size))
        starts = np.append(across.indptr, across.nnz + 1 + np.arange(size - n))
        arrays = np.append(across.data, diagonal), places.astype(np.int32), starts.astype(np.int32)
        return sp.csr_array(arrays, shape=(size, size))
