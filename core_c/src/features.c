#include "uncuff/features.h"

#include "fixed.h"

#define STALE_S 15
#define HEIGHTS 5
#define MARKS 13 /* 20 ms after the steepest upstroke, then each multiple of 40 ms up to 480 */

/* 4096 / n, the share of the nth beat in an average. */
static const int16_t share[8] = {4096, 2048, 1365, 1024, 819, 683, 585, 512};
/* The marks whose height is a feature: 20, 80, 160, 320 and 480 ms. */
static const uint8_t height_mark[HEIGHTS] = {0, 2, 4, 8, 12};

void ucf_features_init(ucf_features *self) {
    for (int i = 0; i < UCF_FEATURES; i++) {
        self->now[i] = UCF_ABSENT;
    }
}

void ucf_features_second(ucf_features *self) {
    self->sawtooth.left -= self->sawtooth.left != 0;
    for (int i = 0; i < UCF_FEATURES; i++) {
        if (self->beats[i] != 0 && ++self->idle[i] == STALE_S) {
            self->beats[i] = 0;
            self->now[i] = UCF_ABSENT;
        }
    }
}

static void average(ucf_features *self, int index, int32_t value) {
    if (value == UCF_NONE) {
        return;
    }
    value = ucf_limit(value, 32767);
    const int32_t change = ucf_feature_change(value, self->now[index], index);
    const int before = change == UCF_NONE ? 0 : (int)ucf_min(self->beats[index], 7);
    if (before != 0) {
        /* From the new value back, which keeps a phase within a half turn of it. */
        value += ucf_shr(change * share[before] + 2048, 12) - change;
    }
    self->now[index] = (int16_t)value;
    self->beats[index] = (uint8_t)(before + 1);
    self->idle[index] = 0;
}

/* The features of the beat's height at set times. */
static void outline(ucf_features *self, const ucf_beat *beat, const ucf_shape *shape) {
    const int32_t pace = ucf_div((int32_t)1 << 26, beat->period);
    int16_t height[MARKS];
    for (int k = 0; k < MARKS; k++) {
        /* Among the points, with 8 fraction bits. The shape ends where it began, at 0. */
        const int32_t place = (ucf_clamp(beat->foot + ucf_max(512 * k, 256), 0, beat->period) * pace) >> 13;
        const int32_t left = shape->point[(place >> 8) & (UCF_POINTS - 1)];
        const int32_t right = shape->point[((place >> 8) + 1) & (UCF_POINTS - 1)];
        height[k] = (int16_t)(left + ucf_shr((right - left) * (place & 255), 8));
    }
    /* The sharpest upward bend from 160 to 360 ms: the dicrotic notch, or what is left of it. */
    int32_t bend = 0;
    for (int k = 4; k <= 9; k++) {
        bend = ucf_max(bend, height[k - 1] - 2 * height[k] + height[k + 1]);
    }
    /* The 4 % keeps the logarithm calm on a pulse with no notch. */
    average(self, UCF_F_NOTCH, ucf_log2(bend + 164) >> 1);
    for (int k = 0; k < HEIGHTS; k++) {
        average(self, UCF_F_HEIGHT + k, height[height_mark[k]]);
    }
}

void ucf_features_beat(ucf_features *self, const ucf_beat *beat, const ucf_shape *shape,
                       const ucf_harmonics *at_foot) {
    const int32_t poor = beat->flags != 0 ? (int32_t)UCF_ONE : 8 * ((int32_t)UCF_ONE - beat->likeness);
    self->rough += ucf_shr(poor - self->rough, 4);
    if (beat->flags != 0) {
        return;
    }
    if (beat->pat != UCF_NONE) {
        average(self, UCF_F_TRANSIT, beat->pat + beat->peak);
        average(self, UCF_F_ARRIVAL, ucf_sawtooth_remove(&self->sawtooth, beat->pat));
    }
    if (beat->phase_shift != UCF_NONE) {
        average(self, UCF_F_PHASE, ucf_shr(beat->phase_shift, 2));
    }
    average(self, UCF_F_SECTIONS, beat->section_ratio);
    average(self, UCF_F_RATE, 8 * beat->rate);
    average(self, UCF_F_SLOPE, beat->slope);
    average(self, UCF_F_WIDTH, beat->width);
    average(self, UCF_F_THIRD, ucf_ratio(at_foot->amplitude[2], at_foot->amplitude[0], 12));
    outline(self, beat, shape);
}
