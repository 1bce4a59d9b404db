from lotlab._ext.common.lanes cimport Lanes, dispatched


cdef struct Tally:
    double users  # the weight of the retailers that use the setup
    double payers  # and of those that use it or have a multiplier for it


cdef dispatched count_users(
    Py_ssize_t blocks, Lanes* multiplier, Lanes* used, Lanes* weight, Tally* tally
) noexcept nogil
cdef dispatched raise_users(
    Py_ssize_t blocks, Lanes* multiplier, Lanes* moved, Lanes* used, Lanes* weight, double step,
    double momentum, double setup_cost,
) noexcept nogil
