from lotlab._ext.common.network cimport Network

cpdef enum Status:
    CLOSED = 0
    OPEN = 1
    FREE = 2


cdef class Windows:
    cdef Network network
    cdef unsigned char[:, ::1] status
    cdef Py_ssize_t[:, ::1] latest, oldest, until
    cdef double[:, :, ::1] held

    cdef void update(self, Py_ssize_t row) noexcept nogil
