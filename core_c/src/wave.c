#include "uncuff/wave.h"

#include "fixed.h"

int32_t ucf_wave_rise(const ucf_wave *wave, int32_t tick) {
    return wave->level[(tick + 1) & wave->mask] - wave->level[tick & wave->mask];
}

int32_t ucf_wave_at(const ucf_wave *wave, int32_t place) {
    const int32_t tick = ucf_shr(place, 8);
    const int32_t level = wave->level[tick & wave->mask];
    return level + ucf_part(wave->level[(tick + 1) & wave->mask] - level, place & 255);
}

int32_t ucf_wave_vertex(const ucf_wave *wave, int32_t tick, int32_t sign) {
    const int32_t top = ucf_wave_rise(wave, tick);
    const int32_t left = ucf_clamp(sign * (top - ucf_wave_rise(wave, tick - 1)), 0, UCF_LIMIT / 2);
    const int32_t right = ucf_clamp(sign * (top - ucf_wave_rise(wave, tick + 1)), 0, UCF_LIMIT / 2);
    return tick * 256 + 128 + ucf_ratio(left - right, left + right, 7);
}

int32_t ucf_wave_crossing(const ucf_wave *wave, int32_t tick, int32_t value) {
    const int32_t before = ucf_wave_rise(wave, tick - 1);
    return tick * 256 - 128 +
           ucf_clamp(ucf_ratio(value - before, ucf_wave_rise(wave, tick) - before, 8), 0, 256);
}
