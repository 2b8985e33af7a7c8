#include "uncuff/arrival.h"

#include "fixed.h"

void ucf_arrival_init(ucf_arrival *a) {
    ucf_zero(a, sizeof *a);
}

void ucf_arrival_add(ucf_arrival *a, int32_t r_time) {
    for (int i = UCF_ARRIVAL_PEAKS - 1; i > 0; i--) {
        a->peaks[i] = a->peaks[i - 1];
    }
    a->peaks[0] = r_time;
    a->count += a->count < UCF_ARRIVAL_PEAKS;
}

static int count_after(const ucf_arrival *a, int32_t time) {
    int i = 0;
    while (i < a->count && ucf_since(a->peaks[i], time) > 0) {
        i++;
    }
    return i;
}

int32_t ucf_arrival_before(const ucf_arrival *a, int32_t time) {
    int i = count_after(a, time);
    return i < a->count ? a->peaks[i] : UCF_NONE;
}

int32_t ucf_arrival_after(const ucf_arrival *a, int32_t time) {
    int i = count_after(a, time);
    return i > 0 ? a->peaks[i - 1] : UCF_NONE;
}

int32_t ucf_arrival_pair(ucf_arrival *a, const ucf_beat *beat) {
    int32_t peak = ucf_arrival_before(a, ucf_later(beat->time, -1280));
    if (peak == UCF_NONE || ucf_since(beat->time, peak) > 16640) {
        return UCF_NONE;
    }
    return ucf_since(beat->time, peak);
}
