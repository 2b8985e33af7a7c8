/* The default model: the population's weights on 13 features, corrected by the person's own readings.
 * docs/pressure.md gives the method. */
#ifndef UNCUFF_FUSION_H
#define UNCUFF_FUSION_H

#include "uncuff/features.h"

/* The features from UCF_F_SECTIONS on. */
#define UCF_FUSED 13
/* Terms of the variance. */
#define UCF_TERMS 8

typedef struct {
    int32_t anchor;               /* the newest reading that is not set aside */
    int32_t misfit;               /* how much the readings surprised the model, with 8 fraction bits */
    int32_t settle[2];            /* how far SBP and DBP move from the anchor's with time alone */
    int16_t origin[UCF_FUSED];    /* the anchor's features; one that it lacks starts from its first value */
    int16_t weight[2][UCF_FUSED]; /* the person's own, in the units of ucf_weights.weight */
} ucf_fusion;

/* Takes 1 to UCF_READINGS readings, newest first. */
void ucf_fusion_fit(ucf_fusion *self, const ucf_reading *readings, int count, const ucf_features *features);

/* Writes SBP and DBP in 0.1 mmHg, and their variances in 0.01 mmHg^2. */
void ucf_fusion_at(ucf_fusion *self, const ucf_reading *readings, const ucf_features *features,
                   int32_t *pressure, int32_t *variance);

#endif
