/* What the samples themselves show to be wrong: gaps, no contact and clipping. */
#ifndef UNCUFF_MARKS_H
#define UNCUFF_MARKS_H

#include "uncuff/types.h"

/* Beside the ucf_flag bits: a red sample was lost, or unfit. */
#define UCF_NO_RED 64

/* A window runs from one confirmed upstroke to the next, so a beat lies within the last two. */
typedef struct {
    int32_t low; /* samples from `low` up to, but without, `high` need no mark */
    int32_t high;
    int32_t fresh;    /* marks of the samples since the last tick */
    int32_t latest;   /* of the last tick */
    int32_t window;   /* of the ticks in this window */
    int32_t previous; /* of the window before */
    int32_t lost;     /* ticks in a row that had a gap or no contact, up to 3 */
} ucf_marks;

/* The rest of *self must be zero. */
void ucf_marks_init(ucf_marks *self, const ucf_config *config);

/* Notes a sample's marks. Returns it clamped, or UCF_NONE when it is lost or there is no contact. */
int32_t ucf_marks_sample(ucf_marks *self, const ucf_config *config, int32_t sample);

/* Ends a tick, unless it and the last had no mark. Returns true while too much is lost to trust the wave. */
bool ucf_marks_tick(ucf_marks *self);

/* Takes a tick of the filter's ring that equals the one before. `steep` is the climb of an upstroke. */
void ucf_marks_flat(ucf_marks *self, const int32_t *ring, int32_t tick, int32_t steep);

#endif
