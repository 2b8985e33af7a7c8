#include "uncuff/estimator.h"

#include "fixed.h"

#define EXPIRY_S 86400L

void ucf_estimator_init(ucf_estimator *self, int32_t model) {
    ucf_zero(self, sizeof *self);
    self->model = model;
    self->rate = UCF_NONE;
}

void ucf_estimator_second(ucf_estimator *self) {
    self->age = ucf_min(self->age + 1, EXPIRY_S);
}

void ucf_estimator_beat(ucf_estimator *self, ucf_beat *beat, const ucf_shape *shape,
                        const ucf_harmonics *at_foot) {
    (void)shape;
    (void)at_foot;
    if (beat->flags == 0 && beat->rate != UCF_NONE) {
        self->rate = self->rate == UCF_NONE ? beat->rate : ucf_shr(7 * self->rate + beat->rate, 3);
    }
    beat->sbp = beat->dbp = beat->map = beat->sbp_sd = beat->dbp_sd = beat->map_sd = UCF_NONE;
    if (self->reading[0] == 0) {
        beat->withheld = UCF_UNCALIBRATED;
    } else if (self->age >= EXPIRY_S) {
        beat->withheld = UCF_EXPIRED;
    } else if (beat->flags != 0 || self->rate == UCF_NONE) {
        beat->withheld = UCF_UNRELIABLE;
    } else {
        const int32_t change = ucf_shr(self->rate - self->reading[2], 2);
        beat->withheld = UCF_GIVEN;
        beat->sbp = self->reading[0] + 2 * change;
        beat->dbp = self->reading[1] + change;
        beat->map = beat->dbp + ucf_div(beat->sbp - beat->dbp, 3);
        beat->sbp_sd = 40 + 2 * ucf_sqrt(self->age);
        beat->dbp_sd = beat->map_sd = beat->sbp_sd >> 1;
    }
}

ucf_status ucf_estimator_cuff(ucf_estimator *self, int32_t sbp, int32_t dbp) {
    if (sbp < 400 || sbp > 3000 || dbp < 150 || dbp > 2000 || sbp - dbp < 50) {
        return UCF_BAD_CUFF;
    }
    if (self->rate == UCF_NONE) {
        return UCF_NO_SIGNAL;
    }
    for (int i = 0; i < 3; i++) {
        self->earlier[i] = self->reading[i];
    }
    self->reading[0] = sbp;
    self->reading[1] = dbp;
    self->reading[2] = self->rate;
    self->age = 0;
    return UCF_OK;
}

ucf_status ucf_estimator_undo(ucf_estimator *self) {
    if (self->reading[0] == 0) {
        return UCF_NOTHING_TO_UNDO;
    }
    for (int i = 0; i < 3; i++) {
        self->reading[i] = self->earlier[i];
        self->earlier[i] = 0;
    }
    return UCF_OK;
}
