#include "beat.h"
#include "fixed.h"
#include "uncuff.h"
#include "uncuff/pulse.h"

/* An open beat is closed when its foot is this old, before the ring loses it. */
#define OLDEST_FOOT ((UCF_RING - 5) * INT32_C(256))
/* The filter spreads a jump over 5 ticks, and a climb looks 4 back. */
#define BLANK 7

void ucf_default_config(ucf_config *config) {
    ucf_zero(config, sizeof *config);
    config->ppg_rate_uhz = 100000000;
    config->batch = 15;
    config->spo2_curve[0] = 1100;
    config->spo2_curve[1] = -250;
}

static bool within(int32_t value, int32_t low, int32_t high) {
    return value >= low && value <= high;
}

static ucf_status check(const ucf_config *config) {
    if (!within(config->ppg_rate_uhz, 20000000, 1000000000)) {
        return UCF_BAD_PPG_RATE;
    }
    if (config->ecg_rate_uhz != 0 && !within(config->ecg_rate_uhz, 100000000, 1000000000)) {
        return UCF_BAD_ECG_RATE;
    }
    bool fit = within(config->inverted, 0, 1) && within(config->model, UCF_MODEL_FUSED, UCF_MODEL_RATE) &&
               within(config->batch, 2, 32) &&
               (config->height_mm == 0 || within(config->height_mm, 500, 2500)) &&
               (config->cut_delay == UCF_NONE || within(config->cut_delay, 0, UCF_SECOND));
    for (int i = 0; i < 3; i++) {
        fit = fit && within(config->spo2_curve[i], -10000, 10000);
    }
    return fit ? UCF_OK : UCF_BAD_SETTING;
}

ucf_status ucf_init(ucf_engine *engine, const ucf_config *config) {
    const ucf_status status = check(config);
    if (status != UCF_OK) {
        return status;
    }
    ucf_zero(engine, sizeof *engine);
    ucf_copy(&engine->config, config, sizeof *config);
    engine->foot = UCF_NONE;
    engine->upstroke = UCF_NONE;
    engine->verdict = UCF_NO_CONTACT;
    ucf_marks_init(&engine->marks, config);
    ucf_filter_init(&engine->filter, config->ppg_rate_uhz, config->inverted != 0);
    ucf_detector_init(&engine->detector);
    ucf_rpeak_init(&engine->rpeak, ucf_max(config->ecg_rate_uhz, 100000000));
    ucf_arrival_init(&engine->arrival);
    ucf_estimator_init(&engine->estimator, config->model);
    return UCF_OK;
}

/* An upstroke closes the open beat, if there is one, and opens the next. */
UCF_NOINLINE static bool take_upstroke(ucf_engine *engine, int32_t tick, ucf_beat *beat) {
    const ucf_wave wave = {engine->filter.ring, UCF_RING - 1};
    const int32_t upstroke = ucf_pulse_steepest(&wave, tick - engine->detector.pause - 2);
    const int32_t interval = engine->upstroke == UCF_NONE ? UCF_NONE : ucf_since(upstroke, engine->upstroke);
    const int32_t reach = interval == UCF_NONE ? 15 : ucf_clamp(interval >> 9, 1, 15);
    const int32_t foot = ucf_pulse_foot(&wave, upstroke, ucf_shr(engine->detector.drift, 2), reach);
    const bool open = engine->foot != UCF_NONE;
    if (open) {
        ucf_beat_close(engine, beat, tick, foot, 0);
    }
    engine->foot = foot & UCF_TIME_MASK;
    engine->upstroke = upstroke & UCF_TIME_MASK;
    engine->interval = interval;
    engine->marks.previous = engine->marks.window;
    engine->marks.window = 0;
    return open;
}

UCF_NOINLINE static void take_second(ucf_engine *engine) {
    engine->clock = 0;
    ucf_estimator_second(&engine->estimator);
    if (engine->detector.pause >= 150) { /* 3 s without an upstroke */
        engine->verdict = UCF_NO_CONTACT;
    }
    if (engine->detector.pause >= 200) {
        engine->upstroke = UCF_NONE;
        engine->quality.trust = 0;
        engine->quality.tenure = 0;
        /* A drift that a jolt left behind would hide every pulse, and unwinds slowly without one. */
        engine->detector.drift = ucf_min(engine->detector.drift, 0);
        engine->detector.usual = UCF_FIRST_PAUSE;
    }
}

UCF_INLINE bool take_tick(ucf_engine *engine, int32_t tick, ucf_beat *beat) {
    const int32_t *ring = engine->filter.ring;
    const int32_t level = ring[tick & (UCF_RING - 1)];
    if ((engine->marks.fresh | engine->marks.latest) != 0 && ucf_marks_tick(&engine->marks)) {
        engine->detector.blank = BLANK;
    }
    if (level == ring[(tick - 1) & (UCF_RING - 1)]) {
        ucf_marks_flat(&engine->marks, ring, tick, engine->detector.last);
    }
    if (++engine->clock == 50) {
        take_second(engine);
    }
    const bool stale =
        engine->foot != UCF_NONE && ((tick * 256 - engine->foot) & UCF_TIME_MASK) > OLDEST_FOOT;
    if (ucf_detector_step(&engine->detector, level - ring[(tick - 4) & (UCF_RING - 1)], stale)) {
        return take_upstroke(engine, tick, beat);
    }
    if (stale) {
        ucf_beat_close(engine, beat, tick, UCF_NONE, UCF_IRREGULAR);
    }
    return stale;
}

/* Only the samples that complete a tick count toward saturation, which needs raw light in both colours. */
UCF_INLINE void take_light(ucf_engine *engine, int32_t red) {
    if (red <= 0 || red >= engine->marks.high) {
        engine->marks.window |= UCF_NO_RED;
        return;
    }
    /* Only a rise at a quarter of an upstroke's speed counts as a turn: noise makes many slower ones. */
    const int32_t rise = engine->filter.out - engine->filter.older;
    if (engine->spo2.darkening ? rise < 0 : rise > engine->detector.level >> 2) {
        ucf_spo2_turn(&engine->spo2);
    }
    engine->spo2.sample[0] = -ucf_shr(engine->filter.last, 4);
    engine->spo2.sample[1] = red;
}

bool ucf_push_ppg(ucf_engine *engine, int32_t ppg, int32_t red, ucf_beat *beat) {
    ucf_filter *filter = &engine->filter;
    int ticks = filter->direct && ppg >= engine->marks.low && ppg < engine->marks.high
                    ? ucf_filter_step(filter, ppg * filter->gain - filter->last)
                    : ucf_filter_push(filter, ucf_marks_sample(&engine->marks, &engine->config, ppg));
    if (ticks == 0) {
        return false;
    }
    take_light(engine, red);
    /* Beats close at least 10 ticks apart, so no two of these ticks write one. */
    bool closed = false;
    do {
        closed |= take_tick(engine, engine->filter.tick - --ticks, beat);
    } while (ticks > 0);
    engine->marks.fresh = 0;
    return closed;
}

void ucf_push_ecg(ucf_engine *engine, int32_t ecg) {
    if (engine->config.ecg_rate_uhz != 0) {
        const int32_t time = ucf_rpeak_push(&engine->rpeak, ecg);
        if (time != UCF_NONE) {
            ucf_arrival_add(&engine->arrival, time);
        }
    }
}

bool ucf_finish(ucf_engine *engine, ucf_beat *beat) {
    if (ucf_detector_confirm(&engine->detector) && take_upstroke(engine, engine->filter.tick, beat)) {
        return true;
    }
    const bool open = engine->foot != UCF_NONE;
    if (open) {
        ucf_beat_close(engine, beat, engine->filter.tick, UCF_NONE, UCF_GAP);
    }
    return open;
}

int32_t ucf_signal(const ucf_engine *engine) {
    return engine->marks.latest | engine->verdict;
}

ucf_status ucf_cuff(ucf_engine *engine, int32_t sbp, int32_t dbp) {
    return ucf_estimator_cuff(&engine->estimator, sbp, dbp);
}

ucf_status ucf_undo_cuff(ucf_engine *engine) {
    return ucf_estimator_undo(&engine->estimator);
}

void ucf_save_calibration(const ucf_engine *engine, uint8_t *blob) {
    ucf_calibration_save(&engine->estimator, blob);
}

ucf_status ucf_load_calibration(ucf_engine *engine, const uint8_t *blob, size_t size, int32_t elapsed_s) {
    return ucf_calibration_load(&engine->estimator, blob, size, elapsed_s);
}
