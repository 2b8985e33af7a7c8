/* One period of the wave, stretched to a fixed length and height. */
#ifndef UNCUFF_SHAPE_H
#define UNCUFF_SHAPE_H

#include "uncuff/wave.h"

#define UCF_POINTS 32

typedef struct {
    int16_t point[UCF_POINTS]; /* starts at 0; highest minus lowest is 4095 at most, and nearly that */
    int32_t range;             /* what 4096 stands for, in 1/16 count */
} ucf_shape;

/* Resamples a period of `length` (1 to 2^20), less the straight line from its first level to its last. */
void ucf_shape_take(ucf_shape *shape, const ucf_wave *wave, int32_t start, int32_t length);

#endif
