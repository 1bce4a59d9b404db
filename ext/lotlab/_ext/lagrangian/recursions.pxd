from lotlab._ext.common.lanes cimport dispatched
from lotlab._ext.lagrangian.chains cimport Chain


cdef dispatched solve_chain(Chain* chain) noexcept nogil
cdef void trace_chain(
    Chain* chain, Py_ssize_t j, double* plant_used, double* warehouse_used, Py_ssize_t stride
) noexcept nogil
cdef dispatched find_detours(Chain* chain) noexcept nogil
