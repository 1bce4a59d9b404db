from lotlab._ext.common.network cimport Network


cdef class Setups:
    cdef Network network
    cdef unsigned char[:, ::1] open
    cdef double[::1] row_cost
    cdef unsigned char[::1] polished
    cdef double[::1] plant_price, price
    cdef double[:, ::1] scratch
    cdef unsigned char[::1] pattern

    cdef bint offer(self, Py_ssize_t row, const unsigned char* pattern) except -1 nogil
    cdef int polish(self, Py_ssize_t row, const unsigned char* allowed) except -1 nogil
    cdef double fill_prices(
        self, Py_ssize_t row, unsigned char* pattern, double* price
    ) noexcept nogil
