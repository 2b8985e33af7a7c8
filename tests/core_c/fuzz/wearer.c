#include "wearer.h"

#include <string.h>

#define MS 1000000LL
#define ALL_FLAGS (2 * UCF_IRREGULAR - 1)

static bool absent_or_within(int32_t value, int32_t low, int32_t high) {
    return value == UCF_NONE || (value >= low && value <= high);
}

static void check_pressure(const ucf_beat *beat) {
    CHECK(beat->withheld >= UCF_GIVEN && beat->withheld <= UCF_UNRELIABLE);
    if (beat->withheld == UCF_GIVEN) {
        CHECK(0 < beat->dbp && beat->dbp <= beat->map && beat->map <= beat->sbp && beat->sbp < 5000);
        CHECK(beat->sbp_sd > 0 && beat->dbp_sd > 0 && beat->map_sd > 0);
    } else {
        CHECK(beat->sbp == UCF_NONE && beat->dbp == UCF_NONE && beat->map == UCF_NONE);
    }
}

static void check_beat(const ucf_beat *beat) {
    int32_t fields[sizeof *beat / sizeof(int32_t)];
    memcpy(fields, beat, sizeof fields);
    for (size_t index = 0; index < sizeof fields / sizeof fields[0]; index++) {
        /* Fits the protocol and MicroPython's small integers, and was written at all. */
        CHECK(fields[index] > -(1L << 30) && fields[index] < 1L << 30);
    }
    CHECK((beat->time & ~UCF_TIME_MASK) == 0 && (beat->reported & ~UCF_TIME_MASK) == 0);
    CHECK(((beat->reported - beat->time) & UCF_TIME_MASK) < 4 * UCF_SECOND);
    CHECK((beat->flags & ~ALL_FLAGS) == 0);
    CHECK(absent_or_within(beat->interval, 1, UCF_TIME_MASK));
    CHECK(beat->flags != 0 || absent_or_within(beat->rate, 200, 3200));
    CHECK(absent_or_within(beat->pat, 0, 2 * UCF_SECOND));
    CHECK(absent_or_within(beat->spo2, 0, 1000));
    CHECK(absent_or_within(beat->section_ratio, 0, UCF_ONE));
    for (int index = 0; index < 3; index++) {
        CHECK(absent_or_within(beat->phase[index], -UCF_TURN / 2, UCF_TURN / 2 - 1));
    }
    check_pressure(beat);
}

static bool same(const ucf_engine *one, const ucf_engine *other) {
    return memcmp((const void *)one, (const void *)other, sizeof *one) == 0;
}

/* A call that fails changes nothing, and one that succeeds leaves a calibration that loads. */
static ucf_status checked(const wearer *self, const ucf_engine *before, ucf_status status) {
    if (status == UCF_OK) {
        uint8_t blob[UCF_BLOB_SIZE];
        ucf_engine other;
        ucf_save_calibration(&self->engine, blob);
        CHECK(ucf_init(&other, &self->config) == UCF_OK);
        CHECK(ucf_load_calibration(&other, blob, sizeof blob, 0) == UCF_OK);
    } else {
        CHECK(same(before, &self->engine));
    }
    return status;
}

ucf_status wearer_start(wearer *self, const ucf_config *config) {
    static const body resting = {700, 130, 80, 180, 120000, 2000, 90000, 800, 900, 1};
    ucf_engine before;
    memset(self, 0, sizeof *self);
    memset(&self->engine, 0xA5, sizeof self->engine);
    memcpy(&before, &self->engine, sizeof before);
    self->config = *config;
    self->body = resting;
    self->calls_left = 20000;
    return checked(self, &before, ucf_init(&self->engine, config));
}

void wearer_change(wearer *self, input *in) {
    body *now = &self->body;
    const uint8_t parts = take_byte(in);
    now->period_ms = parts & 1 ? take_range(in, 180, 2600) : now->period_ms;
    now->rise_ms = parts & 2 ? take_range(in, 10, 500) : now->rise_ms;
    now->echo = parts & 4 ? take_byte(in) : now->echo;
    now->lag_ms = parts & 8 ? take_range(in, 0, 1500) : now->lag_ms;
    now->noise = parts & 16 ? take_magnitude(in, 9) - 1 : now->noise;
    now->r_height = parts & 32 ? take_any(in) : now->r_height;
    if (parts & 64) {
        now->level = take_any(in);
        now->swing = take_magnitude(in, 26);
    }
    if (parts & 128) {
        now->red_level = take_any(in);
        now->red_swing = take_magnitude(in, 26) - 1;
    }
}

/* Rises from 0 to 4096 in `rise`, and falls back by `end`, with round corners. */
static int64_t hump(int64_t at, int64_t rise, int64_t end) {
    if (at < 0 || at >= end) {
        return 0;
    }
    const int64_t x = at < rise ? 4096 * at / rise : 4096 * (end - at) / (end - rise);
    return x * x * (3 * 4096LL - 2 * x) >> 24;
}

/* `shape` has 12 fraction bits. */
static int32_t sample(wearer *self, int64_t level, int64_t swing, int64_t shape) {
    self->seed = self->seed * 1664525U + 1013904223U;
    const int64_t noise = ((int64_t)(self->seed >> 27) - 16) * self->body.noise;
    const int64_t value = level + swing * (shape + noise) / 4096;
    return (int32_t)(value < INT32_MIN ? INT32_MIN : (value > INT32_MAX ? INT32_MAX : value));
}

static void sample_ppg(wearer *self) {
    const body *now = &self->body;
    const int64_t at = self->now_ns - self->foot_ns;
    const int64_t period = now->period_ms * MS;
    const int64_t echo = hump(at - period * 2 / 5, period / 8, period / 3) * now->echo / 1024;
    const int64_t pulse = (hump(at, now->rise_ms * MS, period) + echo) * (self->config.inverted ? -1 : 1);
    const int32_t ppg = sample(self, now->level, now->swing, pulse);
    const int32_t red = sample(self, now->red_level, now->red_swing, pulse);
    const bool no_red = now->red_swing == 0 || self->faults & LOSE_RED;
    wearer_push_ppg(self, self->faults & LOSE_PPG ? (int32_t)UCF_NONE : ppg,
                    no_red ? (int32_t)UCF_NONE : red);
}

static void sample_ecg(wearer *self) {
    const int64_t at = (self->now_ns - self->foot_ns + self->body.lag_ms * MS) % (self->body.period_ms * MS);
    const int32_t ecg = sample(self, 2048, self->body.r_height, hump(at, 20 * MS, 40 * MS));
    ucf_push_ecg(&self->engine, self->faults & LOSE_ECG ? (int32_t)UCF_NONE : ecg);
}

void wearer_live(wearer *self, int32_t ms) {
    const int64_t end = self->now_ns + ms * MS;
    const int64_t ns_uhz = 1000000000LL * 1000000;
    for (; self->now_ns < end && self->calls_left > 0; self->calls_left--) {
        const bool is_ecg = self->config.ecg_rate_uhz != 0 && self->next_ecg_ns <= self->next_ppg_ns;
        self->now_ns = is_ecg ? self->next_ecg_ns : self->next_ppg_ns;
        while (self->now_ns - self->foot_ns >= self->body.period_ms * MS) {
            self->foot_ns += self->body.period_ms * MS;
        }
        if (is_ecg) {
            self->next_ecg_ns += ns_uhz / self->config.ecg_rate_uhz;
        } else {
            self->next_ppg_ns += ns_uhz / self->config.ppg_rate_uhz;
        }
        if (!(self->faults & (is_ecg ? STOP_ECG : STOP_PPG))) {
            (is_ecg ? sample_ecg : sample_ppg)(self);
        }
    }
    CHECK((ucf_signal(&self->engine) & ~ALL_FLAGS) == 0);
}

static bool take_beat(wearer *self, const ucf_beat *beat, bool complete) {
    if (complete) {
        check_beat(beat);
        self->beat = *beat;
        self->beats++;
    }
    return complete;
}

bool wearer_push_ppg(wearer *self, int32_t ppg, int32_t red) {
    ucf_beat beat;
    memset(&beat, 0x7F, sizeof beat);
    return take_beat(self, &beat, ucf_push_ppg(&self->engine, ppg, red, &beat));
}

void wearer_finish(wearer *self) {
    ucf_beat beat;
    int calls = 0;
    do {
        CHECK(++calls <= 3);
        memset(&beat, 0x7F, sizeof beat);
    } while (take_beat(self, &beat, ucf_finish(&self->engine, &beat)));
}

ucf_status wearer_cuff(wearer *self, int32_t sbp, int32_t dbp) {
    ucf_engine before;
    memcpy(&before, &self->engine, sizeof before);
    return checked(self, &before, ucf_cuff(&self->engine, sbp, dbp));
}

ucf_status wearer_undo(wearer *self) {
    ucf_engine before;
    memcpy(&before, &self->engine, sizeof before);
    return checked(self, &before, ucf_undo_cuff(&self->engine));
}

ucf_status wearer_load(wearer *self, const uint8_t *blob, size_t size, int32_t elapsed_s) {
    ucf_engine before;
    memcpy(&before, &self->engine, sizeof before);
    return checked(self, &before, ucf_load_calibration(&self->engine, blob, size, elapsed_s));
}
