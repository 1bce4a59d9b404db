"""The Lagrangian subproblem: a retailer's cheapest chain, at the prices lambda and mu for setups.

The plant makes a lot in a, the warehouse takes it in k >= a, and a spell [s,u) with s >= k draws on
it. With h0 and h1 for holding a unit at the plant and at the warehouse:

    G(a,s,u) = F(s,u) + min over k of mu[k] + (h0(a,k) + h1(k,s)) D[s,u)
    V(a,u)   = min over s of G(a,s,u) + min(V(a,s), B(s) + lambda[a])
    B(u)     = min over a of V(a,u)

As a falls, the minimum over k is a running one, so this takes O(T^3) at worst. Unless a holding
cost is negative, nothing cancels: a value is exact to rounding, however widely the data range.

Twins: `lotlab.twins.lagrangian.cheapest_chain`, and `penalty` for the backward pass.
"""

from libc.math cimport INFINITY

from lotlab._ext.common.lanes cimport Lanes, dispatched, if_less, lane, lesser, splat
from lotlab._ext.lagrangian.chains cimport Chain, Stage

# The trace sums in another order than the recursion, so it matches values to this precision.
cdef double SAME = 1 + 1e-14


cdef inline Py_ssize_t before(const Py_ssize_t* latest, Py_ssize_t t) noexcept nogil:
    return latest[t - 1] if t > 0 else -1


cdef struct Sweep:  # how far back the running minimum over k has come
    Py_ssize_t taken  # G[] prices goods that leave the plant in this period
    Py_ssize_t next


cdef inline Sweep start_sweep(Chain* c, Py_ssize_t s) noexcept nogil:
    cdef Lanes total = splat(0)
    cdef Py_ssize_t j
    for j in range(c.stages[s].count):
        total = total + c.demand[s + j]
        c.quantity[j], c.G[j] = total, splat(INFINITY)
    cdef Sweep sweep
    sweep.taken = sweep.next = c.warehouse_latest[s]
    return sweep


cdef inline double sweep_to(Chain* c, Py_ssize_t s, Py_ssize_t a, Sweep* sweep) noexcept nogil:
    """Take in every k >= a. Then G(a,s,s+1+j) is G[j] + quantity[j] times the result."""
    cdef Stage stage = c.stages[s]
    cdef Py_ssize_t k = sweep.next, j
    cdef double at_plant, at_warehouse
    cdef Lanes multiplier
    while k >= a and k >= stage.first_k:
        at_plant = c.plant_held[sweep.taken * c.ages + sweep.taken - k]
        at_warehouse = c.warehouse_held[s * c.ages + s - k]
        multiplier = c.mu[k]
        for j in range(stage.count):
            c.G[j] = lesser(
                multiplier + stage.F[j] + c.quantity[j] * at_warehouse,
                c.G[j] + c.quantity[j] * at_plant,
            )
        sweep.taken, k = k, before(c.warehouse_latest, k)
    sweep.next = k
    return c.plant_held[sweep.taken * c.ages + sweep.taken - a]


cdef dispatched solve_chain(Chain* chain) noexcept nogil:
    """Fill `B` and `V`. B[T] is the cost of the cheapest chain."""
    cdef Chain c = chain[0]
    cdef Lanes never = splat(INFINITY), least, start
    cdef Lanes* V
    cdef Py_ssize_t s, a, j, count
    cdef double at_plant
    cdef Sweep sweep
    for s in range(c.periods + 1):
        if s < c.periods and c.plant_latest[s] == s:
            for j in range(s, min(s + c.width, c.periods) + 1):
                c.V[s * c.width + j] = never
        if s < c.periods and c.stages[s].count == 0:
            continue
        least, a = never, before(c.plant_latest, s)
        while a >= 0 and s - a <= c.width:
            least = lesser(c.V[a * c.width + s], least)
            a = before(c.plant_latest, a)
        c.B[s] = if_less(c.first_demand[0], splat(s), least, splat(0))
        if s == c.periods:
            break

        count, sweep = c.stages[s].count, start_sweep(&c, s)
        a = c.plant_latest[sweep.next]
        while a >= c.stages[s].first_a:
            at_plant = sweep_to(&c, s, a, &sweep)
            V = &c.V[a * c.width + s]
            start = lesser(c.B[s] + c.lambda_[a], V[0])
            for j in range(count):
                V[1 + j] = lesser(start + c.G[j] + c.quantity[j] * at_plant, V[1 + j])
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
        goal = lane(c.V[a * c.width + u], j)
        goal = max(goal * SAME, goal / SAME)
        quantity, least, best_s, best_k = 0, INFINITY, a, a
        s = u - 1
        while s >= a and least > goal:
            quantity += lane(c.demand[s], j)
            stage = &c.stages[s]
            if u - s <= stage.count and a >= stage.first_a:
                start = lane(stage.F[u - s - 1], j) + min(
                    lane(c.V[a * c.width + s], j),
                    lane(c.B[s], j) + lane(c.lambda_[a], j),
                )
                k = c.warehouse_latest[s]
                while k >= a and k >= stage.first_k:
                    cost = start + lane(c.mu[k], j) + quantity * (
                        c.plant_held[k * c.ages + k - a] + c.warehouse_held[s * c.ages + s - k]
                    )
                    if cost < least:
                        least, best_s, best_k = cost, s, k
                    k = before(c.warehouse_latest, k)
            s -= 1
        warehouse_used[best_k * stride], u = 1, best_s
        if lane(c.B[u], j) + lane(c.lambda_[a], j) < lane(c.V[a * c.width + u], j):
            a = -1


cdef inline Py_ssize_t cheapest_lot(Chain* c, Py_ssize_t u, Py_ssize_t j) noexcept nogil:
    cdef Py_ssize_t a = before(c.plant_latest, u)
    while lane(c.V[a * c.width + u], j) > lane(c.B[u], j):
        a = before(c.plant_latest, a)
    return a


cdef dispatched find_detours(Chain* chain) noexcept nogil:
    """After solve_chain, find the cheapest chain through each setup.

    to_go[a,s] is the least cost of the periods from s on, with the plant's lot a paid for.
    """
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
                least = lesser(to_go[1 + j] + c.G[j] + c.quantity[j] * at_plant, least)
            to_go[0] = least
            afresh = lesser(least + c.lambda_[a], afresh)
            start = lesser(c.B[s] + c.lambda_[a], c.V[a * c.width + s])
            c.plant_through[a] = lesser(start + least, c.plant_through[a])
            a = before(c.plant_latest, a)
        a = c.plant_latest[s]
        while a >= 0 and s - a <= c.width:
            c.to_go[a * c.width + s] = lesser(afresh, c.to_go[a * c.width + s])
            a = before(c.plant_latest, a)
        through_warehouse(&c, s)


cdef dispatched through_warehouse(Chain* c, Py_ssize_t s) noexcept nogil:
    """Here G[j] is the least cost of all but the spell, with its goods still at the plant."""
    cdef Stage stage = c.stages[s]
    cdef Lanes start, least
    cdef Lanes* to_go
    cdef Py_ssize_t made = stage.first_a, t, j
    cdef double held
    for j in range(stage.count):
        c.G[j] = splat(INFINITY)
    for t in range(stage.first_a, c.warehouse_latest[s] + 1):
        held = c.plant_held[t * c.ages + t - made]
        if c.plant_latest[t] == t:
            start = lesser(c.B[s] + c.lambda_[t], c.V[t * c.width + s])
            to_go = &c.to_go[t * c.width + s]
            for j in range(stage.count):
                c.G[j] = lesser(start + to_go[1 + j], c.G[j] + c.quantity[j] * held)
            made, held = t, 0
        if t >= stage.first_k and c.warehouse_latest[t] == t:
            held += c.warehouse_held[s * c.ages + s - t]
            least = splat(INFINITY)
            for j in range(stage.count):
                least = lesser(c.G[j] + stage.F[j] + c.quantity[j] * held, least)
            c.warehouse_through[t] = lesser(least + c.mu[t], c.warehouse_through[t])
