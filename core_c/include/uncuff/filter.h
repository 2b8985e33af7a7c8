/* Brings the PPG from its own rate to the 50 Hz wave that every later stage reads. */
#ifndef UNCUFF_FILTER_H
#define UNCUFF_FILTER_H

#include "uncuff/types.h"

/* Ticks kept: 2.56 s, which holds a beat at 30 bpm and the upstroke after it. */
#define UCF_RING 128
#define UCF_TICK_MASK 1048575L

/* A signal under a triangle two ticks wide, built up from its changes. All in 1/16 count. */
typedef struct {
    int32_t out;  /* the last finished tick */
    int32_t near; /* the next one */
    int32_t far;  /* the one after that */
    int32_t last; /* the latest sample */
    bool started;
} ucf_channel;

typedef struct {
    ucf_channel ppg; /* rising in systole */
    ucf_channel red;
    int32_t older; /* the tick before ppg.out */
    int32_t phase; /* of the next change within its tick, of which the whole is rate_uhz */
    int32_t rate_uhz;
    int32_t reciprocal; /* 2^44 / rate_uhz */
    int32_t split;      /* a sample is 2^split changes, so that there are at least 80 a second */
    int32_t tick;       /* the newest in the ring */
    int32_t ring[UCF_RING];
} ucf_filter;

void ucf_filter_init(ucf_filter *self, int32_t rate_uhz);

/* Takes a sample of each channel, within +-UCF_SAMPLE_MAX; UCF_NONE holds the one before.
 * Returns how many ticks it added to the ring: 3 at most. */
int ucf_filter_push(ucf_filter *self, int32_t ppg, int32_t red);

#endif
