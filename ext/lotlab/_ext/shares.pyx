"""One setup's shares, retailer by retailer. `used` is 1 for those whose chain has that setup.

A dispatched function cannot be declared in a .pxd file, so each has a plain one in front.
"""

from lotlab._ext.lanes cimport Lanes, across, dispatched, if_less, splat


cdef void count_votes(
    Py_ssize_t blocks, Lanes* share, Lanes* used, Lanes* weight, Tally* tally
) noexcept nogil:
    count(blocks, share, used, weight, tally)


cdef void raise_users(
    Py_ssize_t blocks, Lanes* share, Lanes* moved, Lanes* used, Lanes* weight, double step,
    double momentum, double setup_cost,
) noexcept nogil:
    project(blocks, share, moved, used, weight, step, momentum, setup_cost)


cdef dispatched count(
    Py_ssize_t blocks, Lanes* share, Lanes* used, Lanes* weight, Tally* tally
) noexcept nogil:
    cdef Lanes zero = splat(0), users = zero, payers = zero
    cdef Py_ssize_t b
    for b in range(blocks):
        users = users + used[b] * weight[b]
        payers = payers + if_less(zero, share[b] + used[b], weight[b], zero)
    tally.users, tally.payers = across(&users), across(&payers)


cdef dispatched project(
    Py_ssize_t blocks, Lanes* share, Lanes* moved, Lanes* used, Lanes* weight, double step,
    double momentum, double setup_cost,
) noexcept nogil:
    """Raise each user's share by step times its weight, add momentum, and project back.

    The projection takes `cut` times its weight from everyone, but nothing below zero. Each pass
    drops those who have reached zero and works out the cut again (Michelot's algorithm).
    """
    cdef Lanes zero = splat(0), total, weights, lowered, before
    cdef Py_ssize_t b
    cdef double cut = 0, next_cut, scale
    for b in range(blocks):
        before = share[b]
        share[b] = share[b] + used[b] * weight[b] * step + moved[b] * momentum
        moved[b] = before
    while True:
        total = weights = zero
        for b in range(blocks):
            lowered = weight[b] * cut
            total = total + if_less(lowered, share[b], share[b], zero)
            weights = weights + if_less(lowered, share[b], weight[b], zero)
        if across(&weights) == 0:
            break
        next_cut = (across(&total) - setup_cost) / across(&weights)
        if not next_cut > cut:
            break
        cut = next_cut
    total = zero
    for b in range(blocks):
        lowered = share[b] - weight[b] * cut
        share[b] = if_less(zero, lowered, lowered, zero)
        total = total + share[b]
    # The bound is valid only if the shares do not exceed the cost, so undo any rounding.
    scale = setup_cost / across(&total) if across(&total) > 0 else 0
    for b in range(blocks):
        share[b] = share[b] * scale
        moved[b] = share[b] - moved[b]
