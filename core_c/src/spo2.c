#include "uncuff/spo2.h"

#include "fixed.h"

#define MOST_PULSE 268435456

void ucf_spo2_turn(ucf_spo2 *self) {
    for (int colour = 0; colour < 2; colour++) {
        const int32_t change = self->sample[colour] - self->light[colour];
        self->pulse[colour] =
            ucf_clamp(self->pulse[colour] + (self->darkening ? -change : change), -MOST_PULSE, MOST_PULSE);
        self->light[colour] = self->sample[colour];
    }
    self->darkening = !self->darkening;
}

int32_t ucf_spo2_beat(ucf_spo2 *self, bool usable, const int32_t *curve) {
    int32_t ratio = 0;
    if (usable && self->pulse[0] > 0 && self->light[0] > 0 && self->light[1] > 0) {
        ratio = ucf_mul(ucf_ratio(self->pulse[1], self->pulse[0], 14),
                        ucf_ratio(self->light[0], self->light[1], 14), 16);
    }
    self->pulse[0] = 0;
    self->pulse[1] = 0;
    if (ratio < UCF_ONE / 8 || ratio > 3 * UCF_ONE) { /* no blood gives that */
        return UCF_NONE;
    }
    self->ratio = self->ratio == 0 ? ratio : self->ratio + ucf_shr(ratio - self->ratio + 2, 2);
    const int32_t slope = curve[1] + ucf_shr(curve[2] * self->ratio + 2048, 12);
    return ucf_clamp(curve[0] + ucf_shr(slope * self->ratio + 2048, 12), 0, 1000);
}
