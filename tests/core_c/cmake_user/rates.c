/* Reads a 100 Hz PPG of native int32_t from standard input, and prints each beat's time and rate. */
#include <stdio.h>

#include <uncuff.h>

static void show(const ucf_beat *beat) {
    printf("%ld %ld\n", (long)beat->time, (long)beat->rate);
}

int main(void) {
    static ucf_engine engine;
    ucf_config config;
    ucf_beat beat;
    int32_t sample = 0;

    ucf_default_config(&config);
    config.ppg_rate_uhz = 100000000;
    config.inverted = 1;
    if (ucf_init(&engine, &config) != UCF_OK) {
        return 1;
    }
    while (fread(&sample, sizeof sample, 1, stdin) == 1) {
        if (ucf_push_ppg(&engine, sample, UCF_NONE, &beat)) {
            show(&beat);
        }
    }
    while (ucf_finish(&engine, &beat)) {
        show(&beat);
    }
    return 0;
}
