"""Single-item lot sizing. Both kernels fill `orders` and return the least cost.

Neither subtracts one running total from another, so a huge demand or holding cost in one period
does not drown the small ones around it.

Twin of both: `lotlab.twins.single_item.wagner_whitin`.
"""

import numpy as np

from libc.math cimport INFINITY


cdef struct Run:  # a run of periods that is served from stock
    double demand
    double rate  # the cost of holding one unit through all of it
    double holding  # the cost of holding its own demand, from its first period


cdef inline Run join(Run first, Run second) noexcept nogil:
    first.holding += second.holding + first.rate * second.demand
    first.demand += second.demand
    first.rate += second.rate
    return first


def recursion(
    const double[::1] demand,
    const double[::1] setup_cost,
    const double[::1] holding_cost,
    const double[::1] unit_cost,
    double[::1] orders,
):
    """The O(T^2) recursion of Wagner and Whitin.

    best[u], the least cost of the periods before u, is the minimum over s < u of

        best[s] + setup_cost[s] + unit_cost[s] D[s,u) + the holding cost of D[s,u)

    where a run without demand pays no setup.
    """
    cdef Py_ssize_t periods = demand.shape[0], s, u
    cdef double[::1] best = np.zeros(periods + 1)
    cdef Py_ssize_t[::1] last_order = np.zeros(periods + 1, dtype=np.intp)
    cdef double quantity, holding, cost
    with nogil:
        for u in range(1, periods + 1):
            best[u] = INFINITY
            quantity = holding = 0
            for s in range(u - 1, -1, -1):
                holding += holding_cost[s] * quantity
                quantity += demand[s]
                cost = best[s] + unit_cost[s] * quantity + holding
                if quantity > 0:
                    cost += setup_cost[s]
                if cost < best[u]:
                    best[u], last_order[u] = cost, s
        u = periods
        while u > 0:
            place_order(demand, last_order[u], u, orders)
            u = last_order[u]
    return best[periods]


cdef struct Corner:  # a candidate for the period of the next order
    Py_ssize_t period
    double cost  # of all periods from this one on
    double price  # stock that costs less than this here should last until the corner below
    Run to_below
    Py_ssize_t shortcut  # a corner further down, for searching in O(log T) steps
    Run to_shortcut


def envelope(
    const double[::1] demand,
    const double[::1] setup_cost,
    const double[::1] holding_cost,
    const double[::1] unit_cost,
    double[::1] orders,
):
    """The O(T log T) algorithm of Wagelmans, van Hoesel and Kolen.

    Go backwards. If a unit costs p in period t, and the next order is in u, then the periods
    from t on cost p D[t,u) + holding + cost[u]: a line in p. The lines that are lowest for some
    p form a stack. Each period searches the stack at its own unit cost, then pushes its line.
    """
    cdef Py_ssize_t periods = demand.shape[0], t, at, top = 0
    cdef unsigned char[:, ::1] memory = np.empty((periods + 1, sizeof(Corner)), dtype=np.uint8)
    cdef Corner* stack = <Corner*>&memory[0, 0]
    cdef Py_ssize_t[::1] next_order = np.empty(periods, dtype=np.intp)
    cdef Run first, run
    cdef double cost = 0
    with nogil:
        stack[0].period, stack[0].cost, stack[0].price, stack[0].shortcut = periods, 0, -INFINITY, 0
        stack[0].to_shortcut.demand = stack[0].to_shortcut.rate = stack[0].to_shortcut.holding = 0
        for t in range(periods - 1, -1, -1):
            first.demand, first.rate, first.holding = demand[t], holding_cost[t], 0
            run = first
            at = search(stack, top, unit_cost[t], &run)
            cost = setup_cost[t] + unit_cost[t] * run.demand + run.holding + stack[at].cost
            next_order[t] = stack[at].period
            if demand[t] == 0 and stack[top].cost <= cost:
                cost, next_order[t] = stack[top].cost, t + 1
            top = push(stack, top, t, cost, first)
        t = 0
        while t < periods:
            place_order(demand, t, next_order[t], orders)
            t = next_order[t]
    return cost


cdef inline Py_ssize_t search(Corner* stack, Py_ssize_t at, double price, Run* run) noexcept nogil:
    """Extend the run for as long as stock at this price beats a new order."""
    while price + run.rate < stack[at].price:
        if price + run.rate + stack[at].to_shortcut.rate < stack[stack[at].shortcut].price:
            run[0] = join(run[0], stack[at].to_shortcut)
            at = stack[at].shortcut
        else:
            run[0] = join(run[0], stack[at].to_below)
            at -= 1
    return at


cdef inline Py_ssize_t push(
    Corner* stack, Py_ssize_t top, Py_ssize_t period, double cost, Run run
) noexcept nogil:
    """Pop the lines that the new one hides, push it, and return the new top."""
    cdef double price
    while True:
        price = (cost - stack[top].cost - run.holding) / run.demand if run.demand > 0 else -INFINITY
        if top == 0 or price + run.rate > stack[top].price:
            break
        run = join(run, stack[top].to_below)
        top -= 1
    cdef Corner* corner = &stack[top + 1]
    corner.period, corner.cost, corner.price, corner.to_below = period, cost, price, run
    # Myers's skew-binary shortcuts: two of equal length merge into one.
    cdef Py_ssize_t middle = stack[top].shortcut
    if top - middle == middle - stack[middle].shortcut:
        corner.shortcut = stack[middle].shortcut
        corner.to_shortcut = join(join(run, stack[top].to_shortcut), stack[middle].to_shortcut)
    else:
        corner.shortcut, corner.to_shortcut = top, run
    return top + 1


cdef inline void place_order(
    const double[::1] demand, Py_ssize_t start, Py_ssize_t end, double[::1] orders
) noexcept nogil:
    cdef Py_ssize_t t
    for t in range(start, end):
        orders[start] += demand[t]
