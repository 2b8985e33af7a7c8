/* The landmarks of a pulse, to a fraction of a tick. */
#ifndef UNCUFF_PULSE_H
#define UNCUFF_PULSE_H

#include "uncuff/shape.h"

/* The place of the steepest rise within two ticks of `tick`. */
int32_t ucf_pulse_steepest(const ucf_wave *wave, int32_t tick);

/* The place before `steepest` where the rise, less `drift`, passes a sixteenth of its greatest.
 * Looks `reach` ticks back at most (1 or more). */
int32_t ucf_pulse_foot(const ucf_wave *wave, int32_t steepest, int32_t drift, int32_t reach);

/* The time that a shape lasting `period` (below 2^16) spends above half of its highest point. */
int32_t ucf_pulse_width(const ucf_shape *shape, int32_t period);

#endif
