#include "beat.h"

#include "fixed.h"
#include "uncuff/pulse.h"

/* The ring holds this much before the tick in hand, as the filter may be two ticks ahead of it. */
#define REACH ((UCF_RING - 3) * INT32_C(256))

static void measure(ucf_beat *beat, const ucf_wave *wave, int32_t foot, int32_t upstroke, int32_t end) {
    ucf_sections_find(beat->section, wave, foot, upstroke, end);
    beat->peak = beat->section[1];
    beat->amplitude = ucf_wave_at(wave, upstroke + beat->peak) - ucf_wave_at(wave, foot);
    /* The rise is taken across the upstroke's own place, so that it does not jump from tick to tick. */
    beat->slope =
        ucf_ratio(ucf_wave_at(wave, upstroke + 128) - ucf_wave_at(wave, upstroke - 128), beat->amplitude, 12);
}

/* Takes the shape from the last R peak plus the delay to the next. False when the ECG gives no such span. */
static bool cut_at_r(const ucf_engine *engine, ucf_shape *shape, const ucf_wave *wave, const ucf_beat *beat,
                     int32_t now) {
    const int32_t delay = engine->config.cut_delay;
    const int32_t first = ucf_arrival_before(&engine->arrival, ucf_later(beat->time, -delay));
    const int32_t next = first == UCF_NONE ? UCF_NONE : ucf_arrival_after(&engine->arrival, first);
    if (next == UCF_NONE) {
        return false;
    }
    const int32_t age = ucf_since(now, first) - delay;
    const int32_t length = ucf_since(next, first);
    if (age > REACH || length > age - 256 || ucf_abs(length - beat->period) > beat->period >> 2) {
        return false;
    }
    ucf_shape_take(shape, wave, now - age, length);
    return true;
}

/* Fills the harmonics, at the cut that the configuration asks for. */
UCF_NOINLINE static void analyse(ucf_engine *engine, ucf_beat *beat, const ucf_wave *wave,
                                 const ucf_harmonics *at_foot, int32_t now) {
    const ucf_shape *shape = &engine->shape;
    ucf_harmonics harmonics;
    if (engine->config.ecg_rate_uhz == 0 || engine->config.cut_delay == UCF_NONE) {
        ucf_harmonics_report(at_foot, beat);
    } else if (cut_at_r(engine, &engine->cut, wave, beat, now)) {
        shape = &engine->cut;
        ucf_harmonics_find(&harmonics, shape);
        ucf_harmonics_report(&harmonics, beat);
    } else {
        return;
    }
    if (beat->flags == 0 && ucf_coherent_add(&engine->coherent, shape, engine->config.batch, &engine->cut)) {
        ucf_harmonics_find(&harmonics, &engine->cut);
        beat->coherent_shift = ucf_wrap(harmonics.phase[1] - harmonics.phase[0]);
    }
}

void ucf_beat_close(ucf_engine *engine, ucf_beat *beat, int32_t tick, int32_t end, int32_t flags) {
    const ucf_wave wave = {engine->filter.ring, UCF_RING - 1};
    const int32_t now = tick * 256;
    const int32_t foot = now - ucf_since(now, engine->foot);
    const int32_t upstroke = now - ucf_since(now, engine->upstroke);
    const int32_t marks = engine->marks.window | engine->marks.previous;
    for (size_t i = 0; i < sizeof *beat; i += sizeof(int32_t)) {
        *(int32_t *)(void *)((uint8_t *)beat + i) = UCF_NONE;
    }
    beat->time = engine->upstroke;
    beat->reported = ucf_later(now, 512);
    beat->flags = flags | (marks & ~UCF_NO_RED);
    beat->interval = engine->interval;
    beat->foot = upstroke - foot;

    ucf_harmonics at_foot; /* the estimator reads it only for a good beat, which has an end */
    if (end != UCF_NONE) {
        beat->period = end - foot;
        measure(beat, &wave, foot, upstroke, end);
        ucf_shape_take(&engine->shape, &wave, foot, beat->period);
        beat->width = ucf_pulse_width(&engine->shape, beat->period);
        ucf_quality_judge(&engine->quality, beat, &engine->shape, engine->verdict == 0);
        ucf_sections_average(&engine->sections, beat, engine->config.height_mm);
        ucf_harmonics_find(&at_foot, &engine->shape);
        analyse(engine, beat, &wave, &at_foot, now);
    }
    if (beat->interval != UCF_NONE && !(beat->flags & (UCF_NO_CONTACT | UCF_NOISE | UCF_GAP))) {
        beat->rate = ucf_div(600 * UCF_SECOND + (beat->interval >> 1), beat->interval);
    }
    if (engine->config.ecg_rate_uhz != 0) {
        beat->pat = ucf_arrival_pair(&engine->arrival, beat);
    }
    beat->spo2 =
        ucf_spo2_beat(&engine->spo2, beat->flags == 0 && engine->config.inverted && !(marks & UCF_NO_RED),
                      engine->config.spo2_curve);
    ucf_estimator_beat(&engine->estimator, beat, &engine->shape, &at_foot);
    engine->verdict = beat->flags;
    engine->foot = UCF_NONE;
}
