/* Decides whether a beat can be believed, from its shape, size and timing beside those before it. */
#ifndef UNCUFF_QUALITY_H
#define UNCUFF_QUALITY_H

#include "uncuff/shape.h"

#define UCF_OUTLINE 16

/* An outline is every other point of a shape, less their mean, divided by four: within +-1024. */
typedef struct {
    int32_t trust; /* grows with each beat like those before it, and falls with each that is not */
    int32_t
        tenure; /* how long a new shape or rate must persist to replace the average and the usual interval */
    int32_t range;    /* the last beat's */
    int32_t period;   /* the last beat's */
    int32_t interval; /* the usual one */
    int16_t average[UCF_OUTLINE];
    int16_t previous[UCF_OUTLINE];
} ucf_quality;

/* Takes a beat with its interval and the flags known from its samples. Adds the other flags and likeness. */
void ucf_quality_judge(ucf_quality *self, ucf_beat *beat, const ucf_shape *shape, bool after_good);

#endif
