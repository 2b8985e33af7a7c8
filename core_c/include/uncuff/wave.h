/* A view of the conditioned PPG: the engine's ring, or a caller's array. */
#ifndef UNCUFF_WAVE_H
#define UNCUFF_WAVE_H

#include "uncuff/types.h"

/* Tick i is level[i & mask], in 1/16 count and within +-(2^28 + 256); a mask of -1 views a plain array.
 * Places on a wave are times, so place >> 8 is a tick. The stages that take a wave check no bounds: they
 * read up to two ticks beyond the span that they are given. */
typedef struct {
    const int32_t *level;
    int32_t mask;
} ucf_wave;

/* The level at a place, interpolated. */
int32_t ucf_wave_at(const ucf_wave *wave, int32_t place);

/* The rise from a tick to the next. It belongs half way between them. */
int32_t ucf_wave_rise(const ucf_wave *wave, int32_t tick);

/* The place of the extreme of the rise at `tick`, by a parabola: sign 1 for a maximum, -1 for a minimum. */
int32_t ucf_wave_vertex(const ucf_wave *wave, int32_t tick, int32_t sign);

/* The place where the rise passes `value` between tick - 1 and `tick`. */
int32_t ucf_wave_crossing(const ucf_wave *wave, int32_t tick, int32_t value);

#endif
