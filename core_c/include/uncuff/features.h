/* The features that pressure is estimated from, each averaged over about eight good beats. */
#ifndef UNCUFF_FEATURES_H
#define UNCUFF_FEATURES_H

#include "uncuff/harmonics.h"
#include "uncuff/reading.h"
#include "uncuff/sawtooth.h"
#include "uncuff/shape.h"

typedef struct {
    uint8_t beats[UCF_FEATURES]; /* in each average, up to 8 */
    uint8_t idle[UCF_FEATURES];  /* seconds since each was measured; at 15 it becomes absent */
    int16_t now[UCF_FEATURES];
    int32_t rough; /* how poor the last 16 beats were, a ratio */
    ucf_sawtooth sawtooth;
} ucf_features;

/* The state must be zeros. */
void ucf_features_init(ucf_features *self);
void ucf_features_second(ucf_features *self);
/* Takes every beat. Only a good one's shape and harmonics are read. */
void ucf_features_beat(ucf_features *self, const ucf_beat *beat, const ucf_shape *shape,
                       const ucf_harmonics *at_foot);

#endif
