/* Pairs each pulse with the R peak that caused it, 0.08 to 1.3 s earlier. docs/ecg.md gives the method.
 *
 * The pairing follows one lag from beat to beat. It moves to another R peak only when that one's intervals
 * match the pulse intervals twice as well, and then gives no arrival time for at least five beats. */
#ifndef UNCUFF_ARRIVAL_H
#define UNCUFF_ARRIVAL_H

#include "uncuff/types.h"

#define UCF_ARRIVAL_PEAKS 12
#define UCF_ARRIVAL_CHOICES 7

typedef struct {
    int32_t peaks[UCF_ARRIVAL_PEAKS]; /* R times, newest first */
    int32_t count;
    int32_t lag;   /* average arrival time of the pairing being followed */
    int32_t home;  /* the lag when an arrival time was last given: where a new search starts */
    int32_t trust; /* 0 to 16: up 2 for a beat that fits the lag, down 1 for one that does not */
    /* Leaky sums of |pulse interval - RR interval|, at most 32 * 512. The paired R peak is in the
     * middle, with the three after it in front and the three before it behind. */
    int16_t misfit[UCF_ARRIVAL_CHOICES];
} ucf_arrival;

void ucf_arrival_init(ucf_arrival *a);

/* Takes the time of each R peak, in order. */
void ucf_arrival_add(ucf_arrival *a, int32_t r_time);

/* Takes every beat once, with time, interval and flags filled. Returns its pat, or UCF_NONE. */
int32_t ucf_arrival_pair(ucf_arrival *a, const ucf_beat *beat);

/* The latest R peak at or before `time`, else UCF_NONE. */
int32_t ucf_arrival_before(const ucf_arrival *a, int32_t time);

/* The earliest R peak after `time`, else UCF_NONE. */
int32_t ucf_arrival_after(const ucf_arrival *a, int32_t time);

#endif
