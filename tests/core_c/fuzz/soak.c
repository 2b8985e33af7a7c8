/* Days on one wearer, past the wrap of every counter. Usage: soak SCENARIO PPG_UHZ ECG_UHZ
 *
 * Times wrap after 5.8 hours, 16 bits of beats or seconds after 13 and 18, and 32 bits of time after 93. */
#include <string.h>

#include "wearer.h"

#define HOUR_MS 3600000L
#define WRAP_MS ((UCF_TIME_MASK + 1LL) * 1000 / UCF_SECOND)

static bool near(int32_t value, int32_t wanted, int32_t tolerance) {
    return value != UCF_NONE && labs((long)value - wanted) <= tolerance;
}

/* Each beat of the next `ms` is good and like `first`, none is missing, and its time is the wearer's. */
static void expect_steady(wearer *one, const ucf_beat *first, int32_t ms, ucf_withheld withheld) {
    const int32_t step_ms = 100; /* too short for two beats */
    const int32_t period = (int32_t)(one->body.period_ms * UCF_SECOND / 1000);
    const int32_t beats_before = one->beats;
    const int64_t end = one->now_ns + ms * 1000000LL;
    while (one->now_ns < end) {
        const ucf_beat last = one->beat;
        wearer_live(one, step_ms);
        const ucf_beat *beat = &one->beat;
        if (beat->time == last.time) {
            continue;
        }
        CHECK(beat->flags == 0 && beat->withheld == (int32_t)withheld);
        CHECK(near(beat->interval, period, UCF_SECOND / 50));
        CHECK(beat->interval == ((beat->time - last.time) & UCF_TIME_MASK));
        CHECK(near(beat->pat, first->pat, UCF_SECOND / 50));
        CHECK(withheld != UCF_GIVEN || near(beat->sbp, 1200, 50));
        const int64_t late = one->now_ns / (1000000000 / UCF_SECOND) - beat->reported;
        CHECK(((late + UCF_SECOND) & UCF_TIME_MASK) < 2LL * UCF_SECOND);
    }
    CHECK(near(one->beats - beats_before, ms / one->body.period_ms, 1));
}

static void take_reading(wearer *one) {
    CHECK(wearer_cuff(one, 1200, 800) == UCF_OK);
    wearer_live(one, 3000);
}

static void with_readings(wearer *one, const ucf_beat *first) {
    for (int hour = 0; hour < 95; hour++) {
        take_reading(one);
        expect_steady(one, first, HOUR_MS, UCF_GIVEN);
    }
}

/* An age that wrapped would bring the calibration back to life. */
static void neglected(wearer *one, const ucf_beat *first) {
    take_reading(one);
    for (int hour = 0; one->beat.withheld != UCF_EXPIRED; hour++) {
        CHECK(hour < 31 * 24);
        wearer_live(one, HOUR_MS);
    }
    for (int hour = 0; hour < 37; hour++) {
        expect_steady(one, first, HOUR_MS, UCF_EXPIRED);
    }
    take_reading(one);
    expect_steady(one, first, 60000, UCF_GIVEN);
}

/* After a silence of just one wrap, what the engine remembers looks recent. */
static void silences(wearer *one, const ucf_beat *first) {
    static const int faults[] = {LOSE_PPG | LOSE_ECG, LOSE_PPG, LOSE_ECG, 0};
    const body resting = one->body;
    for (size_t index = 0; index < sizeof faults / sizeof faults[0]; index++) {
        one->faults = faults[index];
        if (faults[index] == 0) { /* flat lines */
            one->body.swing = one->body.r_height = 0;
        }
        wearer_live(one, 5000);
        for (int32_t second = 5; second < WRAP_MS / 1000 + 1; second++) {
            const int32_t beats = one->beats;
            wearer_live(one, 1000);
            CHECK(faults[index] == LOSE_ECG ? one->beat.pat == UCF_NONE : one->beats == beats);
        }
        CHECK(faults[index] == LOSE_ECG || wearer_cuff(one, 1200, 800) == UCF_NO_SIGNAL);
        one->faults = 0;
        one->body = resting;
        wearer_live(one, 20000);
        take_reading(one);
        expect_steady(one, first, 60000, UCF_GIVEN);
    }
}

int main(int argc, char **argv) {
    static wearer one;
    ucf_config config;
    CHECK(argc == 4);
    ucf_default_config(&config);
    config.ppg_rate_uhz = (int32_t)strtol(argv[2], NULL, 10);
    config.ecg_rate_uhz = (int32_t)strtol(argv[3], NULL, 10);
    CHECK(wearer_start(&one, &config) == UCF_OK);
    one.calls_left = INT64_MAX;
    wearer_live(&one, 30000);
    const ucf_beat first = one.beat;
    if (strcmp(argv[1], "readings") == 0) {
        with_readings(&one, &first);
    } else if (strcmp(argv[1], "neglected") == 0) {
        neglected(&one, &first);
    } else {
        silences(&one, &first);
    }
    printf("%ld hours\n", (long)(one.now_ns / 1000000 / HOUR_MS));
    return 0;
}
