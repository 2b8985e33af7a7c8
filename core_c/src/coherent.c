#include "uncuff/coherent.h"

#include "fixed.h"

#define SETTLED 4

/* Follows the mean and the mean deviation of each odd point. An outlier has a quarter of those points
 * beyond four mean deviations (3.2 standard ones) and 1 % of the range. */
static bool is_outlier(ucf_coherent *self, const ucf_shape *shape) {
    const bool settled = self->seen == SETTLED;
    const int lag = settled ? 3 : (self->seen > 0);
    int strays = 0;
    for (int j = 0; j < UCF_POINTS / 2; j++) {
        const int32_t off = shape->point[2 * j + 1] - self->mean[j];
        const int32_t deviation = self->deviation[j];
        strays += ucf_abs(off) > 4 * deviation + 41;
        self->mean[j] = (int16_t)(self->mean[j] + ucf_shr(off, lag));
        if (lag > 0) {
            self->deviation[j] = (int16_t)(deviation + ucf_shr(ucf_abs(off) - deviation, lag));
        }
    }
    self->seen += !settled;
    return settled && strays >= UCF_POINTS / 8;
}

bool ucf_coherent_add(ucf_coherent *self, const ucf_shape *shape, int32_t batch, ucf_shape *average) {
    if (is_outlier(self, shape)) {
        return false;
    }
    for (int j = 0; j < UCF_POINTS; j++) {
        self->sum[j] = (int16_t)(self->sum[j] + ucf_shr(shape->point[j], 2));
    }
    if (++self->count < batch) {
        return false;
    }
    const int32_t gain = ucf_div(65536, batch);
    for (int j = 0; j < UCF_POINTS; j++) {
        average->point[j] = (int16_t)ucf_shr(self->sum[j] * gain, 14);
        self->sum[j] = 0;
    }
    self->count = 0;
    return true;
}
