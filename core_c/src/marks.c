#include "uncuff/marks.h"

#include "fixed.h"

int32_t ucf_marks_sample(ucf_marks *self, const ucf_config *config, int32_t sample) {
    if (sample == UCF_NONE) {
        self->fresh |= UCF_GAP;
        return UCF_NONE;
    }
    if (config->contact_level != 0 && sample < config->contact_level) {
        self->fresh |= UCF_NO_CONTACT;
        return UCF_NONE;
    }
    if (config->full_scale != 0 && sample >= config->full_scale) {
        self->fresh |= UCF_CLIPPED;
    }
    return ucf_clamp(sample, -UCF_SAMPLE_MAX, UCF_SAMPLE_MAX);
}

bool ucf_marks_tick(ucf_marks *self, const ucf_wave *wave, int32_t tick, int32_t steep) {
    self->latest = self->fresh;
    self->window |= self->fresh;
    self->lost = self->fresh & (UCF_GAP | UCF_NO_CONTACT) ? ucf_min(self->lost + 1, 3) : 0;
    /* A pulse slows before it turns. One that stops dead from a quarter of full speed has hit a rail. */
    if (wave->level[tick & wave->mask] == wave->level[(tick - 1) & wave->mask] && self->lost == 0 &&
        ucf_wave_rise(wave, tick - 2) != 0 && ucf_wave_rise(wave, tick - 3) != 0 &&
        ucf_abs(ucf_wave_rise(wave, tick - 5)) > (steep >> 2) + 32 &&
        ucf_abs(ucf_wave_rise(wave, tick - 2)) < ucf_abs(ucf_wave_rise(wave, tick - 3)) >> 2) {
        self->window |= UCF_CLIPPED;
    }
    return self->lost == 3;
}
