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

/* A function that returns `dispatched` returns nothing. It is compiled for plain x86-64 and for
 * AVX2, and each call takes the version that the processor can run. The build replaces its head
 * with DISPATCH: see ext/building/dispatch.py.
 *
 * MinGW's GCC is left out, as it does not align the stack for AVX. */
#define dispatched void

#if LANES > 1 && defined(__x86_64__) && (defined(__clang__) || !defined(_WIN32))

#include <cpuid.h>

static int has_avx2;

__attribute__((constructor)) static void look_for_avx2(void) {
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE) || !(c & bit_AVX)) return;
    __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    if ((a & 6) != 6) return; /* the system does not save the wide registers */
    has_avx2 = __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & bit_AVX2);
}

#define DISPATCH(name, parameters, arguments) \
    static inline __attribute__((always_inline)) void name##_body parameters; \
    static __attribute__((target("avx2"))) void name##_avx2 parameters { name##_body arguments; } \
    static __attribute__((noinline)) void name##_plain parameters { name##_body arguments; } \
    static void name parameters { (has_avx2 ? name##_avx2 : name##_plain) arguments; } \
    static inline __attribute__((always_inline)) void name##_body parameters

#else

#define has_avx2 0
#define DISPATCH(name, parameters, arguments) static void name parameters

#endif

#endif
