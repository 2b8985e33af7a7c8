#include "fixed.h"

static uint32_t magnitude(int32_t x) {
    return x < 0 ? 0U - (uint32_t)x : (uint32_t)x;
}

int32_t ucf_ratio(int32_t a, int32_t b, int bits) {
    const uint32_t divisor = magnitude(b);
    if (divisor == 0) {
        return 0;
    }
    uint32_t rest = magnitude(a);
    if (rest <= UINT32_MAX >> bits) {
        rest <<= bits;
        bits = 0;
    }
    uint32_t quotient = rest / divisor;
    rest -= quotient * divisor;
    /* Long division, one fraction bit a turn, keeps the 64-bit divider out of the flash. */
    for (; bits > 0 && quotient <= UCF_LIMIT; bits--) {
        quotient <<= 1;
        rest <<= 1;
        if (rest >= divisor) {
            rest -= divisor;
            quotient++;
        }
    }
    const int32_t result = quotient > UCF_LIMIT ? UCF_LIMIT : (int32_t)quotient;
    return (a < 0) != (b < 0) ? -result : result;
}

int32_t ucf_div(int32_t a, int32_t b) {
    return ucf_ratio(a, b, 0);
}

int32_t ucf_mul(int32_t a, int32_t b, int bits) {
    const int64_t product = (int64_t)a * b + (int64_t)(((uint32_t)1 << bits) >> 1);
    const int64_t result = product < 0 ? ~(~product >> bits) : product >> bits;
    if (result > UCF_LIMIT) {
        return UCF_LIMIT;
    }
    return result < -UCF_LIMIT ? -UCF_LIMIT : (int32_t)result;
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
