from lotlab._ext.lanes cimport Lanes


cdef struct Tally:
    double users  # the weight of the retailers that use the setup
    double payers  # and of those that use it or have a share in it


cdef void count_votes(
    Py_ssize_t blocks, Lanes* share, Lanes* used, Lanes* weight, Tally* tally
) noexcept nogil
cdef void raise_users(
    Py_ssize_t blocks, Lanes* share, Lanes* moved, Lanes* used, Lanes* weight, double step,
    double momentum, double setup_cost,
) noexcept nogil
