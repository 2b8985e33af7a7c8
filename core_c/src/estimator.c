#include "uncuff/estimator.h"

#include "fixed.h"

#define EXPIRY_S 172800
#define FEWEST_BEATS 3

/* The fields of a beat from `sbp` on. A small offset from one pointer is far less code on a Cortex-M0. */
enum {
    SBP,
    DBP,
    MAP,
    SBP_SD,
    DBP_SD,
    MAP_SD,
    OUTPUTS
};

void ucf_estimator_init(ucf_estimator *self, int32_t model) {
    ucf_zero(self, sizeof *self);
    self->lines = model == UCF_MODEL_FUSED ? 0 : 2;
    self->line[0].index = self->line[1].index = model - 1;
    ucf_features_init(&self->features);
}

void ucf_estimator_refit(ucf_estimator *self) {
    if (self->count != 0) {
        ucf_fusion_fit(&self->fusion, self->readings, self->count, 0);
        ucf_fusion_fit(&self->fusion, self->readings, self->count, 1);
        if (self->lines != 0) {
            ucf_regression_fit(&self->line[0], self->readings, self->count, 0);
            ucf_regression_fit(&self->line[1], self->readings, self->count, 1);
        }
    }
}

void ucf_estimator_second(ucf_estimator *self) {
    ucf_reading *r = self->readings;
    for (int left = self->count; left > 0; left--, r++) {
        r->age = ucf_min(r->age + 1, UCF_OLDEST);
    }
    ucf_features_second(&self->features);
}

/* (systolic + 2 diastolic) / 3, rounded, for values below 2^14. */
UCF_INLINE int32_t mean_of(int32_t systolic, int32_t diastolic) {
    return ((systolic + 2 * diastolic + 1) * 21846) >> 16;
}

static ucf_withheld estimate(ucf_estimator *self, int32_t flags, int32_t *out) {
    if (self->count == 0) {
        return UCF_UNCALIBRATED;
    }
    if (self->readings->age >= EXPIRY_S) {
        return UCF_EXPIRED;
    }
    if (flags != 0 || self->features.beats[UCF_F_RATE] < FEWEST_BEATS) {
        return UCF_UNRELIABLE;
    }
    ucf_fusion_at(&self->fusion, &self->features, self->readings->age, out + SBP, out + SBP_SD);
    for (int p = 0; p < self->lines; p++) {
        /* A paper's line is taken to err further by what it differs from the fused estimate. */
        const int32_t line = ucf_regression_at(&self->line[p], self->features.now);
        const int32_t apart = ucf_limit(line - out[SBP + p], 8191);
        out[SBP + p] = line;
        out[SBP_SD + p] += apart * apart;
    }
    if (!ucf_reading_possible(out[SBP], out[DBP])) {
        return UCF_UNRELIABLE;
    }
    out[SBP_SD] = ucf_sqrt(out[SBP_SD]);
    out[DBP_SD] = ucf_sqrt(out[DBP_SD]);
    out[MAP] = mean_of(out[SBP], out[DBP]);
    out[MAP_SD] = mean_of(out[SBP_SD], out[DBP_SD]);
    return UCF_GIVEN;
}

void ucf_estimator_beat(ucf_estimator *self, ucf_beat *beat, const ucf_shape *shape,
                        const ucf_harmonics *at_foot) {
    int32_t *out = (int32_t *)(void *)((uint8_t *)beat + offsetof(ucf_beat, sbp));
    ucf_features_beat(&self->features, beat, shape, at_foot);
    beat->withheld = (int32_t)estimate(self, beat->flags, out);
    for (int i = 0; i < OUTPUTS && beat->withheld != UCF_GIVEN; i++) {
        out[i] = UCF_NONE;
    }
}

ucf_status ucf_estimator_cuff(ucf_estimator *self, int32_t sbp, int32_t dbp) {
    ucf_reading *newest = self->readings;
    if (!ucf_reading_possible(sbp, dbp)) {
        return UCF_BAD_CUFF;
    }
    if (self->features.beats[UCF_F_RATE] < FEWEST_BEATS) {
        return UCF_NO_SIGNAL;
    }
    if (self->count < UCF_READINGS) {
        self->count++;
    }
    for (ucf_reading *r = newest + UCF_READINGS - 1; r != newest; r--) {
        ucf_copy(r, r - 1, sizeof *r);
    }
    newest->age = 0;
    newest->value[UCF_FEATURES] = (int16_t)sbp;
    newest->value[UCF_FEATURES + 1] = (int16_t)dbp;
    ucf_copy(newest->value, self->features.now, sizeof self->features.now);
    ucf_estimator_refit(self);
    return UCF_OK;
}

ucf_status ucf_estimator_undo(ucf_estimator *self) {
    if (self->count == 0) {
        return UCF_NOTHING_TO_UNDO;
    }
    self->count--;
    for (ucf_reading *r = self->readings; r != self->readings + UCF_READINGS - 1; r++) {
        ucf_copy(r, r + 1, sizeof *r);
    }
    ucf_estimator_refit(self);
    return UCF_OK;
}
