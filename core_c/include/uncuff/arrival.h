/* Pairs each pulse with the R peak that caused it. docs/ecg.md gives the method. */
#ifndef UNCUFF_ARRIVAL_H
#define UNCUFF_ARRIVAL_H

#include "uncuff/types.h"

#define UCF_ARRIVAL_PEAKS 12

typedef struct {
    int32_t peaks[UCF_ARRIVAL_PEAKS]; /* R times, newest first */
    int32_t count;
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
