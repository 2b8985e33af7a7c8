#include "uncuff/pulse.h"

#include "fixed.h"

int32_t ucf_pulse_steepest(const ucf_wave *wave, int32_t tick) {
    int32_t best = tick;
    int32_t greatest = -UCF_LIMIT;
    for (int32_t at = tick - 2; at < tick + 2; at++) {
        const int32_t rise = ucf_wave_rise(wave, at);
        if (rise > greatest) {
            greatest = rise;
            best = at;
        }
    }
    return ucf_wave_vertex(wave, best, 1);
}

int32_t ucf_pulse_foot(const ucf_wave *wave, int32_t steepest, int32_t drift, int32_t reach) {
    int32_t tick = ucf_shr(steepest - 1, 8);
    const int32_t slow = drift + ucf_shr(ucf_wave_rise(wave, tick) - drift, 4);
    while (reach > 1 && ucf_wave_rise(wave, tick - 1) > slow) {
        tick--;
        reach--;
    }
    return ucf_min(ucf_wave_crossing(wave, tick, slow), steepest);
}

int32_t ucf_pulse_width(const ucf_shape *shape, int32_t period) {
    int32_t half = 0;
    for (int j = 1; j < UCF_POINTS; j++) {
        half = ucf_max(half, shape->point[j]);
    }
    half >>= 1;
    int32_t above = 0; /* in points, with 8 fraction bits */
    int32_t before = 0;
    for (int j = UCF_POINTS - 1; j >= 0; j--) {
        const int32_t high = ucf_max(before, shape->point[j]);
        const int32_t low = ucf_min(before, shape->point[j]);
        if (low > half) {
            above += 256;
        } else if (high > half) {
            above += ucf_ratio(high - half, high - low, 8);
        }
        before = shape->point[j];
    }
    return above * period >> 13;
}
