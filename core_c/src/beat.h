/* Runs the stages that work once a beat. */
#ifndef UNCUFF_BEAT_H
#define UNCUFF_BEAT_H

#include "uncuff.h"

/* Fills the record of the open beat. `tick` is the newest that the detector has read, and `end` the place
 * of the next foot, or UCF_NONE when the beat is cut short for the reason in `flags`. */
void ucf_beat_close(ucf_engine *engine, ucf_beat *beat, int32_t tick, int32_t end, int32_t flags);

#endif
