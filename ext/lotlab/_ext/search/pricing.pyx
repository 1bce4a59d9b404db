"""A plan, told by the setups of the plant and the warehouses. The retailers follow optimally.

Twin: `lotlab.twins.pricing.cost_of_upper_setups`.
"""

import numpy as np

from libc.math cimport INFINITY
from libc.string cimport memcmp, memcpy

from lotlab._ext.common.lanes cimport LANES, Lanes, lane
from lotlab._ext.common.network cimport Network

from lotlab._ext.common.network import aligned_zeros

# A smaller relative saving may be a rounding error, and could make a search go round in circles.
cdef double LEAST_SAVING = 1e-13


cdef class Setups:
    """Once the plant's setups are set, each warehouse keeps the best pattern that it is offered.

    row_cost[0] is the plant's setup cost. A warehouse's row has all else that its goods cost.
    """

    def __init__(self, Network network):
        self.network = network
        self.open = np.zeros((network.rows, network.periods), dtype=np.uint8)
        self.row_cost = np.full(network.rows, INFINITY)
        self.polished = np.zeros(network.rows, dtype=np.uint8)
        self.plant_price, self.price = np.zeros((2, network.periods))
        self.scratch = aligned_zeros(network.periods + 1, LANES)
        self.pattern = np.zeros(network.periods, dtype=np.uint8)

    @property
    def cost(self):
        cdef double total = 0
        cdef Py_ssize_t row
        for row in range(self.network.rows):
            total += self.row_cost[row]
        return total

    @property
    def row_costs(self):
        return np.asarray(self.row_cost)

    @property
    def patterns(self):
        return np.asarray(self.open).view(bool)

    def prices(self):
        """Return what a unit in stock costs, for each row and period."""
        cdef double[:, ::1] prices = np.empty((self.network.rows, self.network.periods))
        cdef Py_ssize_t row
        for row in range(self.network.rows):
            self.fill_prices(row, &self.open[row, 0], &prices[row, 0])
        return np.asarray(prices)

    def has_plant(self, const unsigned char[::1] pattern):
        """Whether the plant pays for just these setups."""
        cdef Py_ssize_t t
        for t in range(self.network.periods):
            if self.open[0, t] != pattern[t] and self.network.upper_setup[0, t] > 0:
                return False
        return self.row_cost[0] < INFINITY

    def copy_from(self, Setups other):
        self.open[:, :] = other.open
        self.polished[:] = other.polished
        self.row_cost[:] = other.row_cost
        self.plant_price[:] = other.plant_price

    def move_plant(self, const unsigned char[::1] pattern):
        """Change the plant's setups, and forget what the warehouses cost."""
        self.open[0, :] = pattern
        self.row_cost[:] = INFINITY
        self.row_cost[0] = self.fill_prices(0, &self.open[0, 0], &self.plant_price[0])

    def offer_rows(self, const unsigned char[:, ::1] patterns, Py_ssize_t first, Py_ssize_t end):
        cdef Py_ssize_t row
        with nogil:
            for row in range(first, end):
                self.offer(row, &patterns[row, 0])

    def polish_rows(self, const unsigned char[:, ::1] allowed, Py_ssize_t first, Py_ssize_t end):
        cdef Py_ssize_t row
        with nogil:
            for row in range(first, end):
                self.polish(row, &allowed[row, 0])

    cdef double fill_prices(
        self, Py_ssize_t row, unsigned char* pattern, double* price
    ) noexcept nogil:
        """Return the row's setup cost, after mending the pattern.

        It gains the free setups, and one for its first demand. It loses those that bring nothing
        cheaper than the stock at hand.
        """
        cdef double carried = INFINITY, fresh, setup, paid = 0
        cdef Py_ssize_t t
        for t in range(self.network.periods):
            fresh = self.plant_price[t] if row > 0 else 0
            setup = self.network.upper_setup[row, t]
            if setup == 0 or (carried == INFINITY and t >= self.network.first_demand[row]):
                pattern[t] = True
            if pattern[t] and fresh < carried:
                carried = fresh
                paid += setup
            else:
                pattern[t] = False
            price[t] = carried
            carried += self.network.upper_holding[row, t]
        return paid

    cdef bint offer(self, Py_ssize_t row, const unsigned char* pattern) except -1 nogil:
        """Price the warehouse under this pattern, and keep it if it is cheaper."""
        cdef Py_ssize_t periods = self.network.periods, block, j
        cdef Lanes* cost = <Lanes*>&self.scratch[0, 0]
        if pattern != &self.pattern[0]:
            memcpy(&self.pattern[0], pattern, periods)
        cdef double total = self.fill_prices(row, &self.pattern[0], &self.price[0])
        if self.row_cost[row] < INFINITY and not memcmp(
            &self.pattern[0], &self.open[row, 0], periods
        ):
            return False
        for block in range(self.network.first_block[row], self.network.first_block[row + 1]):
            self.network.serve(block, 0, periods, &self.price[0], cost)
            self.network.spend(self.network.block_work[block])
            for j in range(LANES):
                total += lane(cost[periods], j)
        total = max(total + self.network.rebate[row], 0)
        if not total < self.row_cost[row] * (1 - LEAST_SAVING):
            return False
        memcpy(&self.open[row, 0], &self.pattern[0], periods)
        self.row_cost[row], self.polished[row] = total, False
        return True

    cdef int polish(self, Py_ssize_t row, const unsigned char* allowed) except -1 nogil:
        """Drop, add or shift one of the warehouse's setups, for as long as that saves."""
        cdef Py_ssize_t periods = self.network.periods, t = 0, unchanged = 0, side, other
        cdef unsigned char* pattern = &self.pattern[0]
        while unchanged < periods and not self.polished[row]:
            unchanged += 1
            if self.network.upper_setup[row, t] > 0 and (allowed[t] or self.open[row, t]):
                memcpy(pattern, &self.open[row, 0], periods)
                pattern[t] = not pattern[t]
                if self.offer(row, pattern):
                    unchanged = 0
                for side in range(-1, 2, 2):
                    if not self.open[row, t]:
                        break
                    other = t + side
                    while 0 <= other < periods and not allowed[other]:
                        other += side
                    if 0 <= other < periods and not self.open[row, other]:
                        memcpy(pattern, &self.open[row, 0], periods)
                        pattern[t], pattern[other] = False, True
                        if self.offer(row, pattern):
                            unchanged = 0
            t = (t + 1) % periods
        self.polished[row] = True
        return 0
