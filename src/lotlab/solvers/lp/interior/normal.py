"""The normal equations of an LP in which each row involves one retailer's path alone."""

import numpy as np
import scipy.sparse as sp

from lotlab._ext.interior import arrow
from lotlab.model.arrays import Floats, Indices


class NormalEquations:
    """Solves ``G' diag(weights) G v = b`` from the retailers up to the plant.

    The unknowns come in this order: `own` for each retailer, `shared` for each warehouse, and
    `shared` for the plant. An unknown that is in no row is left at zero.
    """

    def __init__(self, warehouse_of: Indices, own: int, shared: int) -> None:
        n_retailers, n_warehouses = len(warehouse_of), int(warehouse_of.max()) + 1
        counts = (n_retailers, n_warehouses, 1)
        self.own = (own, shared, shared)
        self.above = (warehouse_of, np.zeros(n_warehouses, dtype=np.intp))
        self.first = np.cumsum([0, *np.multiply(counts, self.own)])
        widths = (own + 2 * shared, 2 * shared, shared)
        self.blocks = [np.zeros((n, w, w)) for n, w in zip(counts, widths, strict=True)]

        # A row goes to the block of its first unknown: for a shared one, any block that has it.
        some_retailer = np.zeros(n_warehouses, dtype=np.intp)
        some_retailer[warehouse_of] = np.arange(n_retailers)
        owners = np.concatenate([np.arange(n_retailers), some_retailer, [0]])
        self.block_of = np.repeat(owners, np.repeat(self.own, counts))
        slots = np.split(np.arange(widths[0], dtype=np.int32), [own, own + shared])
        self.slot_of = np.concatenate(list(map(np.tile, slots, counts)))

    def factor(self, matrix: sp.csr_array, weights: Floats) -> None:
        """The matrix has sorted indices and no empty row."""
        block = self.block_of[matrix.indices[matrix.indptr[:-1]]]
        rows = np.argsort(block, kind="stable")
        first_row = np.searchsorted(block[rows], np.arange(len(self.blocks[0]) + 1))
        starts, slots = matrix.indptr.astype(np.int32), self.slot_of[matrix.indices]
        arrow.gram(starts, slots, matrix.data, weights, rows, first_row, self.blocks[0])
        for level, (blocks, own) in enumerate(zip(self.blocks, self.own, strict=True)):
            arrow.eliminate(blocks, own)
            if level < 2:
                parents = self.blocks[level + 1]
                parents[:] = 0
                for complement, parent in zip(
                    blocks[:, own:, own:], self.above[level], strict=True
                ):
                    parents[parent] += complement

    def solve(self, side: Floats) -> Floats:
        sides = [np.zeros(blocks.shape[:2]) for blocks in self.blocks]
        for level, own in enumerate(self.own):
            sides[level][:, :own] += side[self.first[level] : self.first[level + 1]].reshape(
                -1, own
            )
            arrow.forward(self.blocks[level], own, sides[level])
            if level < 2:
                np.add.at(sides[level + 1], self.above[level], sides[level][:, own:])
        for level in (2, 1, 0):
            if level < 2:
                sides[level][:, self.own[level] :] = sides[level + 1][self.above[level]]
            arrow.backward(self.blocks[level], self.own[level], sides[level])
        solved = [part[:, :own] for part, own in zip(sides, self.own, strict=True)]
        return np.concatenate(solved, axis=None)
