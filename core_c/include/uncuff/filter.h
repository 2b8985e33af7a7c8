/* Brings the PPG from its own rate to the 50 Hz wave that every later stage reads.
 *
 * Each tick is the signal under a triangle two ticks wide, built up from the signal's changes, so that a
 * steady level passes exactly at any rate. The ring holds those ticks smoothed by [1 2 1] / 4. */
#ifndef UNCUFF_FILTER_H
#define UNCUFF_FILTER_H

#include "uncuff/types.h"

/* Ticks kept: 2.56 s, which holds a beat at 30 bpm and the upstroke after it. */
#define UCF_RING 128
#define UCF_TICK_MASK 1048575

/* Levels are in 1/16 count, and rise in systole. */
typedef struct {
    int32_t older; /* the tick before `out` */
    int32_t out;   /* the last finished tick */
    int32_t near;  /* the next one */
    int32_t far;   /* the one after that */
    int32_t last;  /* the latest sample */
    int32_t started;
    int32_t direct; /* started, and with a split of 0 */
    int32_t gain;   /* from a sample to a level: 16, or -16 */
    int32_t phase;  /* of the next change within its tick, of which the whole is rate_uhz */
    int32_t rate_uhz;
    int32_t reciprocal; /* 2^44 / rate_uhz */
    int32_t split;      /* a sample is 2^split changes, so that there are at least 80 a second */
    int32_t step;       /* of the phase, for each change */
    int32_t tick;       /* the newest in the ring */
    int32_t ring[UCF_RING];
} ucf_filter;

void ucf_filter_init(ucf_filter *self, int32_t rate_uhz, bool inverted);

/* Takes a sample within +-UCF_SAMPLE_MAX; UCF_NONE holds the one before.
 * Returns how many ticks it added to the ring: 3 at most. */
int ucf_filter_push(ucf_filter *self, int32_t sample);

/* The short way for a sample that is not lost, while `direct` is set: takes sample * gain - last. */
int ucf_filter_step(ucf_filter *self, int32_t change);

#endif
