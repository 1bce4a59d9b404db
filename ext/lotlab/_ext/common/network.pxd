from lotlab._ext.common.lanes cimport Lanes


cdef enum:
    WORK_PER_POLL = 10_000_000  # in vector operations: some hundredths of a second


cdef class Network:
    cdef readonly Py_ssize_t periods, rows, blocks
    cdef const Py_ssize_t[::1] first_block, row_of, first_demand
    cdef const double[:, ::1] upper_setup, upper_holding, weight, retailer_first_demand
    cdef const double[::1] rebate  # added to each row, so that no cost is negative
    cdef const double[:, :, ::1] demand, setup, holding
    cdef const Py_ssize_t[:, ::1] upper_reach, reach
    cdef Py_ssize_t[:, ::1] earliest
    cdef double[::1] block_work
    cdef object poll
    cdef double work_since_poll

    cdef int spend(self, double work) except -1 nogil
    cdef void serve(
        self, Py_ssize_t block, Py_ssize_t start, Py_ssize_t end, const double* price, Lanes* cost
    ) noexcept nogil
