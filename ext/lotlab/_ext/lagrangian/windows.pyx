"""Which lots of the plant and of each warehouse can be the current one in each period.

Each setup is CLOSED, OPEN (the facility does order then) or still FREE. For a row and a period t:

    latest[t]    the last period up to t that is not closed, or -1
    oldest[t]    the first period whose lot can still be current in t, or t + 1 if there is none
    until[t]     the latest that the order after the one in latest[t] can come
    held[t,age]  the cost of holding a unit from t - age to t
"""

import numpy as np

from lotlab._ext.common.network cimport Network


cdef class Windows:
    def __init__(self, Network network, Py_ssize_t ages):
        cdef Py_ssize_t row, t, age
        self.network = network
        self.status = np.full((network.rows, network.periods), FREE, dtype=np.uint8)
        self.latest, self.oldest, self.until = np.zeros(
            (3, network.rows, network.periods), dtype=np.intp
        )
        self.held = np.zeros((network.rows, network.periods, ages))
        for row in range(network.rows):
            self.update(row)
            for t in range(1, network.periods):
                for age in range(1, min(t + 1, ages)):
                    self.held[row, t, age] = (
                        self.held[row, t - 1, age - 1] + network.upper_holding[row, t - 1]
                    )

    cdef void update(self, Py_ssize_t row) noexcept nogil:
        """Call this after a status in the row has changed."""
        cdef Py_ssize_t periods = self.network.periods, t, k = -1, next_open = periods, until
        for t in range(periods):
            if self.status[row, t] != CLOSED:
                k = t
            self.latest[row, t] = k
        for t in range(periods - 1, -1, -1):
            k = self.latest[row, t]
            until = min(self.network.upper_reach[row, k], next_open) if k >= 0 else 0
            self.until[row, t] = until if until == periods or k < 0 else self.latest[row, until]
            if self.status[row, t] == OPEN:
                next_open = t
        k = 0
        for t in range(periods):
            while k <= t and (self.status[row, k] == CLOSED or self.until[row, k] <= t):
                k += 1
            self.oldest[row, t] = k
