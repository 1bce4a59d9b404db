# See lanes.h. Cython takes Lanes for a double, which gives it + and *.

cdef extern from "lanes.h" nogil:
    enum: LANES
    ctypedef double Lanes
    ctypedef void dispatched
    bint has_avx2

    Lanes splat(double value)
    Lanes lesser(Lanes a, Lanes b)
    Lanes if_less(Lanes a, Lanes b, Lanes yes, Lanes no)
    double lane(Lanes lanes, Py_ssize_t i)
    void set_lane(Lanes lanes, Py_ssize_t i, double value)


cdef inline double across(Lanes* lanes) noexcept nogil:
    cdef double total = 0
    cdef Py_ssize_t j
    for j in range(LANES):
        total += lane(lanes[0], j)
    return total
