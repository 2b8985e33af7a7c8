/* One period of the wave, stretched to a fixed length and height. */
#ifndef UNCUFF_SHAPE_H
#define UNCUFF_SHAPE_H

#include "uncuff/wave.h"

#define UCF_POINTS 32

typedef struct {
    int16_t point[UCF_POINTS]; /* starts at 0; highest minus lowest is 4095 at most, and nearly that */
    int32_t range;             /* what 4096 stands for, in 1/16 count */
} ucf_shape;

/* Resamples `periods` (1 to 32) equal periods, `length` in all (1 to 2^20), and averages them.
 * The straight line from the first level to the last is removed. */
void ucf_shape_take(ucf_shape *shape, const ucf_wave *wave, int32_t start, int32_t length, int32_t periods);

#endif
