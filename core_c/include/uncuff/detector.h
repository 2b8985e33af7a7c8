/* Finds upstrokes: maxima of the wave's climb that stand out, or come when a beat is due.
 *
 * A maximum above a threshold becomes the candidate, and is confirmed unless a better one follows within
 * its hold. A weak one is held for longer, so the threshold can be low where a beat is due. */
#ifndef UNCUFF_DETECTOR_H
#define UNCUFF_DETECTOR_H

#include "uncuff/types.h"

/* The usual pause until a pulse has shown its own: 0.8 s. */
#define UCF_FIRST_PAUSE 640

/* A climb is the rise over four ticks, divided by four, less the drift. Levels are climbs too. */
typedef struct {
    int32_t drift;     /* the baseline's rise in a tick, with 2 more fraction bits */
    int32_t climb;     /* at the tick before */
    int32_t rising;    /* not 0 when that climb topped the one before it */
    int32_t candidate; /* its climb; 0 when there is none */
    int32_t merit;     /* its climb, weighted by how well it is timed */
    int32_t hold;      /* ticks for which it has to stay the best */
    int32_t age;       /* ticks since the candidate */
    int32_t pause;     /* ticks since the last upstroke, up to 255 */
    int32_t span;      /* ticks from the last strong upstroke to the last of any kind, up to 128 */
    int32_t repeat;    /* the span that ended with the last strong upstroke */
    int32_t last;      /* the last upstroke's climb */
    int32_t level;     /* the usual upstroke's climb */
    int32_t usual;     /* the usual pause between strong upstrokes, with 4 fraction bits */
    int32_t blank;     /* ticks for which the wave is not to be believed */
} ucf_detector;

void ucf_detector_init(ucf_detector *self);

/* Takes the wave's rise over its last four ticks. Returns true when it confirms an upstroke, which lies
 * pause + 2 ticks back. `hurry` confirms the candidate in hand at once. Upstrokes are at least 10 ticks
 * apart. */
bool ucf_detector_step(ucf_detector *self, int32_t rise, bool hurry);

/* Confirms the candidate in hand, if there is one. */
bool ucf_detector_confirm(ucf_detector *self);

#endif
