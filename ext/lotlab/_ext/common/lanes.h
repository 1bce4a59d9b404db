/* Lanes: a few doubles on which + and * work side by side.
 *
 * GCC and Clang turn them into vector instructions. Any other compiler, or -DLOTLAB_SCALAR,
 * gets one lane, which is a plain double. The helpers are macros because a vector argument
 * cannot cross between functions that are compiled for different processors.
 */
#ifndef LOTLAB_LANES_H
#define LOTLAB_LANES_H

#if defined(__GNUC__) && !defined(LOTLAB_SCALAR)

#define LANES 4
typedef double Lanes __attribute__((vector_size(32), aligned(8)));
typedef long long LaneMask __attribute__((vector_size(32), aligned(8)));

#define splat(x) __extension__({ double x_ = (x); (Lanes){x_, x_, x_, x_}; })
#define if_less(a, b, yes, no) __extension__({ \
    LaneMask m_ = (LaneMask)((a) < (b)); \
    (Lanes)(((LaneMask)(yes) & m_) | ((LaneMask)(no) & ~m_)); })
#define lesser(a, b) __extension__({ \
    Lanes a_ = (a), b_ = (b), r_ = a_; \
    for (int i_ = 0; i_ < LANES; i_++) r_[i_] = a_[i_] < b_[i_] ? a_[i_] : b_[i_]; \
    r_; })

#else

#define LANES 1
typedef double Lanes;

#define splat(x) ((double)(x))
#define if_less(a, b, yes, no) ((a) < (b) ? (yes) : (no))
#define lesser(a, b) ((a) < (b) ? (a) : (b))

#endif

/* One lane of a Lanes that lies in memory. */
#define lane(lanes, i) (((const double *)&(lanes))[i])
#define set_lane(lanes, i, value) (((double *)&(lanes))[i] = (value))

/* A function that returns `dispatched` is compiled for plain x86-64 and for AVX2, and the loader
 * picks the one that the processor can run. That needs glibc's indirect functions, and GCC:
 * Clang 14 leaves the clones of a function that is declared ahead empty. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && defined(__has_attribute)
#if __has_attribute(target_clones) && LANES > 1
#define dispatched __attribute__((target_clones("avx2", "default"))) void
#endif
#endif
#ifndef dispatched
#define dispatched void
#endif

#endif
