/* The default model: the population's weights on 12 features, corrected by the person's own readings.
 * docs/pressure.md gives the method. */
#ifndef UNCUFF_FUSION_H
#define UNCUFF_FUSION_H

#include "uncuff/features.h"

/* The features from UCF_F_SECTIONS on. */
#define UCF_FUSED 12
/* Terms of the variance. */
#define UCF_TERMS 8

/* What the readings teach about one pressure, in 0.1 mmHg. */
typedef struct {
    int32_t start;             /* the newest reading, or what stands in for it if it is set aside */
    int32_t doubt;             /* half the difference between those two */
    int32_t settle;            /* the change expected with time alone, with 2 fraction bits */
    int32_t misfit;            /* the readings' mean squared surprise, with 8 fraction bits, up to 16 */
    int16_t weight[UCF_FUSED]; /* in the units of the population's, within +-8191 */
} ucf_person;

typedef struct {
    int16_t origin[UCF_FUSED]; /* the features of the newest reading */
    ucf_person person[2];
} ucf_fusion;

/* Fits pressure p (0 for SBP, 1 for DBP) to 1 to UCF_READINGS readings, newest first. */
void ucf_fusion_fit(ucf_fusion *self, const ucf_reading *readings, int count, int p);

/* Writes SBP and DBP in 0.1 mmHg and their variances in 0.01 mmHg^2, `age` seconds after the newest reading.
 */
void ucf_fusion_at(ucf_fusion *self, const ucf_features *features, int32_t age, int32_t *pressure,
                   int32_t *variance);

#endif
