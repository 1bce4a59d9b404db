"""One setup's multipliers, retailer by retailer. `used` is 1 for those whose chain has that setup.

Twin: `lotlab.twins.lagrangian.project`.
"""

from lotlab._ext.common.lanes cimport Lanes, across, dispatched, if_less, splat


cdef dispatched count_users(
    Py_ssize_t blocks, Lanes* multiplier, Lanes* used, Lanes* weight, Tally* tally
) noexcept nogil:
    cdef Lanes zero = splat(0), users = zero, payers = zero
    cdef Py_ssize_t b
    for b in range(blocks):
        users = users + used[b] * weight[b]
        payers = payers + if_less(zero, multiplier[b] + used[b], weight[b], zero)
    tally.users, tally.payers = across(&users), across(&payers)


cdef dispatched raise_users(
    Py_ssize_t blocks, Lanes* multiplier, Lanes* moved, Lanes* used, Lanes* weight, double step,
    double momentum, double setup_cost,
) noexcept nogil:
    """Raise each user's multiplier by step times its weight, add momentum, and project back.

    The projection takes `cut` times its weight from everyone, but nothing below zero. Each pass
    drops those who have reached zero and works out the cut again (Michelot's algorithm).
    """
    cdef Lanes zero = splat(0), total, weights, lowered, before
    cdef Py_ssize_t b
    cdef double cut = 0, next_cut, scale
    for b in range(blocks):
        before = multiplier[b]
        multiplier[b] = multiplier[b] + used[b] * weight[b] * step + moved[b] * momentum
        moved[b] = before
    while True:
        total = weights = zero
        for b in range(blocks):
            lowered = weight[b] * cut
            total = total + if_less(lowered, multiplier[b], multiplier[b], zero)
            weights = weights + if_less(lowered, multiplier[b], weight[b], zero)
        if across(&weights) == 0:
            break
        next_cut = (across(&total) - setup_cost) / across(&weights)
        if not next_cut > cut:
            break
        cut = next_cut
    total = zero
    for b in range(blocks):
        lowered = multiplier[b] - weight[b] * cut
        multiplier[b] = if_less(zero, lowered, lowered, zero)
        total = total + multiplier[b]
    # The bound is valid only if the multipliers do not exceed the cost, so undo any rounding.
    scale = setup_cost / across(&total) if across(&total) > 0 else 0
    for b in range(blocks):
        multiplier[b] = multiplier[b] * scale
        moved[b] = multiplier[b] - moved[b]
