"""Separation by inspection, on a forest of flows at most three deep.

STD is one tree with a flow per facility, and 3LF is one chain per retailer, so one kernel serves
all six families. With l, a and c counted in periods, the least value of flow n over the periods
k+1..l is

    tail[n, k] = tail[n, k+1] + min(x[n, k], D[n, k, l] y[n, k]),    tail[n, l] = 0,

and its least value over a+1..c is tail[n, a] - tail[n, c].

Twin: `lotlab.twins.separation.violations`.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t

import numpy as np

# The shapes of an inequality, as in lotlab.cuts.shapes.
cdef enum:
    SINGLE = 0
    CHILDREN = 1
    LEAVES = 2
    THREE = 3

cdef struct Forest:
    Py_ssize_t periods
    const double* x
    const double* y
    const double* demand
    const Py_ssize_t* facility
    const Py_ssize_t* first_child
    const Py_ssize_t* children

cdef struct Finds:
    bint every
    double relative
    double absolute
    Py_ssize_t count
    Py_ssize_t room
    int32_t* shapes
    double* violations

cdef struct Row:
    Py_ssize_t last
    Py_ssize_t size
    int32_t first_y
    int32_t* columns
    double* values


cdef class Inspector:
    """Holds one point. The caller has checked the shapes of all arrays."""

    cdef Forest forest
    cdef Py_ssize_t flows
    cdef object arrays

    def __init__(
        self,
        const double[:, ::1] x,
        const double[:, ::1] y,
        const double[:, ::1] demand,
        const Py_ssize_t[::1] facility,
        const Py_ssize_t[::1] first_child,
        const Py_ssize_t[::1] children,
    ):
        self.arrays = (x, y, demand, facility, first_child, children)
        self.flows = x.shape[0]
        self.forest = Forest(
            x.shape[1], &x[0, 0], &y[0, 0], &demand[0, 0], &facility[0], &first_child[0],
            &children[0],
        )

    def find(
        self,
        bint single,
        bint two,
        bint three,
        bint every,
        double relative,
        double absolute,
        int32_t[:, ::1] shapes,
        double[::1] violations,
    ):
        """Write (shape, top flow, l, a, c) of violated inequalities, as far as there is room.

        Returns how many there are.
        """
        cdef Finds finds = Finds(
            every, relative, absolute, 0, shapes.shape[0], &shapes[0, 0], &violations[0]
        )
        cdef double[::1] work = np.empty(7 * (self.forest.periods + 1))
        cdef Py_ssize_t root, l
        with nogil:
            # The roots come first in `children`.
            for root in range(self.forest.first_child[0]):
                for l in range(1, self.forest.periods + 1):
                    inspect_tree(
                        &self.forest, self.forest.children[root], l, single, two, three, &finds,
                        &work[0],
                    )
        return finds.count

    def count_terms(self, const int32_t[:, ::1] shapes):
        """Return an upper bound on the nonzeros of these inequalities."""
        cdef Row row = Row(0, 0, 0, NULL, NULL)
        cdef Py_ssize_t i
        with nogil:
            for i in range(shapes.shape[0]):
                write_row(&self.forest, &shapes[i, 0], &row)
        return row.size

    def write_rows(
        self,
        const int32_t[:, ::1] shapes,
        int32_t[::1] starts,
        int32_t[::1] columns,
        double[::1] values,
        double[::1] rhs,
    ):
        """Fill a CSR matrix over the columns (x, y), each flattened by rows."""
        cdef Row row = Row(
            0, 0, <int32_t>(self.flows * self.forest.periods), &columns[0], &values[0]
        )
        cdef Py_ssize_t i
        with nogil:
            starts[0] = 0
            for i in range(shapes.shape[0]):
                rhs[i] = write_row(&self.forest, &shapes[i, 0], &row)
                starts[i + 1] = <int32_t>row.size


cdef inline bint is_leaf(const Forest* forest, Py_ssize_t n) noexcept nogil:
    return forest.first_child[n] == forest.first_child[n + 1]


cdef inline double fill_tail(
    const Forest* forest, Py_ssize_t n, Py_ssize_t l, double* tail
) noexcept nogil:
    """Fill tail[0..l] and return D[n, 1, l]."""
    cdef const double* x = forest.x + n * forest.periods
    cdef const double* y = forest.y + forest.facility[n] * forest.periods
    cdef const double* demand = forest.demand + n * forest.periods
    cdef double due = 0, total = 0, by_setup
    cdef Py_ssize_t k
    tail[l] = 0
    for k in range(l - 1, -1, -1):
        due += demand[k]
        by_setup = due * y[k]
        if due > 0:
            total += by_setup if by_setup < x[k] else x[k]
        tail[k] = total
    return due


cdef inline void add(double* total, const double* tail, Py_ssize_t l) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(l + 1):
        total[k] += tail[k]


cdef inline void clear(double* total, Py_ssize_t l) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(l + 1):
        total[k] = 0


cdef inline void offer(
    Finds* finds, int shape, Py_ssize_t top, Py_ssize_t l, Py_ssize_t a, Py_ssize_t c,
    double lhs, double rhs,
) noexcept nogil:
    cdef double violation = rhs - lhs
    cdef int32_t* found
    if rhs > 0 and violation > finds.absolute and violation > finds.relative * rhs:
        if finds.count < finds.room:
            found = finds.shapes + 5 * finds.count
            found[0] = shape
            found[1] = <int32_t>top
            found[2] = <int32_t>l
            found[3] = <int32_t>a
            found[4] = <int32_t>c
            finds.violations[finds.count] = violation
        finds.count += 1


cdef inline void two_level(
    Finds* finds, int shape, Py_ssize_t top, Py_ssize_t l, const double* upper,
    const double* lower, double rhs,
) noexcept nogil:
    cdef double least = INFINITY, value
    cdef Py_ssize_t a, best = 0
    for a in range(1, l):
        value = lower[a] - upper[a]
        if finds.every:
            offer(finds, shape, top, l, a, l, upper[0] + value, rhs)
        elif value < least:
            least = value
            best = a
    if best:
        offer(finds, shape, top, l, best, l, upper[0] + least, rhs)


cdef inline void three_level(
    Finds* finds, Py_ssize_t top, Py_ssize_t l, const double* upper, const double* children,
    const double* middle, const double* lower, double rhs,
) noexcept nogil:
    """The left-hand side is upper[0] + (children - upper)[a] + (lower - middle)[c]."""
    cdef double least = INFINITY, least_head = INFINITY, head, rest
    cdef Py_ssize_t a, c, head_a = 0, best_a = 0, best_c = 0
    for c in range(2, l):
        rest = upper[0] + lower[c] - middle[c]
        if finds.every:
            for a in range(1, c):
                offer(finds, THREE, top, l, a, c, children[a] - upper[a] + rest, rhs)
            continue
        head = children[c - 1] - upper[c - 1]
        if head < least_head:
            least_head = head
            head_a = c - 1
        if least_head + rest < least:
            least = least_head + rest
            best_a = head_a
            best_c = c
    if best_c:
        offer(finds, THREE, top, l, best_a, best_c, least, rhs)


cdef void inspect_tree(
    const Forest* forest, Py_ssize_t root, Py_ssize_t l, bint single, bint two, bint three,
    Finds* finds, double* work,
) noexcept nogil:
    cdef Py_ssize_t stride = forest.periods + 1
    cdef double* root_tail = work
    cdef double* child_tail = work + stride
    cdef double* leaf_tail = work + 2 * stride
    # Sums of tails: over one child's leaves, then over the root's children that are leaves
    # themselves, over its other children, and over their leaves.
    cdef double* own_leaves = work + 3 * stride
    cdef double* direct = work + 4 * stride
    cdef double* middle = work + 5 * stride
    cdef double* lower = work + 6 * stride
    cdef Py_ssize_t i, j, k, child, leaf
    cdef bint deep = False
    cdef double child_rhs, leaf_rhs, rhs = fill_tail(forest, root, l, root_tail)

    if single:
        offer(finds, SINGLE, root, l, l, l, root_tail[0], rhs)
    if is_leaf(forest, root):
        return
    clear(direct, l)
    clear(middle, l)
    clear(lower, l)
    for i in range(forest.first_child[root], forest.first_child[root + 1]):
        child = forest.children[i]
        child_rhs = fill_tail(forest, child, l, child_tail)
        if single:
            offer(finds, SINGLE, child, l, l, l, child_tail[0], child_rhs)
        if is_leaf(forest, child):
            add(direct, child_tail, l)
            continue
        deep = True
        clear(own_leaves, l)
        for j in range(forest.first_child[child], forest.first_child[child + 1]):
            leaf = forest.children[j]
            leaf_rhs = fill_tail(forest, leaf, l, leaf_tail)
            if single:
                offer(finds, SINGLE, leaf, l, l, l, leaf_tail[0], leaf_rhs)
            add(own_leaves, leaf_tail, l)
        if two:
            two_level(finds, CHILDREN, child, l, child_tail, own_leaves, child_rhs)
        add(middle, child_tail, l)
        add(lower, own_leaves, l)

    for k in range(l + 1):
        child_tail[k] = direct[k] + middle[k]
        leaf_tail[k] = direct[k] + lower[k]
    if two:
        two_level(finds, CHILDREN, root, l, root_tail, child_tail, rhs)
    if two and deep:
        two_level(finds, LEAVES, root, l, root_tail, leaf_tail, rhs)
    if three and deep:
        three_level(finds, root, l, root_tail, child_tail, middle, lower, rhs)


cdef inline double write_piece(
    const Forest* forest, Py_ssize_t n, Py_ssize_t start, Py_ssize_t stop, Row* row
) noexcept nogil:
    """Append flow n's terms over start+1..stop, or only count them. Return D[n, start+1, l]."""
    if row.columns == NULL:
        row.size += stop - start
        return 0
    cdef Py_ssize_t x_at = n * forest.periods, y_at = forest.facility[n] * forest.periods
    cdef const double* x = forest.x + x_at
    cdef const double* y = forest.y + y_at
    cdef const double* demand = forest.demand + x_at
    cdef int32_t* columns = row.columns
    cdef double* values = row.values
    cdef Py_ssize_t k, size = row.size, in_subset
    cdef Py_ssize_t to_setup = row.first_y + y_at - x_at
    cdef double due = 0
    cdef double coefficient[2]
    coefficient[0] = 1
    for k in range(row.last - 1, stop - 1, -1):
        due += demand[k]
    for k in range(stop - 1, start - 1, -1):
        due += demand[k]
        # Without a branch, which the processor could not predict.
        in_subset = due * y[k] < x[k]
        coefficient[1] = due
        columns[size] = <int32_t>(x_at + k + in_subset * to_setup)
        values[size] = coefficient[in_subset]
        size += due > 0
    row.size = size
    return due


cdef double write_row(const Forest* forest, const int32_t* found, Row* row) noexcept nogil:
    """Append one inequality and return its right-hand side."""
    cdef int shape = found[0]
    cdef Py_ssize_t top = found[1], l = found[2], a = found[3], c = found[4]
    cdef Py_ssize_t i, j, child
    row.last = l
    cdef double rhs = write_piece(forest, top, 0, a, row)
    if shape == SINGLE:
        return rhs
    if shape == LEAVES:
        c = a
    for i in range(forest.first_child[top], forest.first_child[top + 1]):
        child = forest.children[i]
        if shape == CHILDREN or is_leaf(forest, child):
            write_piece(forest, child, a, l, row)
            continue
        if c > a:
            write_piece(forest, child, a, c, row)
        for j in range(forest.first_child[child], forest.first_child[child + 1]):
            write_piece(forest, forest.children[j], c, l, row)
    return rhs
