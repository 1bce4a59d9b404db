"""The cheapest orders that a given set of setups allows."""

import numpy as np

from libc.math cimport INFINITY


def route(
    const Py_ssize_t[::1] top_down,
    const Py_ssize_t[::1] parent,
    const unsigned char[:, ::1] setups,
    const double[:, ::1] holding_cost,
    double[:, ::1] flow,
):
    """Turn `flow` from the demands into the orders. `top_down` lists suppliers first.

    A unit in stock at i in period t costs price[i,t] = price[i,t-1] + holding_cost[i,t-1], or
    the supplier's price[t] if i may order in t and that is less. Demand that no setup can reach
    is ordered when it is needed, so the result is always feasible.
    """
    cdef Py_ssize_t facilities = flow.shape[0], periods = flow.shape[1], n, i, t
    cdef double[:, ::1] price = np.empty((facilities, periods))
    cdef unsigned char[:, ::1] orders_in = np.empty((facilities, periods), dtype=np.uint8)
    cdef double carried, fresh, quantity
    with nogil:
        for n in range(facilities):
            i = top_down[n]
            carried = INFINITY
            for t in range(periods):
                fresh = price[parent[i], t] if parent[i] >= 0 else 0
                orders_in[i, t] = setups[i, t] and fresh < carried
                price[i, t] = fresh if orders_in[i, t] else carried
                carried = price[i, t] + holding_cost[i, t]
        for n in range(facilities - 1, -1, -1):
            i = top_down[n]
            quantity = 0
            for t in range(periods - 1, -1, -1):
                quantity += flow[i, t]
                flow[i, t] = 0
                if orders_in[i, t] or price[i, t] == INFINITY:
                    flow[i, t], quantity = quantity, 0
                    if parent[i] >= 0:
                        flow[parent[i], t] += flow[i, t]
