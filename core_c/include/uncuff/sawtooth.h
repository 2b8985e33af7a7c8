/* Removes from the arrival time the sawtooth that some bedside monitors add: the delay of their PPG climbs by
 * 30 ms in about 96 s, and then falls back at once. Nothing is removed except in the 128 s after such a fall.
 */
#ifndef UNCUFF_SAWTOOTH_H
#define UNCUFF_SAWTOOTH_H

#include "uncuff/types.h"

/* Starts as zeros. */
typedef struct {
    int32_t left;  /* seconds until the last fall is forgotten; the caller counts it down */
    int32_t level; /* the average arrival time */
    int32_t fall;  /* the running sum of how far beats lie more than 10 ms below it, 0 to 300 */
} ucf_sawtooth;

/* Takes the arrival time of each good beat, and returns it corrected. */
int32_t ucf_sawtooth_remove(ucf_sawtooth *self, int32_t pat);

#endif
