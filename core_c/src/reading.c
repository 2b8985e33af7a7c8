#include "uncuff/reading.h"

#include "fixed.h"

/* No pressure moves an arrival time by 0.2 s: it was timed from another R peak. */
#define OTHER_PEAK 2560

int32_t ucf_limit(int32_t x, int32_t limit) {
    return ucf_clamp(x, -limit, limit);
}

bool ucf_reading_possible(int32_t sbp, int32_t dbp) {
    return sbp >= 400 && sbp <= 3000 && dbp >= 150 && dbp <= 2000 && sbp - dbp >= 50;
}

int32_t ucf_feature_change(int32_t to, int32_t from, int index) {
    if (to == UCF_ABSENT || from == UCF_ABSENT) {
        return UCF_NONE;
    }
    const int32_t change = to - from;
    if (index == UCF_F_PHASE) {
        return ((change + 8192) & 16383) - 8192;
    }
    const bool timed = index == UCF_F_TRANSIT || index == UCF_F_ARRIVAL;
    return timed && ucf_abs(change) > OTHER_PEAK ? (int32_t)UCF_NONE : change;
}
