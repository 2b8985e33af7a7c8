/* R peaks of a streaming ECG. docs/ecg.md gives the method. */
#ifndef UNCUFF_RPEAK_H
#define UNCUFF_RPEAK_H

#include "uncuff/types.h"

typedef struct {
    int32_t rate_uhz, span, left, origin, rise, area, lost, time;
    int32_t taps[7];
    int32_t envelope, height, age, lobe[2], lobe_time[2];
    int32_t level, last, polarity;
} ucf_rpeak;

/* rate_uhz: 100 to 1000 Hz, in microhertz. */
void ucf_rpeak_init(ucf_rpeak *r, int32_t rate_uhz);

/* Takes one sample (UCF_NONE: lost). Returns the time of an R peak just confirmed, else UCF_NONE. */
int32_t ucf_rpeak_push(ucf_rpeak *r, int32_t sample);

/* At the end of a recording: the time of the R peak still in hand, else UCF_NONE. */
int32_t ucf_rpeak_finish(ucf_rpeak *r);

#endif
