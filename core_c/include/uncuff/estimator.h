/* Blood pressure from the change in a beat's features since the cuff readings. */
#ifndef UNCUFF_ESTIMATOR_H
#define UNCUFF_ESTIMATOR_H

#include "uncuff/features.h"
#include "uncuff/fusion.h"
#include "uncuff/reading.h"
#include "uncuff/regression.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    int count;
    int lines; /* 2 under a paper's model, for SBP and DBP; else 0 */
    ucf_regression line[2];
    ucf_features features;
    ucf_fusion fusion;
    ucf_reading readings[UCF_READINGS]; /* newest first */
} ucf_estimator;

void ucf_estimator_init(ucf_estimator *self, int32_t model);
/* Call once for each second of stream time. */
void ucf_estimator_second(ucf_estimator *self);
/* Call for every beat, good or not. Fills `withheld` and the fields after it. */
void ucf_estimator_beat(ucf_estimator *self, ucf_beat *beat, const ucf_shape *shape,
                        const ucf_harmonics *at_foot);
ucf_status ucf_estimator_cuff(ucf_estimator *self, int32_t sbp, int32_t dbp);
ucf_status ucf_estimator_undo(ucf_estimator *self);
/* Call after writing `readings` and `count` from outside. */
void ucf_estimator_refit(ucf_estimator *self);

#ifdef __cplusplus
}
#endif

#endif
