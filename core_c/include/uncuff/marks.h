/* What the samples themselves show to be wrong: gaps, no contact and clipping. */
#ifndef UNCUFF_MARKS_H
#define UNCUFF_MARKS_H

#include "uncuff/wave.h"

/* Beside the ucf_flag bits: a red sample was lost, or unfit. */
#define UCF_NO_RED 64

/* A window runs from one confirmed upstroke to the next, so a beat lies within the last two. */
typedef struct {
    int32_t fresh;    /* marks of the samples since the last tick */
    int32_t latest;   /* of the last tick */
    int32_t window;   /* of the ticks in this window */
    int32_t previous; /* of the window before */
    int32_t lost;     /* ticks in a row that had a gap or no contact, up to 3 */
} ucf_marks;

/* Notes a sample's marks. Returns it clamped, or UCF_NONE when it is lost or there is no contact. */
int32_t ucf_marks_sample(ucf_marks *self, const ucf_config *config, int32_t sample);

/* Ends a tick. `steep` is the climb of an upstroke. Returns true while too much is lost to look for one. */
bool ucf_marks_tick(ucf_marks *self, const ucf_wave *wave, int32_t tick, int32_t steep);

#endif
