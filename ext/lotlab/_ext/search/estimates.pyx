"""A quick estimate of what the plant's setups cost downstream, and a descent on it.

Suppose that every retailer orders whenever its warehouse does. What a warehouse's lot [k,u) costs
below is then known in advance, and the warehouse is a single-item problem. That overcharges each of
the warehouse's orders a little, which a rebate makes up for. Here the lanes are warehouses.

Twin: `lotlab.twins.pricing.estimate`.
"""

import numpy as np

from libc.math cimport INFINITY
from libc.string cimport memcpy

from lotlab._ext.common.lanes cimport LANES, Lanes, across, dispatched, if_less, lesser, splat
from lotlab._ext.common.network cimport Network
from lotlab._ext.search.pricing cimport Setups

from lotlab._ext.common.network import aligned_zeros

cdef enum:
    LONGEST_SLIDE = 8  # neighbouring orders that move together, short of all to the end


cdef class Estimates:
    cdef Network network
    cdef Py_ssize_t groups, longest
    cdef double[:, :, :, ::1] fixed, quantity  # of the lot that ends before u: [group, u, length-1]
    cdef Py_ssize_t[::1] lengths
    cdef double[:, ::1] first_demand, best, rebate
    cdef double[::1] price
    cdef unsigned char[::1] trial

    def __init__(self, Network network, Py_ssize_t longest):
        """No warehouse's lot will last more than `longest` periods."""
        self.network, self.longest = network, longest
        self.groups = (network.rows - 1 + LANES - 1) // LANES
        self.fixed = aligned_zeros(self.groups, network.periods + 1, longest, LANES)
        self.quantity = aligned_zeros(self.groups, network.periods + 1, longest, LANES)
        self.lengths = np.zeros(self.groups, dtype=np.intp)
        self.first_demand = np.full((self.groups, LANES), float(network.periods))
        self.rebate = np.zeros((self.groups, LANES))
        self.best = aligned_zeros(network.periods + 1, LANES)
        self.price = np.zeros(network.periods + 1)
        self.trial = np.zeros(network.periods, dtype=np.uint8)
        np.asarray(self.fixed).fill(INFINITY)
        cdef Py_ssize_t row
        with nogil:
            for row in range(1, network.rows):
                self.tabulate(row, (row - 1) // LANES, (row - 1) % LANES)

    cdef int tabulate(self, Py_ssize_t row, Py_ssize_t group, Py_ssize_t j) except -1 nogil:
        cdef Py_ssize_t k, u, end, block
        cdef Lanes* cost = <Lanes*>&self.best[0, 0]
        cdef double total
        self.first_demand[group, j] = self.network.first_demand[row]
        for k in range(self.network.periods):
            end = min(self.network.upper_reach[row, k], k + self.longest)
            self.lengths[group] = max(self.lengths[group], end - k)
            self.price[k], cost[k] = 0, splat(0)
            for u in range(k + 1, end + 1):
                self.price[u] = self.price[u - 1] + self.network.upper_holding[row, u - 1]
                self.fixed[group, u, u - k - 1, j] = self.network.upper_setup[row, k]
            for block in range(self.network.first_block[row], self.network.first_block[row + 1]):
                self.network.serve(block, k, end, &self.price[0], cost)
                self.network.spend((end - k) * (end - k))
                total = 0
                for u in range(k + 1, end + 1):
                    total += across(<Lanes*>&self.network.demand[block, u - 1, 0])
                    self.fixed[group, u, u - k - 1, j] += across(&cost[u])
                    self.quantity[group, u, u - k - 1, j] += total
        return 0

    def calibrate(self, Setups plan):
        """Give each warehouse a rebate per order that makes the estimate exact for this plan."""
        cdef Py_ssize_t row, group, j, k, u, orders
        cdef double excess
        self.fill_prices(&plan.open[0, 0])
        for row in range(1, self.network.rows):
            group, j, u = (row - 1) // LANES, (row - 1) % LANES, self.network.periods
            excess, orders = self.network.rebate[row] - plan.row_cost[row], 0
            for k in range(u - 1, -1, -1):
                if plan.open[row, k]:
                    excess += self.lot_cost(group, j, k, u) if u - k <= self.longest else INFINITY
                    u, orders = k, orders + 1
            if excess < INFINITY:
                self.rebate[group, j] = excess / orders

    cdef inline double lot_cost(
        self, Py_ssize_t group, Py_ssize_t j, Py_ssize_t k, Py_ssize_t u
    ) noexcept nogil:
        cdef Py_ssize_t at = u - k - 1
        return self.fixed[group, u, at, j] + self.quantity[group, u, at, j] * self.price[k]

    def patterns(self, const unsigned char[::1] plant):
        """Return the setups of all rows that attain the estimate."""
        cdef unsigned char[:, ::1] patterns = np.zeros(
            (self.network.rows, self.network.periods), dtype=np.uint8
        )
        cdef Py_ssize_t row, group, j, u, k, chosen
        cdef double least, cost
        patterns[0, :] = plant
        with nogil:
            self.fill_prices(&plant[0])
            for row in range(1, self.network.rows):
                group, j, u = (row - 1) // LANES, (row - 1) % LANES, self.network.periods
                if j == 0:
                    self.solve_group(group)
                while u > self.network.first_demand[row]:
                    least, chosen = INFINITY, u - 1
                    for k in range(u - 1, max(u - self.lengths[group], 0) - 1, -1):
                        cost = self.best[k, j] + self.lot_cost(group, j, k, u)
                        if cost < least:
                            least, chosen = cost, k
                    patterns[row, chosen], u = True, chosen
        return np.asarray(patterns).view(bool)

    def descend(
        self, unsigned char[::1] plant, const unsigned char[::1] allowed, Py_ssize_t start,
        Py_ssize_t end,
    ):
        """Flip and slide the plant's setups of [start,end), in place, while the estimate falls."""
        cdef Py_ssize_t t = start, unchanged = 0
        cdef double least, before
        with nogil:
            least = self.estimate(&plant[0])
            while unchanged < end - start:
                before = least
                self.network.spend(4.0 * self.groups * self.network.periods * self.longest)
                if self.network.upper_setup[0, t] > 0 and (allowed[t] or plant[t]):
                    memcpy(&self.trial[0], &plant[0], self.network.periods)
                    self.trial[t] = not plant[t]
                    self.keep_if_better(&plant[0], &least)
                    self.slide(&plant[0], &allowed[0], t, -1, &least)
                    self.slide(&plant[0], &allowed[0], t, 1, &least)
                unchanged = 0 if least < before else unchanged + 1
                t = t + 1 if t + 1 < end else start

    cdef void slide(
        self, unsigned char* plant, const unsigned char* allowed, Py_ssize_t first,
        Py_ssize_t side, double* least,
    ) noexcept nogil:
        """Move the order in `first` to one side, then it and the next, and so on."""
        cdef Py_ssize_t periods = self.network.periods, moved = 0, t, target
        if not plant[first]:
            return
        memcpy(&self.trial[0], plant, periods)
        for t in range(first, periods):
            if plant[t]:
                target = t + side
                while 0 <= target < periods and not allowed[target]:
                    target += side
                if not 0 <= target < periods:
                    break
                self.trial[t], self.trial[target] = False, True
                moved += 1
                if moved <= LONGEST_SLIDE and self.keep_if_better(plant, least):
                    return
        if moved > LONGEST_SLIDE:
            self.keep_if_better(plant, least)

    cdef bint keep_if_better(self, unsigned char* plant, double* least) noexcept nogil:
        cdef double cost = self.estimate(&self.trial[0])
        if not cost < least[0]:
            return False
        least[0] = cost
        memcpy(plant, &self.trial[0], self.network.periods)
        return True

    cdef double estimate(self, const unsigned char* plant) noexcept nogil:
        cdef double total = self.fill_prices(plant)
        cdef Py_ssize_t group
        for group in range(self.groups):
            self.solve_group(group)
            total += across(<Lanes*>&self.best[self.network.periods, 0])
        return total

    cdef double fill_prices(self, const unsigned char* plant) noexcept nogil:
        """Return the plant's setup cost."""
        cdef double carried = INFINITY, paid = 0
        cdef Py_ssize_t t
        for t in range(self.network.periods):
            if plant[t] or self.network.upper_setup[0, t] == 0:
                carried = min(carried, 0)
                paid += self.network.upper_setup[0, t]
            self.price[t] = carried
            carried += self.network.upper_holding[0, t]
        return paid

    cdef void solve_group(self, Py_ssize_t group) noexcept nogil:
        shortest_paths(
            self.network.periods, self.lengths[group], self.longest, &self.price[0],
            <Lanes*>&self.first_demand[group, 0], <Lanes*>&self.rebate[group, 0],
            <Lanes*>&self.fixed[group, 0, 0, 0], <Lanes*>&self.quantity[group, 0, 0, 0],
            <Lanes*>&self.best[0, 0],
        )


cdef dispatched shortest_paths(
    Py_ssize_t periods, Py_ssize_t lengths, Py_ssize_t stride, const double* price,
    Lanes* first_demand, Lanes* rebate, Lanes* fixed, Lanes* quantity, Lanes* best,
) noexcept nogil:
    """best[u] = min over k of best[k] + fixed(k,u) + price[k] quantity(k,u) - rebate."""
    cdef Py_ssize_t u, k, at
    cdef Lanes least
    best[0] = splat(0)
    for u in range(1, periods + 1):
        least = splat(INFINITY)
        for k in range(max(u - lengths, 0), u):
            at = u * stride + u - k - 1
            least = lesser(fixed[at] + quantity[at] * price[k] + best[k], least)
        best[u] = if_less(first_demand[0], splat(u), least - rebate[0], splat(0))
