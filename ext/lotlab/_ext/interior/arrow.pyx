"""Cholesky elimination of many small symmetric blocks, of which only the upper half is kept.

The first `own` unknowns of a block are its own, and the rest are shared with other blocks. Row j
of the factor is

    U[j, j:] = (A[j, j:] - sum over k < j of U[k, j] U[k, j:]) / U[j, j],

and the same sum over the own rows leaves the Schur complement in the shared rows.
"""

from libc.math cimport sqrt
from libc.stdint cimport int32_t
from libc.string cimport memset

import numpy as np

cdef double LOST = 1e-15  # a pivot that has shrunk by this much is rounding noise


def gram(
    const int32_t[::1] starts,
    const int32_t[::1] slots,
    const double[::1] values,
    const double[::1] weights,
    const Py_ssize_t[::1] rows,
    const Py_ssize_t[::1] first_row,
    double[:, :, ::1] blocks,
):
    """Set each block to G' diag(weights) G over its `rows` of a CSR matrix with sorted slots."""
    cdef Py_ssize_t n = blocks.shape[1], block, i, row, p, q
    cdef double factor
    cdef double* target
    with nogil:
        for block in range(blocks.shape[0]):
            for i in range(n):
                memset(&blocks[block, i, i], 0, (n - i) * sizeof(double))
            for i in range(first_row[block], first_row[block + 1]):
                row = rows[i]
                for p in range(starts[row], starts[row + 1]):
                    factor, target = weights[row] * values[p], &blocks[block, slots[p], 0]
                    for q in range(p, starts[row + 1]):
                        target[slots[q]] += factor * values[q]


def eliminate(double[:, :, ::1] blocks, Py_ssize_t own):
    """Factor in place. The diagonal keeps 1 / U[j, j], or 0 for an unknown that is left at 0."""
    cdef Py_ssize_t n = blocks.shape[1], block
    cdef Py_ssize_t[::1] work = np.empty(n, dtype=np.intp)
    with nogil:
        for block in range(blocks.shape[0]):
            eliminate_block(&blocks[block, 0, 0], n, own, &work[0])


cdef void eliminate_block(
    double* block, Py_ssize_t n, Py_ssize_t own, Py_ssize_t* above
) noexcept nogil:
    cdef Py_ssize_t i, j, k, count
    cdef double diagonal, f0, f1, f2, f3
    cdef double* row
    cdef const double* u0
    cdef const double* u1
    cdef const double* u2
    cdef const double* u3
    for j in range(n):
        row = block + j * n
        diagonal = row[j]
        count = 0
        for k in range(min(j, own)):
            above[count] = k * n
            count += block[k * n + j] != 0
        # Four rows at a time, so that this one is loaded and stored less often.
        for k in range(0, count - 3, 4):
            u0, u1 = block + above[k], block + above[k + 1]
            u2, u3 = block + above[k + 2], block + above[k + 3]
            f0, f1, f2, f3 = u0[j], u1[j], u2[j], u3[j]
            for i in range(j, n):
                row[i] -= (f0 * u0[i] + f1 * u1[i]) + (f2 * u2[i] + f3 * u3[i])
        for k in range(count - count % 4, count):
            u0 = block + above[k]
            f0 = u0[j]
            for i in range(j, n):
                row[i] -= f0 * u0[i]
        if j < own:
            f0 = 1 / sqrt(row[j]) if row[j] > LOST * diagonal else 0
            for i in range(j + 1, n):
                row[i] *= f0
            row[j] = f0


def forward(const double[:, :, ::1] blocks, Py_ssize_t own, double[:, ::1] sides):
    """Apply the elimination to each block's right-hand side."""
    cdef Py_ssize_t n = blocks.shape[1], block, i, j
    cdef const double* row
    cdef double* side
    cdef double value
    with nogil:
        for block in range(blocks.shape[0]):
            side = &sides[block, 0]
            for j in range(own):
                row = &blocks[block, j, 0]
                value = side[j] * row[j]
                side[j] = value
                for i in range(j + 1, n):
                    side[i] -= value * row[i]


def backward(const double[:, :, ::1] blocks, Py_ssize_t own, double[:, ::1] sides):
    """Solve for each block's own unknowns, once the shared ones are in place."""
    cdef Py_ssize_t n = blocks.shape[1], block, i, j
    cdef const double* row
    cdef double* side
    cdef double even, odd
    with nogil:
        for block in range(blocks.shape[0]):
            side = &sides[block, 0]
            for j in range(own - 1, -1, -1):
                row = &blocks[block, j, 0]
                even, odd = 0, row[n - 1] * side[n - 1] if (n - j) % 2 == 0 else 0
                for i in range(j + 1, n - 1, 2):
                    even += row[i] * side[i]
                    odd += row[i + 1] * side[i + 1]
                side[j] = (side[j] - even - odd) * row[j]
