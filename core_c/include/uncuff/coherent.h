/* Averages batches of beats point by point, before their harmonics are taken (Kern and Bernhard). */
#ifndef UNCUFF_COHERENT_H
#define UNCUFF_COHERENT_H

#include "uncuff/shape.h"

/* Points are kept divided by four, so that 32 of them fit a sum. */
typedef struct {
    int32_t count; /* beats in the sum */
    int32_t seen;  /* beats that the mean and deviation have followed, up to 4 */
    int16_t sum[UCF_POINTS];
    int16_t mean[UCF_POINTS / 2]; /* of the odd points, undivided */
    int16_t deviation[UCF_POINTS / 2];
} ucf_coherent;

/* Adds a shape unless it is an outlier. When that completes a batch (2 to 32 beats), writes the
 * points of `average`, which may be `shape` itself, and returns true. */
bool ucf_coherent_add(ucf_coherent *self, const ucf_shape *shape, int32_t batch, ucf_shape *average);

#endif
