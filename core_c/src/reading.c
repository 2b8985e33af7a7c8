#include "uncuff/reading.h"

#include "fixed.h"

bool ucf_reading_possible(int32_t sbp, int32_t dbp) {
    return sbp >= 400 && sbp <= 3000 && dbp >= 150 && dbp <= 2000 && sbp - dbp >= 50;
}

int32_t ucf_feature_change(const int16_t *to, const int16_t *from, int index) {
    if (to[index] == UCF_ABSENT || from[index] == UCF_ABSENT) {
        return UCF_NONE;
    }
    const int32_t change = (int32_t)to[index] - from[index];
    return index == UCF_F_PHASE ? ucf_shr(ucf_wrap(4 * change), 2) : change;
}
