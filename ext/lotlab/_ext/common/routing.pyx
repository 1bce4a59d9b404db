"""The cheapest orders that a given set of setups allows. `top_down` lists suppliers first.

Twins: `lotlab.twins.routing.unit_prices` and `route`.
"""

import numpy as np

from libc.math cimport INFINITY


def cheapest_prices(
    const Py_ssize_t[::1] top_down,
    const Py_ssize_t[::1] parent,
    const unsigned char[:, ::1] setups,
    const double[:, ::1] holding_cost,
    const double[:, ::1] unit_cost,
):
    """Return what a unit in stock costs at each facility and period, and where it is ordered.

    price[i,t] = price[i,t-1] + holding_cost[i,t-1], or the supplier's price[t] + unit_cost[i,t]
    if i may order in t and that is less.
    """
    cdef Py_ssize_t facilities = setups.shape[0], periods = setups.shape[1], n, i, t
    prices, orders = np.empty((facilities, periods)), np.empty((facilities, periods), np.uint8)
    cdef double[:, ::1] price = prices
    cdef unsigned char[:, ::1] orders_in = orders
    cdef double carried, fresh
    with nogil:
        for n in range(facilities):
            i = top_down[n]
            carried = INFINITY
            for t in range(periods):
                fresh = unit_cost[i, t] + (price[parent[i], t] if parent[i] >= 0 else 0)
                orders_in[i, t] = setups[i, t] and fresh < carried
                price[i, t] = fresh if orders_in[i, t] else carried
                carried = price[i, t] + holding_cost[i, t]
    return prices, orders


def route(
    const Py_ssize_t[::1] top_down,
    const Py_ssize_t[::1] parent,
    const double[:, ::1] price,
    const unsigned char[:, ::1] orders_in,
    double[:, ::1] flow,
):
    """Turn `flow` from the demands into the orders, along the paths of `cheapest_prices`.

    Demand that no setup can reach is ordered when it is needed, so the result is always feasible.
    """
    cdef Py_ssize_t n, i, t
    cdef double quantity
    with nogil:
        for n in range(flow.shape[0] - 1, -1, -1):
            i = top_down[n]
            quantity = 0
            for t in range(flow.shape[1] - 1, -1, -1):
                quantity += flow[i, t]
                flow[i, t] = 0
                if orders_in[i, t] or price[i, t] == INFINITY:
                    flow[i, t], quantity = quantity, 0
                    if parent[i] >= 0:
                        flow[parent[i], t] += flow[i, t]
