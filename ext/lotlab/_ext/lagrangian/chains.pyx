"""Poses a block of retailers' chain problems for the recursions in `recursions.pyx`.

A *spell* [s,u) is a run of a retailer's orders that all draw on one lot of its warehouse. Its cost
from period s on, F(s,u), depends neither on that lot nor on the multipliers: it is tabulated once.

Twin: `lotlab.twins.lagrangian.spell_cost`.
"""

import numpy as np

from lotlab._ext.common.lanes cimport LANES, Lanes, splat
from lotlab._ext.common.network cimport Network
from lotlab._ext.lagrangian.windows cimport FREE, find_windows

from lotlab._ext.common.network import aligned_zeros

cdef enum:
    SHORT_ROWS = 7  # the tables of a Chain that have one entry per period; `pose` lists them


cdef class Chains:
    """A spell of block b from period s lasts at most lengths[b,s] periods. No lot of the plant is
    `ages` periods old at the start of a spell that draws on it, nor `width` by its end.
    """

    def __init__(self, Network network, lengths, Py_ssize_t ages, Py_ssize_t width, int workers):
        self.network, self.width = network, width
        shape = network.rows, network.periods
        self.status = np.full(shape, FREE, dtype=np.uint8)
        self.latest, self.until, self.oldest = np.zeros((3, *shape), dtype=np.intp)
        self.held = np.zeros((*shape, ages))
        ends = np.cumsum(lengths, dtype=np.intp).reshape(lengths.shape)
        self.table_row = np.column_stack([ends - lengths, ends[:, network.periods - 1]])
        self.F = aligned_zeros(lengths.sum(), LANES)
        first = np.asarray(network.retailer_first_demand)
        self.last_first_demand = (first * (first < network.periods)).max(axis=1).astype(np.intp)
        self.scratch = aligned_zeros(
            workers, (2 * (width + 1) + SHORT_ROWS) * (network.periods + 1) * LANES
        )
        self.stages = np.zeros((workers, network.periods, sizeof(Stage)), dtype=np.uint8)
        self.tabulate_holding()
        self.tabulate_spells()

    def tabulate_holding(self):
        cdef Py_ssize_t row, t, age
        for row in range(self.network.rows):
            for t in range(1, self.network.periods):
                for age in range(1, min(t + 1, self.held.shape[2])):
                    self.held[row, t, age] = (
                        self.held[row, t - 1, age - 1] + self.network.upper_holding[row, t - 1]
                    )

    def tabulate_spells(self):
        """Fill in the spells' own costs: Wagner-Whitin from s, on stock that waits upstream."""
        cdef Py_ssize_t block, row, s, length, j
        cdef double[::1] price = np.empty(self.network.periods + 1)
        cdef Lanes* cost = <Lanes*>&self.scratch[0, 0]
        cdef Lanes* table
        with nogil:
            for block in range(self.network.blocks):
                row = self.network.row_of[block]
                for s in range(self.network.periods):
                    length = self.table_row[block, s + 1] - self.table_row[block, s]
                    price[s], cost[s] = 0, splat(0)
                    for j in range(s, s + length):
                        price[j + 1] = price[j] + self.network.upper_holding[row, j]
                    self.network.serve(block, s, s + length, &price[0], cost)
                    self.network.spend(length * length)
                    table = <Lanes*>&self.F[self.table_row[block, s], 0]
                    for j in range(length):
                        table[j] = cost[s + 1 + j]

    cdef void update_windows(self, Py_ssize_t row) noexcept nogil:
        """Call this after a status in the row has changed."""
        find_windows(
            self.status[row], self.network.upper_reach[row], self.latest[row], self.until[row],
            self.oldest[row],
        )

    cdef void pose(self, Py_ssize_t block, int worker, Chain* chain) noexcept nogil:
        """Fill in everything but the multipliers."""
        cdef Py_ssize_t periods = self.network.periods, row = self.network.row_of[block], s, k
        cdef Py_ssize_t length = periods + 1
        chain.periods, chain.width, chain.ages = periods, self.width, self.held.shape[2]
        chain.plant_latest = &self.latest[0, 0]
        chain.warehouse_latest = &self.latest[row, 0]
        chain.plant_held = &self.held[0, 0, 0]
        chain.warehouse_held = &self.held[row, 0, 0]
        chain.first_demand = <Lanes*>&self.network.retailer_first_demand[block, 0]
        chain.demand = <Lanes*>&self.network.demand[block, 0, 0]
        chain.lambda_ = <Lanes*>&self.scratch[worker, 0]
        chain.mu = chain.lambda_ + length
        chain.plant_through = chain.mu + length
        chain.warehouse_through = chain.plant_through + length
        chain.B = chain.warehouse_through + length
        chain.quantity = chain.B + length
        chain.G = chain.quantity + length
        chain.V = chain.G + length
        chain.to_go = chain.V + length * (self.width + 1)
        chain.stages = <Stage*>&self.stages[worker, 0, 0]

        cdef Stage* stage
        for s in range(periods):
            stage = &chain.stages[s]
            stage.count = 0
            k = self.oldest[row, s]
            if s > self.last_first_demand[block]:
                # A spell starts on a lot that is newer than the retailer's previous order.
                k = max(k, self.network.earliest[block, s] + 1)
            if chain.warehouse_latest[s] < k:
                continue
            while chain.warehouse_latest[k] != k:
                k += 1
            stage.first_k, stage.first_a = k, self.oldest[0, k]
            stage.count = self.network.reach[block, self.until[row, s] - 1] - s
            stage.F = <Lanes*>&self.F[self.table_row[block, s], 0]
