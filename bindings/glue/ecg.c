#include "ecg.h"

size_t ucf_glue_r_peaks(ucf_rpeak *r, const int32_t *samples, size_t n, int32_t *times, int32_t *at_sample) {
    size_t found = 0;
    for (size_t i = 0; i < n; i++) {
        int32_t time = ucf_rpeak_push(r, samples[i]);
        if (time != UCF_NONE) {
            times[found] = time;
            at_sample[found++] = (int32_t)i;
        }
    }
    return found;
}
