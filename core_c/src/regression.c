#include "uncuff/regression.h"

#include "fixed.h"
#include "weights.h"

/* The least range of a feature that gives a slope: 10 ms, 0.1 rad, 0.02 and 4 bpm. */
static const int16_t least_range[4] = {128, 261, 82, 320};

/* A feature's place on the line, within +-8191, or UCF_NONE. For a transit time T this is T0 - T0^2 / T:
 * linear in 1 / T, and close to T - T0, so that the population's slope holds under any fixed delay. */
static int32_t position(const ucf_regression *self, int32_t feature, int index) {
    int32_t change = ucf_feature_change(feature, self->origin, index);
    if (change == UCF_NONE) {
        return change;
    }
    if (index == UCF_F_TRANSIT) {
        change = ucf_div(change * self->origin, feature);
    }
    return ucf_clamp(change, -8191, 8191);
}

void ucf_regression_fit(ucf_regression *self, const ucf_reading *readings, int count, int index) {
    int32_t place[UCF_READINGS];
    int32_t used = 0;
    int32_t low = 0;
    int32_t high = 0;
    int32_t sum = 0;
    self->origin = UCF_ABSENT;
    for (int i = 0; i < count; i++) {
        if (self->origin == UCF_ABSENT) {
            self->origin = readings[i].feature[index];
        }
        place[i] = position(self, readings[i].feature[index], index);
        if (place[i] != UCF_NONE) {
            used++;
            sum += place[i];
            low = ucf_min(low, place[i]);
            high = ucf_max(high, place[i]);
        }
    }
    self->centre = ucf_div(sum, used);
    for (int p = 0; p < 2; p++) {
        int32_t squares = 0;  /* at most 8 * 8192^2 = 2^29 */
        int32_t products = 0; /* at most 8 * 16383 * 3000 < 2^29 */
        int32_t total = 0;
        for (int i = 0; i < count; i++) {
            if (place[i] != UCF_NONE) {
                const int32_t offset = place[i] - self->centre;
                squares += offset * offset;
                products += offset * readings[i].pressure[p];
                total += readings[i].pressure[p];
            }
        }
        self->level[p] = ucf_div(total, used);
        /* The offsets sum to what the division dropped, not to zero. */
        products -= (sum - used * self->centre) * self->level[p];
        self->slope[p] =
            high - low < least_range[index] ? ucf_weights.slope[p][index] : ucf_ratio(products, squares, 12);
    }
}

bool ucf_regression_at(const ucf_regression *self, int32_t feature, int index, int32_t *pressure) {
    const int32_t place = position(self, feature, index);
    if (place == UCF_NONE) {
        return false;
    }
    for (int p = 0; p < 2; p++) {
        pressure[p] = self->level[p] + ucf_mul(self->slope[p], place - self->centre, 12);
    }
    return true;
}
