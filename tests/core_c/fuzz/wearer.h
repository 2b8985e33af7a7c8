/* An engine on a synthetic wearer, with everything that comes out checked against the header's promises.
 * Random samples hardly ever make a good beat, so the fuzzers change the wearer instead. */
#ifndef FUZZ_WEARER_H
#define FUZZ_WEARER_H

#include <stdio.h>
#include <stdlib.h>

#include "input.h"

#define CHECK(condition)                                                                                     \
    ((condition) ? (void)0                                                                                   \
                 : ((void)fprintf(stderr, "%s:%d: not %s\n", __FILE__, __LINE__, #condition), abort()))

typedef struct {
    int32_t period_ms;
    int32_t rise_ms;
    int32_t echo;   /* height of the reflected wave, in 1/256 of the pulse */
    int32_t lag_ms; /* from the R peak to the foot */
    int32_t level;  /* counts */
    int32_t swing;
    int32_t red_level;
    int32_t red_swing; /* 0: no red light */
    int32_t r_height;
    int32_t noise; /* in 1/256 of each signal */
} body;

typedef enum {
    LOSE_PPG = 1,
    LOSE_RED = 2,
    LOSE_ECG = 4,
    STOP_PPG = 8, /* not even pushed, so the two streams part in time */
    STOP_ECG = 16
} fault;

typedef struct {
    ucf_engine engine;
    ucf_config config;
    body body;
    ucf_beat beat; /* the latest */
    int32_t beats;
    int faults;
    int64_t now_ns;
    int64_t next_ppg_ns;
    int64_t next_ecg_ns;
    int64_t foot_ns;
    int64_t calls_left; /* keeps one input's run short */
    uint32_t seed;
} wearer;

/* A wearer at rest, whose beats are good. */
ucf_status wearer_start(wearer *self, const ucf_config *config);

void wearer_change(wearer *self, input *in);
void wearer_live(wearer *self, int32_t ms);

/* True: self->beat is new. */
bool wearer_push_ppg(wearer *self, int32_t ppg, int32_t red);

ucf_status wearer_cuff(wearer *self, int32_t sbp, int32_t dbp);
ucf_status wearer_undo(wearer *self);
ucf_status wearer_load(wearer *self, const uint8_t *blob, size_t size, int32_t elapsed_s);
void wearer_finish(wearer *self);

#endif
