#include "uncuff/estimator.h"

#include "fixed.h"

#define EXPIRY_S 172800
#define FEWEST_BEATS 3

void ucf_estimator_init(ucf_estimator *self, int32_t model) {
    ucf_zero(self, sizeof *self);
    self->line[0].index = self->line[1].index = model - 1;
    ucf_features_init(&self->features);
}

void ucf_estimator_refit(ucf_estimator *self) {
    for (int p = 0; p < 2 && self->count != 0; p++) {
        ucf_fusion_fit(&self->fusion, self->readings, (int)self->count, p);
        if (self->line[p].index >= 0) {
            ucf_regression_fit(&self->line[p], self->readings, self->count, p);
        }
    }
}

void ucf_estimator_second(ucf_estimator *self) {
    ucf_features_second(&self->features);
    for (ucf_reading *r = self->readings; r < self->readings + self->count; r++) {
        r->age += r->age < UCF_OLDEST;
    }
}

static ucf_withheld estimate(ucf_estimator *self, ucf_beat *beat) {
    int32_t pressure[2];
    int32_t variance[2];
    if (self->count == 0) {
        return UCF_UNCALIBRATED;
    }
    if (self->readings->age >= EXPIRY_S) {
        return UCF_EXPIRED;
    }
    if (beat->flags != 0 || self->features.beats[UCF_F_RATE] < FEWEST_BEATS) {
        return UCF_UNRELIABLE;
    }
    ucf_fusion_at(&self->fusion, &self->features, self->readings->age, pressure, variance);
    for (int p = 0; p < 2 && self->line[p].index >= 0; p++) {
        /* A paper's line is taken to err further by what it differs from the fused estimate. */
        const int32_t line = ucf_regression_at(&self->line[p], self->features.now);
        const int32_t apart = ucf_limit(line - pressure[p], 8191);
        pressure[p] = line;
        variance[p] += apart * apart;
    }
    if (!ucf_reading_possible(pressure[0], pressure[1])) {
        return UCF_UNRELIABLE;
    }
    beat->sbp = pressure[0];
    beat->dbp = pressure[1];
    beat->map = ucf_div(beat->sbp + 2 * beat->dbp + 1, 3);
    beat->sbp_sd = ucf_sqrt(variance[0]);
    beat->dbp_sd = ucf_sqrt(variance[1]);
    beat->map_sd = ucf_div(beat->sbp_sd + 2 * beat->dbp_sd, 3);
    return UCF_GIVEN;
}

void ucf_estimator_beat(ucf_estimator *self, ucf_beat *beat, const ucf_shape *shape,
                        const ucf_harmonics *at_foot) {
    ucf_features_beat(&self->features, beat, shape, at_foot);
    beat->sbp = beat->dbp = beat->map = beat->sbp_sd = beat->dbp_sd = beat->map_sd = UCF_NONE;
    beat->withheld = (int32_t)estimate(self, beat);
}

ucf_status ucf_estimator_cuff(ucf_estimator *self, int32_t sbp, int32_t dbp) {
    ucf_reading *newest = self->readings;
    if (!ucf_reading_possible(sbp, dbp)) {
        return UCF_BAD_CUFF;
    }
    if (self->features.beats[UCF_F_RATE] < FEWEST_BEATS) {
        return UCF_NO_SIGNAL;
    }
    self->count += self->count < UCF_READINGS;
    for (ucf_reading *r = newest + self->count - 1; r > newest; r--) {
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
    for (ucf_reading *r = self->readings; r < self->readings + self->count; r++) {
        ucf_copy(r, r + 1, sizeof *r);
    }
    ucf_estimator_refit(self);
    return UCF_OK;
}
