/* The loop that runs the R-peak detector over a block, so that Python crosses into C once. */
#ifndef UNCUFF_GLUE_ECG_H
#define UNCUFF_GLUE_ECG_H

#include <stddef.h>

#include "uncuff/rpeak.h"

/* Returns how many R peaks were confirmed: times[i] is the engine time of one, and at_sample[i] the
 * index of the sample that confirmed it. Each needs room for 8 a second, plus 8. n is below 2^31. */
size_t ucf_glue_r_peaks(ucf_rpeak *r, const int32_t *samples, size_t n, int32_t *times, int32_t *at_sample);

#endif
