/* Floats to ADC counts in one pass, where NumPy would take five. */
#ifndef UNCUFF_GLUE_COUNTS_H
#define UNCUFF_GLUE_COUNTS_H

#include <stddef.h>

#include "uncuff/types.h"

/* Scales, clamps and rounds half to even. NaN and infinity become UCF_NONE. */
void ucf_glue_counts(const double *samples, size_t n, double scale, int32_t *counts);

#endif
