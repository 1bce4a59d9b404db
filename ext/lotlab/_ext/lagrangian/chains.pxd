from lotlab._ext.common.lanes cimport Lanes
from lotlab._ext.common.network cimport Network


cdef struct Stage:  # the spells that can start in one period
    Py_ssize_t count  # they last 1..count periods; 0 if none can start
    Py_ssize_t first_k  # the oldest lot of the warehouse that they can draw on
    Py_ssize_t first_a  # and of the plant
    Lanes* F  # for each length


cdef struct Chain:  # one block's problem, and the tables to solve it in
    Py_ssize_t periods
    Py_ssize_t width  # entry [a,s] of a table is at a * width + s
    Py_ssize_t ages  # entry [t,age] of plant_held and warehouse_held is at t * ages + age
    Py_ssize_t* plant_latest
    Py_ssize_t* warehouse_latest
    double* plant_held
    double* warehouse_held
    Stage* stages
    Lanes* first_demand
    Lanes* demand
    Lanes* lambda_
    Lanes* mu
    Lanes* B
    Lanes* V
    Lanes* to_go
    Lanes* quantity
    Lanes* G
    Lanes* plant_through
    Lanes* warehouse_through


cdef class Chains:
    cdef Network network
    cdef Py_ssize_t width
    cdef unsigned char[:, ::1] status
    cdef Py_ssize_t[:, ::1] latest, until, oldest  # each row's windows
    cdef double[:, :, ::1] held  # [row,t,age]: the cost of holding a unit from t - age to t
    cdef Py_ssize_t[:, ::1] table_row
    cdef Py_ssize_t[::1] last_first_demand
    cdef double[:, ::1] F, scratch
    cdef unsigned char[:, :, ::1] stages

    cdef void update_windows(self, Py_ssize_t row) noexcept nogil
    cdef void pose(self, Py_ssize_t block, int worker, Chain* chain) noexcept nogil
