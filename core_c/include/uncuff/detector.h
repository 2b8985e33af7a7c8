/* Finds upstrokes: maxima of the wave's climb that stand out from those of recent beats. */
#ifndef UNCUFF_DETECTOR_H
#define UNCUFF_DETECTOR_H

#include "uncuff/wave.h"

/* Ticks that a candidate waits for a steeper one. 240 bpm is 12.5 ticks a beat. */
#define UCF_HOLD 10

/* A climb is the rise over four ticks, divided by four, less the drift. */
typedef struct {
    int32_t drift;     /* the baseline's rise in a tick, with 2 more fraction bits */
    int32_t climb;     /* at the tick before */
    int32_t rising;    /* not 0 when that climb topped the one before it */
    int32_t candidate; /* its climb; 0 when there is none */
    int32_t age;       /* ticks since the candidate */
    int32_t pause;     /* ticks since the last upstroke, up to 255 */
    int32_t last;      /* the last upstroke's climb */
    int32_t level;     /* the usual upstroke's climb */
    int32_t usual;     /* the usual pause between upstrokes, with 4 fraction bits */
    int32_t blank;     /* ticks for which the wave is not to be believed */
} ucf_detector;

void ucf_detector_init(ucf_detector *self);

/* Reads the wave up to `tick`. Returns true when it confirms an upstroke, which lies pause + 2 ticks back.
 * `hurry` confirms the candidate in hand at once. */
bool ucf_detector_step(ucf_detector *self, const ucf_wave *wave, int32_t tick, bool hurry);

#endif
