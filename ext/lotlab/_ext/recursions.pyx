"""A retailer's cheapest chain, when it pays only its shares of the upper setups.

The plant makes a lot in a, the warehouse takes it in k >= a, and a spell [s,u) with s >= k draws on
it. With h0 and h1 for holding a unit at the plant and at the warehouse:

    spell(a,s,u) = min over k of share[k] + (h0(a,k) + h1(k,s)) D[s,u) + own_cost(s,u)
    reached[a,u] = min over s of min(reached[a,s], best[s] + share[a]) + spell(a,s,u)
    best[u]      = min over a of reached[a,u]

As a falls, the minimum over k is a running one, so this takes O(T^3) at worst. Only non-negative
numbers are ever added: a value is exact to rounding, however widely the data range.
"""

from libc.math cimport INFINITY

from lotlab._ext.chains cimport Chain, Stage
from lotlab._ext.lanes cimport Lanes, dispatched, if_less, lane, lesser, splat

# The trace sums in another order than the recursion, so it matches values to this precision.
cdef double SAME = 1 + 1e-14


cdef void solve_chain(Chain* chain) noexcept nogil:
    """Fill `best` and `reached`. best[T] is the cost of the cheapest chain."""
    forward(chain)


cdef void find_detours(Chain* chain) noexcept nogil:
    """After solve_chain, find the cheapest chain through each setup."""
    backward(chain)


cdef inline Py_ssize_t before(const Py_ssize_t* latest, Py_ssize_t t) noexcept nogil:
    return latest[t - 1] if t > 0 else -1


cdef struct Sweep:  # how far back the running minimum over k has come
    Py_ssize_t taken  # spell[] prices goods that leave the plant in this period
    Py_ssize_t next


cdef inline Sweep start_sweep(Chain* c, Py_ssize_t s) noexcept nogil:
    cdef Lanes total = splat(0)
    cdef Py_ssize_t j
    for j in range(c.stages[s].count):
        total = total + c.demand[s + j]
        c.quantity[j], c.spell[j] = total, splat(INFINITY)
    cdef Sweep sweep
    sweep.taken = sweep.next = c.warehouse_latest[s]
    return sweep


cdef inline double sweep_to(Chain* c, Py_ssize_t s, Py_ssize_t a, Sweep* sweep) noexcept nogil:
    """Take in every k >= a. Then spell(a,s,s+1+j) is spell[j] + quantity[j] times the result."""
    cdef Stage stage = c.stages[s]
    cdef Py_ssize_t k = sweep.next, j
    cdef double at_plant, at_warehouse
    cdef Lanes share
    while k >= a and k >= stage.first_k:
        at_plant = c.plant_held[sweep.taken * c.ages + sweep.taken - k]
        at_warehouse = c.warehouse_held[s * c.ages + s - k]
        share = c.warehouse_share[k]
        for j in range(stage.count):
            c.spell[j] = lesser(
                share + stage.own_cost[j] + c.quantity[j] * at_warehouse,
                c.spell[j] + c.quantity[j] * at_plant,
            )
        sweep.taken, k = k, before(c.warehouse_latest, k)
    sweep.next = k
    return c.plant_held[sweep.taken * c.ages + sweep.taken - a]


cdef dispatched forward(Chain* chain) noexcept nogil:
    cdef Chain c = chain[0]
    cdef Lanes never = splat(INFINITY), least, start
    cdef Lanes* reached
    cdef Py_ssize_t s, a, j, count
    cdef double at_plant
    cdef Sweep sweep
    for s in range(c.periods + 1):
        if s < c.periods and c.plant_latest[s] == s:
            for j in range(s, min(s + c.width, c.periods) + 1):
                c.reached[s * c.width + j] = never
        if s < c.periods and c.stages[s].count == 0:
            continue
        least, a = never, before(c.plant_latest, s)
        while a >= 0 and s - a <= c.width:
            least = lesser(c.reached[a * c.width + s], least)
            a = before(c.plant_latest, a)
        c.best[s] = if_less(c.first_demand[0], splat(s), least, splat(0))
        if s == c.periods:
            break

        count, sweep = c.stages[s].count, start_sweep(&c, s)
        a = c.plant_latest[sweep.next]
        while a >= c.stages[s].first_a:
            at_plant = sweep_to(&c, s, a, &sweep)
            reached = &c.reached[a * c.width + s]
            start = lesser(c.best[s] + c.plant_share[a], reached[0])
            for j in range(count):
                reached[1 + j] = lesser(
                    start + c.spell[j] + c.quantity[j] * at_plant, reached[1 + j]
                )
            a = before(c.plant_latest, a)


cdef void trace_chain(
    Chain* c, Py_ssize_t j, double* plant_used, double* warehouse_used, Py_ssize_t stride
) noexcept nogil:
    """Follow lane j's cheapest chain back, and set used[t * stride] to 1 for each of its setups."""
    cdef Py_ssize_t u = c.periods, a = -1, s, k, best_s, best_k
    cdef double quantity, start, cost, least, goal
    cdef Stage* stage
    while u > lane(c.first_demand[0], j):
        if a < 0:
            a = cheapest_lot(c, u, j)
            plant_used[a * stride] = 1
        goal = lane(c.reached[a * c.width + u], j) * SAME
        quantity, least, best_s, best_k = 0, INFINITY, a, a
        s = u - 1
        while s >= a and least > goal:
            quantity += lane(c.demand[s], j)
            stage = &c.stages[s]
            if u - s <= stage.count and a >= stage.first_a:
                start = lane(stage.own_cost[u - s - 1], j) + min(
                    lane(c.reached[a * c.width + s], j),
                    lane(c.best[s], j) + lane(c.plant_share[a], j),
                )
                k = c.warehouse_latest[s]
                while k >= a and k >= stage.first_k:
                    cost = start + lane(c.warehouse_share[k], j) + quantity * (
                        c.plant_held[k * c.ages + k - a] + c.warehouse_held[s * c.ages + s - k]
                    )
                    if cost < least:
                        least, best_s, best_k = cost, s, k
                    k = before(c.warehouse_latest, k)
            s -= 1
        warehouse_used[best_k * stride], u = 1, best_s
        if lane(c.best[u], j) + lane(c.plant_share[a], j) < lane(c.reached[a * c.width + u], j):
            a = -1


cdef inline Py_ssize_t cheapest_lot(Chain* c, Py_ssize_t u, Py_ssize_t j) noexcept nogil:
    cdef Py_ssize_t a = before(c.plant_latest, u)
    while lane(c.reached[a * c.width + u], j) > lane(c.best[u], j):
        a = before(c.plant_latest, a)
    return a


cdef dispatched backward(Chain* chain) noexcept nogil:
    """to_go[a,s] is the least cost of the periods from s on, with the plant's lot a paid for."""
    cdef Chain c = chain[0]
    cdef Lanes never = splat(INFINITY), least, afresh, start
    cdef Lanes* to_go
    cdef Py_ssize_t s, a, j, count
    cdef double at_plant
    cdef Sweep sweep
    for s in range(c.periods, -1, -1):
        c.plant_through[s] = c.warehouse_through[s] = never
    for s in range(c.periods, -1, -1):
        a = c.plant_latest[min(s, c.periods - 1)]
        while a >= 0 and s - a <= c.width:
            c.to_go[a * c.width + s] = never if s < c.periods else splat(0)
            a = before(c.plant_latest, a)
        if s == c.periods or c.stages[s].count == 0:
            continue

        count, sweep, afresh = c.stages[s].count, start_sweep(&c, s), never
        a = c.plant_latest[sweep.next]
        while a >= c.stages[s].first_a:
            at_plant = sweep_to(&c, s, a, &sweep)
            to_go, least = &c.to_go[a * c.width + s], never
            for j in range(count):
                least = lesser(to_go[1 + j] + c.spell[j] + c.quantity[j] * at_plant, least)
            to_go[0] = least
            afresh = lesser(least + c.plant_share[a], afresh)
            start = lesser(c.best[s] + c.plant_share[a], c.reached[a * c.width + s])
            c.plant_through[a] = lesser(start + least, c.plant_through[a])
            a = before(c.plant_latest, a)
        a = c.plant_latest[s]
        while a >= 0 and s - a <= c.width:
            c.to_go[a * c.width + s] = lesser(afresh, c.to_go[a * c.width + s])
            a = before(c.plant_latest, a)
        through_warehouse(&c, s)


cdef dispatched through_warehouse(Chain* c, Py_ssize_t s) noexcept nogil:
    """Here spell[j] is the least cost of all but the spell, with its goods still at the plant."""
    cdef Stage stage = c.stages[s]
    cdef Lanes start, least
    cdef Lanes* to_go
    cdef Py_ssize_t made = stage.first_a, t, j
    cdef double held
    for j in range(stage.count):
        c.spell[j] = splat(INFINITY)
    for t in range(stage.first_a, c.warehouse_latest[s] + 1):
        held = c.plant_held[t * c.ages + t - made]
        if c.plant_latest[t] == t:
            start = lesser(c.best[s] + c.plant_share[t], c.reached[t * c.width + s])
            to_go = &c.to_go[t * c.width + s]
            for j in range(stage.count):
                c.spell[j] = lesser(start + to_go[1 + j], c.spell[j] + c.quantity[j] * held)
            made, held = t, 0
        if t >= stage.first_k and c.warehouse_latest[t] == t:
            held += c.warehouse_held[s * c.ages + s - t]
            least = splat(INFINITY)
            for j in range(stage.count):
                least = lesser(c.spell[j] + stage.own_cost[j] + c.quantity[j] * held, least)
            c.warehouse_through[t] = lesser(least + c.warehouse_share[t], c.warehouse_through[t])
