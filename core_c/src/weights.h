/* What tools/fit_weights.py fits on a population. */
#ifndef UNCUFF_WEIGHTS_H
#define UNCUFF_WEIGHTS_H

#include "uncuff/fusion.h"

typedef struct {
    int16_t mean;                /* 0.1 mmHg */
    int16_t weight[UCF_FUSED];   /* 0.1 mmHg for a step of each feature, with 4 fraction bits */
    int16_t variance[UCF_TERMS]; /* 0.01 mmHg^2 for a term of 256; none is negative */
    int16_t slope[4];            /* of each paper's line, as in ucf_regression */
} ucf_population;

/* 2^18 over each feature's step: its usual change in a few minutes, or a fifth of that for the arrival time.
 */
extern const int16_t ucf_scale[UCF_FUSED];
/* For SBP and DBP. */
extern const ucf_population ucf_weights[2];

#endif
