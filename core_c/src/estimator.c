#include "uncuff/estimator.h"

#include "fixed.h"

#define EXPIRY_S 172800L

static int line_feature(const ucf_estimator *self) {
    return self->model == UCF_MODEL_FUSED ? UCF_F_RATE : (int)self->model - 1;
}

void ucf_estimator_init(ucf_estimator *self, int32_t model) {
    ucf_zero(self, sizeof *self);
    self->model = model;
    for (int i = 0; i < UCF_FEATURES; i++) {
        self->feature[i] = UCF_ABSENT;
    }
    ucf_estimator_refit(self);
}

void ucf_estimator_refit(ucf_estimator *self) {
    ucf_regression_fit(&self->line, self->readings, (int)self->count, line_feature(self));
}

void ucf_estimator_second(ucf_estimator *self) {
    for (int i = 0; i < self->count; i++) {
        self->readings[i].age += self->readings[i].age < UCF_OLDEST;
    }
}

static void smooth(ucf_estimator *self, int index, int32_t value) {
    if (value != UCF_NONE) {
        int32_t old = self->feature[index] == UCF_ABSENT ? value : self->feature[index];
        old += ucf_shr((index == UCF_F_PHASE ? ucf_wrap(4 * (value - old)) / 4 : value - old) + 2, 2);
        self->feature[index] = (int16_t)(index == UCF_F_PHASE ? ucf_shr(ucf_wrap(4 * old), 2) : old);
    }
}

void ucf_estimator_beat(ucf_estimator *self, ucf_beat *beat, const ucf_shape *shape,
                        const ucf_harmonics *at_foot) {
    (void)shape;
    (void)at_foot;
    int32_t pressure[2];
    if (beat->flags == 0) {
        smooth(self, UCF_F_TRANSIT, beat->pat == UCF_NONE ? UCF_NONE : beat->pat + beat->peak);
        smooth(self, UCF_F_PHASE, beat->phase_shift == UCF_NONE ? UCF_NONE : ucf_shr(beat->phase_shift, 2));
        smooth(self, UCF_F_SECTIONS, beat->section_ratio);
        smooth(self, UCF_F_RATE, beat->rate);
    }
    beat->sbp = beat->dbp = beat->map = beat->sbp_sd = beat->dbp_sd = beat->map_sd = UCF_NONE;
    if (self->count == 0) {
        beat->withheld = UCF_UNCALIBRATED;
    } else if (self->readings[0].age >= EXPIRY_S) {
        beat->withheld = UCF_EXPIRED;
    } else if (beat->flags != 0 ||
               !ucf_regression_at(&self->line, self->readings, self->feature, line_feature(self), pressure) ||
               !ucf_reading_possible(pressure[0], pressure[1])) {
        beat->withheld = UCF_UNRELIABLE;
    } else {
        beat->withheld = UCF_GIVEN;
        beat->sbp = pressure[0];
        beat->dbp = pressure[1];
        beat->map = beat->dbp + ucf_div(beat->sbp - beat->dbp, 3);
        beat->sbp_sd = 40 + 2 * ucf_sqrt(self->readings[0].age);
        beat->dbp_sd = beat->map_sd = beat->sbp_sd >> 1;
    }
}

/* The engine has no memcpy, which assigning the struct would call. */
static void copy(ucf_reading *to, const ucf_reading *from) {
    for (size_t i = 0; i < sizeof *to; i++) {
        ((volatile uint8_t *)to)[i] = ((const uint8_t *)from)[i];
    }
}

ucf_status ucf_estimator_cuff(ucf_estimator *self, int32_t sbp, int32_t dbp) {
    if (!ucf_reading_possible(sbp, dbp)) {
        return UCF_BAD_CUFF;
    }
    if (self->feature[UCF_F_RATE] == UCF_ABSENT) {
        return UCF_NO_SIGNAL;
    }
    self->count += self->count < UCF_READINGS;
    for (int32_t i = self->count - 1; i > 0; i--) {
        copy(&self->readings[i], &self->readings[i - 1]);
    }
    self->readings[0].age = 0;
    self->readings[0].pressure[0] = (int16_t)sbp;
    self->readings[0].pressure[1] = (int16_t)dbp;
    for (int i = 0; i < UCF_FEATURES; i++) {
        self->readings[0].feature[i] = self->feature[i];
    }
    ucf_estimator_refit(self);
    return UCF_OK;
}

ucf_status ucf_estimator_undo(ucf_estimator *self) {
    if (self->count == 0) {
        return UCF_NOTHING_TO_UNDO;
    }
    self->count--;
    for (int i = 0; i < self->count; i++) {
        copy(&self->readings[i], &self->readings[i + 1]);
    }
    ucf_estimator_refit(self);
    return UCF_OK;
}
