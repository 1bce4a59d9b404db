"""DPH: Wagner-Whitin from the retailers up, on randomly raised setup costs.

The lanes of a vector are iterations. Each iteration has its own random stream, so its plan
depends neither on the lanes nor on the threads.

Twin: `lotlab.twins.dph.dph_iteration`.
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


cdef struct Problem:  # the tables are indexed by facility * periods + period
    Py_ssize_t facilities
    Py_ssize_t periods
    const Py_ssize_t* visits
    const Py_ssize_t* depth
    const double* setup_cost
    const double* holding_cost
    const double* demand
    const Py_ssize_t* first_rival
    double alpha
    uint64_t seed


def iterate(
    const Py_ssize_t[::1] visits,
    const Py_ssize_t[::1] depth,
    const double[:, ::1] setup_cost,
    const double[:, ::1] holding_cost,
    const double[:, ::1] demand,
    const Py_ssize_t[:, ::1] first_rival,
    double alpha,
    uint64_t seed,
    Py_ssize_t first,
    int threads,
    double[::1] costs,
    double[:, ::1] orders=None,
):
    """Fill in the true `costs` of the iterations from `first` on, and the `orders` of that one.

    `visits` lists every facility after all that it supplies; the plant's `depth` is 0.
    Where holding costs can be negative, first_rival[i,s] is the first period whose goods are
    cheaper in s than fresh ones, or else s. Otherwise it is None.
    """
    cdef Problem problem = Problem(
        demand.shape[0], demand.shape[1], &visits[0], &depth[0], &setup_cost[0, 0],
        &holding_cost[0, 0], &demand[0, 0], NULL, alpha, seed,
    )
    if first_rival is not None:
        problem.first_rival = &first_rival[0, 0]
    cdef double* first_orders = NULL if orders is None else &orders[0, 0]
    cdef Py_ssize_t batches = (costs.shape[0] + LANES - 1) // LANES, batch, worker
    cdef double[::1] padded = np.empty(batches * LANES)
    cdef double[:, ::1] scratch = np.zeros((threads, SCRATCH_ROWS * (problem.periods + 1) * LANES))
    for worker in prange(threads, nogil=True, num_threads=threads, schedule="static"):
        for batch in range(batches * worker // threads, batches * (worker + 1) // threads):
            bottom_up(
                &problem, first + batch * LANES, <Lanes*>&scratch[worker, 0],
                <Lanes*>&padded[batch * LANES], first_orders if batch == 0 else NULL,
            )
    costs[:] = padded[:costs.shape[0]]


cdef void bottom_up(
    const Problem* p, Py_ssize_t first, Lanes* scratch, Lanes* cost, double* first_orders
) noexcept nogil:
    cdef Py_ssize_t periods = p.periods, row = periods + 1, visit, i, at, t, j
    cdef Lanes* raised = scratch + DEPTHS * row
    cdef Lanes* orders = raised + row
    cdef Lanes* wanted
    cdef const Py_ssize_t* rivals = NULL
    cdef double alpha
    cdef uint64_t[LANES] streams
    for j in range(LANES):
        streams[j] = new_stream(p.seed, first + j)
    cost[0] = splat(0)
    for visit in range(p.facilities):
        i = p.visits[visit]
        at = i * periods
        wanted = scratch + p.depth[i] * row  # so far, the orders of i's children
        alpha = p.alpha if p.depth[i] > 0 else 0
        for t in range(periods):
            wanted[t] = wanted[t] + p.demand[at + t]
            for j in range(LANES):
                set_lane(raised[t], j, p.setup_cost[at + t] * (1 + alpha * uniform(&streams[j])))
        if p.first_rival != NULL:
            rivals = p.first_rival + at
        choose_lots(periods, wanted, raised, p.holding_cost + at, rivals, orders + row)
        place_orders(
            periods, wanted, orders + row, p.setup_cost + at, p.holding_cost + at, orders, cost
        )
        for t in range(periods):
            wanted[t] = splat(0)
            if p.depth[i] > 0:
                wanted[t - row] = wanted[t - row] + orders[t]
            if first_orders != NULL:
                first_orders[at + t] = lane(orders[t], 0)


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
