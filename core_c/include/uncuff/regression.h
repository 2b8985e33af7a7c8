/* The papers' models: a straight line through one person's cuff readings, by least squares. */
#ifndef UNCUFF_REGRESSION_H
#define UNCUFF_REGRESSION_H

#include "uncuff/reading.h"

typedef struct {
    int32_t origin;   /* the feature in the newest reading that has it, or UCF_ABSENT */
    int32_t centre;   /* mean of the readings' positions */
    int32_t level[2]; /* mean SBP and DBP */
    int32_t slope[2]; /* 0.1 mmHg for a unit of position, with 12 fraction bits */
} ucf_regression;

/* Fits pressure to feature `index` (0 to 3), or to its reciprocal if that is the transit time. Readings are
 * newest first. Where they barely differ in the feature, the line has the population's slope. */
void ucf_regression_fit(ucf_regression *self, const ucf_reading *readings, int count, int index);

/* Writes SBP and DBP. False when the feature is missing, now or from every reading. */
bool ucf_regression_at(const ucf_regression *self, int32_t feature, int index, int32_t *pressure);

#endif
