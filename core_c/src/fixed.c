#include "fixed.h"

static uint32_t magnitude(int32_t x) {
    return x < 0 ? 0U - (uint32_t)x : (uint32_t)x;
}

/* rest * 2^bits / divisor, or anything above UCF_LIMIT if that is. */
static uint32_t divide(uint32_t rest, uint32_t divisor, int bits) {
#if defined(__ARM_FEATURE_IDIV) || defined(__riscv_div) || defined(__x86_64__) || defined(__aarch64__)
    if (rest <= UINT32_MAX >> bits) {
        return (rest << bits) / divisor;
    }
#endif
    /* Long division, a bit a turn: with no divider it is as quick as the compiler's, and far smaller. */
    while (divisor <= rest >> 1) {
        divisor <<= 1;
        bits++;
    }
    uint32_t quotient = 0;
    do { /* rest < 2 divisor <= 2^32 */
        quotient <<= 1;
        if (rest >= divisor) {
            rest -= divisor;
            quotient++;
        }
        rest <<= 1;
    } while (--bits >= 0 && quotient <= UCF_LIMIT);
    return quotient;
}

int32_t ucf_ratio(int32_t a, int32_t b, int bits) {
    if (b == 0) {
        return 0;
    }
    const uint32_t quotient = divide(magnitude(a), magnitude(b), bits);
    const int32_t result = quotient > UCF_LIMIT ? UCF_LIMIT : (int32_t)quotient;
    return (a < 0) != (b < 0) ? -result : result;
}

int32_t ucf_div(int32_t a, int32_t b) {
    return ucf_ratio(a, b, 0);
}

/* From 16-bit halves, which keeps the compiler's 64-bit helpers out of the flash. */
int32_t ucf_mul(int32_t a, int32_t b, int bits) {
    const uint32_t x = magnitude(a);
    const uint32_t y = magnitude(b);
    const bool negative = (a < 0) != (b < 0);
    const uint32_t half = (((uint32_t)1 << bits) - negative) >> 1; /* a negative tie rounds toward zero */
    const uint32_t low = (x & 65535) * (y & 65535);
    /* x and y are 2^31 at most, so this sum stays below 2^32. */
    const uint32_t middle = (x >> 16) * (y & 65535) + (x & 65535) * (y >> 16) + (low >> 16);
    const uint32_t lower = (middle & 65535) << 16 | (low & 65535);
    const uint32_t upper = (x >> 16) * (y >> 16) + (middle >> 16) + (lower > ~half);
    uint32_t size = (upper << 1) << (31 - bits) | (lower + half) >> bits;
    if (upper >> bits != 0 || size > UCF_LIMIT) {
        size = UCF_LIMIT;
    }
    return negative ? -(int32_t)size : (int32_t)size;
}

int32_t ucf_sqrt(int32_t x) {
    int32_t root = 0;
    for (int32_t bit = (int32_t)1 << 30; bit != 0; bit >>= 2) {
        const int32_t trial = root + bit;
        root >>= 1;
        if (x >= trial) {
            x -= trial;
            root += bit;
        }
    }
    return root;
}

int32_t ucf_log2(int32_t x) {
    if (x < 1) {
        return 0;
    }
    const int excess = ucf_excess(x, 15);
    int32_t log = 14 + excess;
    x >>= excess;
    for (; x < 16384; x <<= 1) {
        log--;
    }
    /* x is now 1..2 with 14 fraction bits; each squaring yields one bit of its logarithm. */
    for (int bit = 0; bit < 12; bit++) {
        x = (x * x) >> 14;
        const int32_t carry = x >> 15;
        x >>= carry;
        log = 2 * log + carry;
    }
    return log;
}

int ucf_excess(int32_t x, int bits) {
    int shift = 0;
    for (x = ucf_shr(x, bits); x > 0; x >>= 1) {
        shift++;
    }
    return shift;
}

void ucf_zero(void *memory, size_t size) {
    /* volatile, or the compiler turns the loop back into a call of memset. */
    volatile uint8_t *bytes = (volatile uint8_t *)memory;
    while (size > 0) {
        bytes[--size] = 0;
    }
}

void ucf_copy(void *to, const void *from, size_t size) {
    volatile uint8_t *bytes = (volatile uint8_t *)to;
    while (size > 0) {
        size--;
        bytes[size] = ((const uint8_t *)from)[size];
    }
}
