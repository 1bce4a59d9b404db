# See lanes.h. Cython takes Lanes for a double, which gives it + and *.

cdef extern from "lanes.h" nogil:
    enum: LANES
    ctypedef double Lanes
    ctypedef void dispatched

    Lanes splat(double value)
    Lanes lesser(Lanes a, Lanes b)
    Lanes if_less(Lanes a, Lanes b, Lanes yes, Lanes no)
    double lane(Lanes lanes, Py_ssize_t i)
    void set_lane(Lanes lanes, Py_ssize_t i, double value)
