/* A fuzzer's bytes, read as values. Past their end every value is the lowest of its range. */
#ifndef FUZZ_INPUT_H
#define FUZZ_INPUT_H

#include <stddef.h>
#include <stdint.h>

#include "uncuff.h"

typedef struct {
    const uint8_t *data;
    size_t size;
} input;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

uint8_t take_byte(input *in);
int32_t take_range(input *in, int32_t low, int32_t high);

/* Any int32_t, often one at the edge of a range that the engine knows. */
int32_t take_any(input *in);

/* 1 to 2^bits - 1, evenly spread over the powers of two. */
int32_t take_magnitude(input *in, int bits);

/* A configuration that the engine has to accept. */
ucf_config take_config(input *in);

#endif
