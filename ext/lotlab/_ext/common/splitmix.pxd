# Steele, Lea and Flood's SplitMix64: random numbers that are the same on every platform.
# Twin: `lotlab.twins.dph.splitmix`.

from libc.stdint cimport uint64_t


cdef inline uint64_t scramble(uint64_t bits) noexcept nogil:
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9ULL
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBULL
    return bits ^ (bits >> 31)


cdef inline uint64_t new_stream(uint64_t seed, uint64_t number) noexcept nogil:
    return scramble(scramble(seed + 1) + number)


cdef inline double uniform(uint64_t* stream) noexcept nogil:
    """Draw from [0, 1)."""
    stream[0] += 0x9E3779B97F4A7C15ULL
    return <long long>(scramble(stream[0]) >> 11) * (1.0 / 9007199254740992.0)
