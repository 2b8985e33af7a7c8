#include "uncuff/regression.h"

#include "fixed.h"
#include "weights.h"

/* The least sum of squares that gives a slope: that of two readings 10 ms, 0.1 rad, 0.02 or 4 bpm apart. */
static const uint16_t least_squares[4] = {8192, 34060U, 3362, 51200U};

/* A feature's place on the line, within +-8191, or UCF_NONE. For a transit time T this is T0 - T0^2 / T:
 * linear in 1 / T, and close to T - T0, so that the population's slope holds under any fixed delay. */
static int32_t position(const ucf_regression *self, const int16_t *features) {
    const int32_t feature = features[self->index];
    int32_t change = ucf_feature_change(feature, self->origin, (int)self->index);
    if (change == UCF_NONE) {
        return change;
    }
    if (self->index == UCF_F_TRANSIT) {
        change = ucf_div(change * self->origin, feature);
    }
    return ucf_limit(change, 8191);
}

void ucf_regression_fit(ucf_regression *self, const ucf_reading *readings, int count, int p) {
    int32_t n = 0;
    int32_t sum_x = 0;
    int32_t sum_y = 0;
    int32_t squares = 0;  /* below 8 * 2^26 */
    int32_t products = 0; /* below 8 * 2^13 * 3000 */
    self->origin = UCF_ABSENT;
    for (; count > 0; count--, readings++) {
        if (self->origin == UCF_ABSENT) {
            self->origin = readings->value[self->index];
        }
        const int32_t x = position(self, readings->value);
        const int32_t y = readings->value[UCF_FEATURES + p];
        if (x != UCF_NONE) {
            n++;
            sum_x += x;
            sum_y += y;
            squares += x * x;
            products += x * y;
        }
    }
    const int32_t centre = ucf_ratio(sum_x, n, 12);
    squares -= ucf_mul(sum_x, centre, 12);
    self->slope = squares < (int32_t)least_squares[self->index]
                      ? ucf_weights[p].slope[self->index]
                      : ucf_ratio(products - ucf_mul(sum_y, centre, 12), squares, 12);
    self->level = ucf_div(sum_y - ucf_mul(self->slope, sum_x, 12), n);
}

int32_t ucf_regression_at(const ucf_regression *self, const int16_t *features) {
    const int32_t x = position(self, features);
    return x == UCF_NONE ? x : self->level + ucf_mul(self->slope, x, 12);
}
