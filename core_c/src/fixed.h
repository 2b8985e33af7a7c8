/* Integer arithmetic whose every result uncuff_ref.fixed repeats. */
#ifndef UNCUFF_FIXED_H
#define UNCUFF_FIXED_H

#include <stddef.h>

#include "uncuff/types.h"

/* Results saturate here: the largest small integer of a 32-bit MicroPython. */
#define UCF_LIMIT 1073741823

/* Compilers tuned for size would call one-liners, at several times their cost, and would fold a rare
 * function's stack frame into that of its frequent caller. */
#ifdef __GNUC__
#define UCF_INLINE static inline __attribute__((always_inline))
#define UCF_NOINLINE __attribute__((noinline))
#else
#define UCF_INLINE static inline
#define UCF_NOINLINE
#endif

/* floor(x / 2^bits), Python's >>. C leaves >> of a negative value to the compiler. */
UCF_INLINE int32_t ucf_shr(int32_t x, int bits) {
    return x < 0 ? ~(~x >> bits) : x >> bits;
}

UCF_INLINE int32_t ucf_abs(int32_t x) {
    return x < 0 ? -x : x;
}

UCF_INLINE int32_t ucf_min(int32_t a, int32_t b) {
    return a < b ? a : b;
}

UCF_INLINE int32_t ucf_max(int32_t a, int32_t b) {
    return a > b ? a : b;
}

UCF_INLINE int32_t ucf_clamp(int32_t x, int32_t low, int32_t high) {
    return ucf_min(ucf_max(x, low), high);
}

/* floor(x * fraction / 256) for |x| < 2^29 and fraction 0..256, with no product above 2^29. */
UCF_INLINE int32_t ucf_part(int32_t x, int32_t fraction) {
    return ucf_shr(x, 8) * fraction + (((x & 255) * fraction) >> 8);
}

/* The time `duration` after `time`. */
UCF_INLINE int32_t ucf_later(int32_t time, int32_t duration) {
    return (time + duration) & UCF_TIME_MASK;
}

/* later - earlier across the wrap, from -2^27 to 2^27 - 1. */
UCF_INLINE int32_t ucf_since(int32_t later, int32_t earlier) {
    return ((later - earlier + 134217728) & UCF_TIME_MASK) - 134217728;
}

/* An angle brought into -32768..32767. */
UCF_INLINE int32_t ucf_wrap(int32_t angle) {
    return ((angle + 32768) & 65535) - 32768;
}

/* a * 2^bits / b, truncated toward zero and saturated. Division by zero gives 0. */
int32_t ucf_ratio(int32_t a, int32_t b, int bits);

/* a / b, by the same rules. */
int32_t ucf_div(int32_t a, int32_t b);

/* a * b / 2^bits, rounded half up and saturated; bits 0..31. A 64-bit product: not for every sample. */
int32_t ucf_mul(int32_t a, int32_t b, int bits);

/* floor(sqrt(x)); 0 for negative x. */
int32_t ucf_sqrt(int32_t x);

/* log2(x) with 12 fraction bits, at most 2 units low; 0 for x < 1. */
int32_t ucf_log2(int32_t x);

/* The smallest right shift that brings x below 2^bits. */
int ucf_excess(int32_t x, int bits);

/* The engine has no libc. */
void ucf_zero(void *memory, size_t size);
void ucf_copy(void *to, const void *from, size_t size);

#endif
