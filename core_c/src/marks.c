#include "uncuff/marks.h"

#include "fixed.h"
#include "uncuff/filter.h"
#include "uncuff/wave.h"

void ucf_marks_init(ucf_marks *self, const ucf_config *config) {
    self->low =
        config->contact_level == 0 ? -UCF_SAMPLE_MAX : ucf_max(config->contact_level, -UCF_SAMPLE_MAX);
    self->high = config->full_scale == 0 ? UCF_SAMPLE_MAX : ucf_min(config->full_scale, UCF_SAMPLE_MAX);
}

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

bool ucf_marks_tick(ucf_marks *self) {
    self->latest = self->fresh;
    self->window |= self->fresh;
    self->lost = self->fresh & (UCF_GAP | UCF_NO_CONTACT) ? ucf_min(self->lost + 1, 3) : 0;
    return self->lost == 3;
}

/* A pulse slows before it turns. One that stops dead from a quarter of full speed has hit a rail. */
void ucf_marks_flat(ucf_marks *self, const int32_t *ring, int32_t tick, int32_t steep) {
    const ucf_wave wave = {ring, UCF_RING - 1};
    const int32_t stopping = ucf_abs(ucf_wave_rise(&wave, tick - 2));
    if (self->lost == 0 && stopping != 0 && stopping < ucf_abs(ucf_wave_rise(&wave, tick - 3)) >> 2 &&
        ucf_abs(ucf_wave_rise(&wave, tick - 5)) > (steep >> 2) + 32) {
        self->window |= UCF_CLIPPED;
    }
}
