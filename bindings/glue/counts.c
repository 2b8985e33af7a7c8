#include "counts.h"

#include <math.h>

void ucf_glue_counts(const double *samples, size_t n, double scale, int32_t *counts) {
    for (size_t i = 0; i < n; i++) {
        const double scaled = samples[i] * scale;
        if (fabs(scaled) < UCF_SAMPLE_MAX) {
            counts[i] = (int32_t)lrint(scaled);
        } else if (isfinite(samples[i])) {
            counts[i] = scaled < 0 ? -UCF_SAMPLE_MAX : UCF_SAMPLE_MAX;
        } else {
            counts[i] = UCF_NONE;
        }
    }
}
