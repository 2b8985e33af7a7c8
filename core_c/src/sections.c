#include "uncuff/sections.h"

#include "fixed.h"

/* A walk along the wave's rise, tick by tick. */
typedef struct {
    const ucf_wave *wave;
    int32_t trend;  /* the rise of the line between the feet */
    int32_t ripple; /* a turn of the rise smaller than this is noise */
    int32_t last;   /* the last tick of the beat */
    bool turned;    /* the last extreme found was a turn, not the end of the beat */
} walk;

/* The first tick from `tick` on whose rise has passed the trend: upward for sign 1, downward for -1. */
static int32_t passing(const walk *w, int32_t tick, int32_t sign) {
    while (tick < w->last && sign * (ucf_wave_rise(w->wave, tick) - w->trend) <= 0) {
        tick++;
    }
    return tick;
}

static int32_t crossing(const walk *w, int32_t tick, int32_t sign) {
    return ucf_wave_crossing(w->wave, passing(w, tick, sign), w->trend);
}

/* The tick of the next maximum (sign 1) or minimum (-1) of the rise. */
static int32_t extreme(walk *w, int32_t tick, int32_t sign) {
    int32_t best = tick;
    int32_t top = sign * ucf_wave_rise(w->wave, tick);
    w->turned = false;
    while (tick < w->last && !w->turned) {
        tick++;
        const int32_t rise = sign * ucf_wave_rise(w->wave, tick);
        if (rise > top) {
            top = rise;
            best = tick;
        }
        w->turned = rise < top - w->ripple;
    }
    return best;
}

void ucf_sections_find(int32_t *section, const ucf_wave *wave, int32_t start, int32_t steepest, int32_t end) {
    const int32_t up = ucf_shr(steepest, 8);
    walk w;
    w.wave = wave;
    w.trend = ucf_ratio(ucf_wave_at(wave, end) - ucf_wave_at(wave, start), ucf_max(end - start, 512), 8);
    w.ripple = ucf_abs(ucf_wave_rise(wave, up) - w.trend) >> 5;
    w.last = ucf_shr(end - 128, 8);

    /* First the place where each section ends. */
    const int32_t peak = passing(&w, up + 1, -1);
    const int32_t fall = extreme(&w, peak, -1);
    const int32_t rebound = extreme(&w, fall, 1);
    int count = 4;
    section[0] = steepest;
    section[1] = crossing(&w, peak, -1);
    section[2] = ucf_wave_vertex(wave, fall, -1);
    if (w.turned) {
        count = 8;
        section[4] = ucf_wave_vertex(wave, rebound, 1);
        section[3] = section[4];
        section[5] = section[4];
        if (ucf_wave_rise(wave, rebound) > w.trend) {
            section[3] = crossing(&w, fall, 1);
            section[5] = crossing(&w, rebound, -1);
        }
        section[6] = ucf_wave_vertex(wave, extreme(&w, rebound, -1), -1);
    }
    section[count - 1] = end;
    for (int i = 0; i < 8; i++) {
        if (i < count) {
            section[i] = ucf_clamp(section[i], start, end) - start;
            start += section[i];
        } else {
            section[i] = UCF_NONE;
        }
    }
}

void ucf_sections_average(ucf_sections *self, ucf_beat *beat, int32_t height_mm) {
    if (beat->flags != 0) {
        return;
    }
    uint16_t *newest = self->past[self->next];
    self->next = self->next == UCF_SECTION_BEATS - 1 ? 0 : self->next + 1;
    self->count = ucf_min(self->count + 1, UCF_SECTION_BEATS);
    int32_t *mean = beat->section_mean;
    for (int i = 0; i < 4; i++) {
        newest[i] = (uint16_t)beat->section[i]; /* a beat is shorter than the ring: below 2^15 */
        int32_t sum = self->count >> 1;
        for (int k = 0; k < UCF_SECTION_BEATS; k++) {
            sum += self->past[k][i];
        }
        mean[i] = ucf_div(sum, self->count);
    }
    beat->section_ratio = ucf_ratio(mean[2] + mean[3], mean[1] + mean[2] + mean[3], 12);
    if (height_mm != 0) {
        beat->pressure_index = (beat->section_ratio * height_mm * 10 + 2048) >> 12;
    }
}
