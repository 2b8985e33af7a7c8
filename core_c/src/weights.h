/* What tools/fit_weights.py fits on a population. Pairs are for SBP and DBP. */
#ifndef UNCUFF_WEIGHTS_H
#define UNCUFF_WEIGHTS_H

#include "uncuff/fusion.h"

typedef struct {
    int16_t mean[2];                /* 0.1 mmHg */
    int16_t steady;                 /* what the arrival time gains without a sawtooth, with 8 fraction bits */
    int16_t scale[UCF_FUSED];       /* 2^18 over a feature's usual change */
    int16_t weight[2][UCF_FUSED];   /* 0.1 mmHg for a usual change, with 4 fraction bits */
    int16_t variance[2][UCF_TERMS]; /* 0.01 mmHg^2 for a term of 256; none is negative */
    int16_t slope[2][4];            /* of each paper's line, as in ucf_regression */
} ucf_population;

extern const ucf_population ucf_weights;

#endif
