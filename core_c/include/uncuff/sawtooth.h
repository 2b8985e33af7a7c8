/* Removes from the arrival time the sawtooth that some bedside monitors add, once it has shown itself.
 *
 * The delay of their PPG climbs by 30 ms in 96 s and then falls back. Twelve guesses at its phase each follow
 * the arrival time that they imply, and compete with one guess that there is no sawtooth. */
#ifndef UNCUFF_SAWTOOTH_H
#define UNCUFF_SAWTOOTH_H

#include "uncuff/types.h"

#define UCF_SAWTOOTH_PHASES 12

typedef struct {
    int32_t clock;    /* seconds, 0 to 95 */
    int32_t flat;     /* the average arrival time, with nothing removed; 0 before the first */
    int32_t evidence; /* for a sawtooth, -512 to 2047 */
    int32_t best;
    int16_t cost[UCF_SAWTOOTH_PHASES]; /* misfit above that of the best guess, at most 208 */
    int16_t level[UCF_SAWTOOTH_PHASES];
} ucf_sawtooth;

/* The state starts as zeros. */
void ucf_sawtooth_second(ucf_sawtooth *self);

/* Takes the arrival time of each good beat, 1024 to 16640, and returns it corrected. */
int32_t ucf_sawtooth_remove(ucf_sawtooth *self, int32_t pat);

#endif
