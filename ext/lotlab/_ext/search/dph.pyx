"""DPH: Wagner-Whitin from the retailers up, on randomly raised setup costs.

The lanes of a vector are iterations. Each iteration has its own random stream, so its plan
depends neither on the lanes nor on the threads.
"""

import numpy as np

from cython.parallel cimport prange
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from lotlab._ext.common.lanes cimport (
    LANES, Lanes, dispatched, if_less, lane, lesser, set_lane, splat,
)
from lotlab._ext.common.splitmix cimport new_stream, uniform

cdef enum:
    DEPTHS = 3
    SCRATCH_ROWS = DEPTHS + 4


cdef class Heuristic:
    """`visits` lists every facility after all that it supplies; the plant's `depth` is 0.

    Where holding costs can be negative, first_rival[i,s] is the first period whose goods are
    cheaper in s than fresh ones, or else s. Otherwise it is None.
    """

    cdef const Py_ssize_t[::1] visits, depth
    cdef const double[:, ::1] setup_cost, holding_cost, demand
    cdef const Py_ssize_t[:, ::1] first_rival
    cdef double alpha
    cdef uint64_t seed

    def __init__(self, visits, depth, setup_cost, holding_cost, demand, first_rival, alpha, seed):
        self.visits, self.depth, self.first_rival = visits, depth, first_rival
        self.setup_cost, self.holding_cost, self.demand = setup_cost, holding_cost, demand
        self.alpha, self.seed = alpha, seed

    def costs(self, Py_ssize_t first, Py_ssize_t count, int threads):
        """Return the true cost of the plans of `count` iterations, from `first` on."""
        cdef Py_ssize_t batches = (count + LANES - 1) // LANES, batch, worker
        cdef double[:, ::1] costs = np.empty((batches, LANES))
        cdef double[:, ::1] scratch = self.new_scratch(threads)
        for worker in prange(threads, nogil=True, num_threads=threads, schedule="static"):
            for batch in range(batches * worker // threads, batches * (worker + 1) // threads):
                self.iterate(
                    first + batch * LANES, <Lanes*>&scratch[worker, 0], <Lanes*>&costs[batch, 0],
                    NULL,
                )
        return np.asarray(costs).ravel()[:count]

    def orders(self, Py_ssize_t iteration):
        """Return the plan of one iteration."""
        cdef double[:, ::1] orders = np.empty_like(self.demand)
        cdef double[:, ::1] scratch = self.new_scratch(1)
        cdef Lanes cost
        with nogil:
            self.iterate(iteration, <Lanes*>&scratch[0, 0], &cost, &orders[0, 0])
        return np.asarray(orders)

    cdef object new_scratch(self, int threads):
        return np.zeros((threads, SCRATCH_ROWS * (self.demand.shape[1] + 1) * LANES))

    cdef void iterate(
        self, Py_ssize_t first, Lanes* scratch, Lanes* cost, double* first_orders
    ) noexcept nogil:
        cdef Py_ssize_t periods = self.demand.shape[1], row = periods + 1, visit, i, t, j
        cdef Lanes* raised = scratch + DEPTHS * row
        cdef Lanes* orders = raised + row
        cdef Lanes* wanted
        cdef const Py_ssize_t* rivals = NULL
        cdef double alpha
        cdef uint64_t[LANES] streams
        for j in range(LANES):
            streams[j] = new_stream(self.seed, first + j)
        cost[0] = splat(0)
        for visit in range(self.visits.shape[0]):
            i = self.visits[visit]
            wanted = scratch + self.depth[i] * row  # so far, the orders of i's children
            alpha = self.alpha if self.depth[i] > 0 else 0
            for t in range(periods):
                wanted[t] = wanted[t] + self.demand[i, t]
                for j in range(LANES):
                    set_lane(
                        raised[t], j, self.setup_cost[i, t] * (1 + alpha * uniform(&streams[j]))
                    )
            if self.first_rival is not None:
                rivals = &self.first_rival[i, 0]
            choose_lots(periods, wanted, raised, &self.holding_cost[i, 0], rivals, orders + row)
            place_orders(
                periods, wanted, orders + row, &self.setup_cost[i, 0], &self.holding_cost[i, 0],
                orders, cost,
            )
            for t in range(periods):
                wanted[t] = splat(0)
                if self.depth[i] > 0:
                    wanted[t - row] = wanted[t - row] + orders[t]
                if first_orders != NULL:
                    first_orders[i * periods + t] = lane(orders[t], 0)


cdef dispatched choose_lots(
    Py_ssize_t periods, Lanes* demand, Lanes* setup_cost, const double* holding_cost,
    const Py_ssize_t* first_rival, Lanes* last_order,
) noexcept nogil:
    """best[u] = min over s < u of best[s] + setup_cost[s] + the holding cost of D[s,u).

    last_order[u] is the s chosen. As u grows, it never falls below its first rival (the planning
    horizon theorem).
    """
    cdef Lanes* best = last_order + periods + 1
    cdef Lanes zero = splat(0), so_far = zero, quantity, holding, cost, least, chosen
    cdef Py_ssize_t horizon = 0, u, s, j, k
    best[0] = zero
    for u in range(1, periods + 1):
        least, chosen, quantity, holding = splat(INFINITY), zero, zero, zero
        for s in range(u - 1, horizon - 1, -1):
            holding = holding + quantity * holding_cost[s]
            quantity = quantity + demand[s]
            cost = best[s] + setup_cost[s] + holding
            chosen = if_less(cost, least, splat(s), chosen)
            least = lesser(cost, least)
        so_far = so_far + demand[u - 1]
        best[u] = if_less(zero, so_far, least, zero)
        last_order[u] = if_less(zero, so_far, chosen, zero)
        s = u
        for j in range(LANES):
            k = <Py_ssize_t>lane(last_order[u], j)
            s = min(s, k if first_rival == NULL else first_rival[k])
        horizon = max(horizon, s)


cdef dispatched place_orders(
    Py_ssize_t periods, Lanes* demand, Lanes* last_order, const double* setup_cost,
    const double* holding_cost, Lanes* orders, Lanes* total,
) noexcept nogil:
    """Follow last_order back from the end, and add the true costs to the total."""
    cdef Lanes zero = splat(0), stock = zero, cost = zero, start = last_order[periods], now
    cdef Py_ssize_t t
    last_order[0] = zero
    for t in range(periods - 1, -1, -1):
        now = splat(t)
        cost = cost + stock * holding_cost[t]
        stock = stock + demand[t]
        orders[t] = if_less(start, now, zero, stock)
        cost = cost + if_less(zero, orders[t], splat(setup_cost[t]), zero)
        stock = if_less(start, now, stock, zero)
        start = if_less(start, now, start, last_order[t])
    total[0] = total[0] + cost
